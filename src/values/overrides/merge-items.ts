import { bare, numberOf, type Value, WordBoolean, writeYaml } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Draft, opened, placeOf, settled } from "../draft.js";

/** `!merge:name`: each change is laid over the one item of its name, and those that meet none are appended. */
export function mergeItems(
  base: readonly Draft[],
  changes: readonly Draft[],
  by: string,
  lay: (under: Draft, over: Draft) => Draft,
): Draft[] {
  const items = [...base];
  const positions = new Map<string, number[]>();
  for (const [index, item] of base.entries()) {
    const name = nameOf(item, by);
    if (name === undefined) continue;
    const identity = identityOf(name);
    if (!positions.get(identity)?.push(index)) positions.set(identity, [index]);
  }
  const changed = new Map<number, Draft>();
  for (const change of changes) {
    const place = () => placeOf(change.origin);
    const name = nameOf(change, by);
    if (name === undefined) fail(`each item of \`!merge:${by}\` needs a \`${by}\``, { place: place() });
    const identity = identityOf(name);
    const matches = positions.get(identity) ?? positions.get(withOtherQuotes(identity)) ?? [];
    const [index] = matches;
    if (index === undefined) {
      items.push(change);
      continue;
    }
    const rival = changed.get(index);
    if (rival || matches.length > 1) {
      const others = rival ? [rival] : matches.slice(0, 2).map((at) => base[at] as Draft);
      fail(
        `${rival ? "two items here have" : "more than one item below has"} \`${by}: ${writeYaml(name).trim()}\`, so \`!merge:${by}\` cannot pair them`,
        {
          place: place(),
          notes: others.map(({ origin }) => ({
            message: rival ? "the other is at" : "one is at",
            place: placeOf(origin),
          })),
          hint: "merge by a key that differs in every item, or write the whole list",
        },
      );
    }
    changed.set(index, change);
    items[index] = lay(base[index] as Draft, change);
  }
  return items;
}

function nameOf(item: Draft, by: string): Value | undefined {
  const map = opened(settled(item));
  const entry = map.kind === "map" ? map.entries.get(by) : undefined;
  const name = entry && settled(entry);
  return name?.kind === "leaf" ? name.value : undefined;
}

/** Text that is the same for two names that are equal. */
function identityOf(name: Value): string {
  const inner = name instanceof WordBoolean ? name.text : bare(name);
  return typeof inner === "string" ? `"${inner}` : String(numberOf(inner) ?? writeYaml(inner, { sortKeys: true }));
}

/** `port: "53"` means the item with `port: 53`, unless there is one with the text. */
function withOtherQuotes(identity: string): string {
  return identity.startsWith('"') ? identity.slice(1) : `"${identity}`;
}

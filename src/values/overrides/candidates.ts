import { jsonKey, type Node, type Value, type ValueMap } from "../../data/index.js";
import { fileAndLine } from "../../diagnostics/index.js";
import type { Lazy } from "../../template/index.js";
import { Cell } from "../cell.js";
import { type Draft, type Origin, opened, placeOf } from "../draft.js";
import { Bundle, type Names, StandIn } from "../names.js";
import { splitSuffix } from "./environment.js";

/** The overrides for other environments that would set `key` in the map `owner`, at any level above it. */
export function elsewhere(owner: Cell, key: Value): Origin[] {
  const found: Origin[] = [];
  let way = [jsonKey(key)];
  for (let cell: Cell | undefined = owner; cell; cell = cell.parent) {
    for (const passed of cell.draft.kind === "map" ? (cell.draft.passed ?? []) : []) {
      if (passed.key === undefined) found.push(...within(passed.node, way, passed.origin));
      else if (passed.key === way[0]) found.push(...within(passed.node, way.slice(1), passed.origin));
    }
    way = [jsonKey(cell.path.at(-1) ?? ""), ...way];
  }
  return found;
}

function within(node: Node, way: readonly string[], origin: Origin): Origin[] {
  if (way.length === 0) return node.tag === "!delete" ? [] : [origin];
  if (node.kind !== "map") return [];
  return node.pairs.flatMap(({ key, value }) => {
    const { stem, suffix } = splitSuffix(key.text) ?? { stem: key.text, suffix: origin.suffix };
    if (key.text === way[0]) return within(value, way.slice(1), { ...origin, at: key.at });
    if (stem !== way[0] && stem !== "") return [];
    return within(value, stem === "" ? way : way.slice(1), { ...origin, at: key.at, suffix });
  });
}

/** The drafts that a cell's value won over, nearest first: its own, then those inside maps that were replaced. */
export function overridden(cell: Cell): Draft[] {
  const lost = chain(cell.draft.overrode);
  if (!cell.parent) return lost;
  const key = cell.path.at(-1) as Value;
  const inside = overridden(cell.parent).flatMap((draft) => {
    const map = draft.kind === "pending" ? draft : opened(draft);
    return map.kind === "map" ? chain(map.entries.get(key)) : [];
  });
  return [...lost, ...inside];
}

function chain(draft: Draft | undefined): Draft[] {
  return draft && draft.kind !== "absent" ? [draft, ...chain(draft.overrode)] : [];
}

/** Why a map, or the plain names of a template, lack a key that the sources do mention. */
export function whyMissing(owner: ValueMap | Lazy | Names, key: string): string | undefined {
  if (owner instanceof Map) {
    const cell = Cell.of(owner);
    return cell && whyMissing(cell, key);
  }
  if (owner instanceof StandIn) return whyMissing(owner.target(), key);
  if (owner instanceof Bundle) {
    const dashed = owner.keys().find((name) => String(name).startsWith(`${key}-`));
    return dashed === undefined ? undefined : `for the module \`${dashed}\`, write \`modules['${dashed}']\``;
  }
  if ("own" in owner) return whyMissing(owner.own, key) ?? (owner.outer && whyMissing(owner.outer, key));
  if (!(owner instanceof Cell)) return undefined;

  const draft = owner.draft.kind === "map" ? owner.draft.entries.get(key) : undefined;
  if (draft?.kind === "deleted") return `\`${key}\` is deleted at ${fileAndLine(placeOf(draft.origin))}`;
  const places = elsewhere(owner, key).map((origin) => `\`@${origin.suffix}\` (${fileAndLine(placeOf(origin))})`);
  return places.length > 0 ? `\`${key}\` is set only for ${places.join(", ")}` : undefined;
}

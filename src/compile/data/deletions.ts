import { bare, describe } from "../../data/index.js";
import { fail, type Locator, typos, type Warn } from "../../diagnostics/index.js";
import { type Cell, type Draft, placeOf, withoutKeys } from "../../values/index.js";

/** Shorter keys are all one typo apart. */
const SHORTEST_TYPO = 4;

export function isSet(patch: Cell, key: string): boolean {
  const cell = patch.child(key);
  const value = bare(cell?.force() ?? false);
  if (typeof value === "boolean") return value;
  return fail(`\`${key}\` takes true or false, not ${describe(value)}`, { place: cell?.place });
}

/** Whether a patch has `_delete` anywhere. kustomize's way to say that would be written out as data. */
export function hasDeletions(patch: Cell): boolean {
  const directive = patch.child("$patch");
  if (directive) {
    fail("`$patch` is kustomize's, and means nothing to agc", {
      place: directive.place,
      hint: "write `_delete: true`, or the tag `!replace`",
    });
  }
  return patch.all().map(hasDeletions).includes(true) || patch.child("_delete") !== undefined;
}

/** A misspelt `!delete` leaves the key that it is meant to remove. */
export function warnOfMissedDeletes(base: Cell, patch: Draft, warn: Warn): void {
  if (patch.kind !== "map") return;
  for (const [key, inner] of patch.entries) {
    const under = base.child(key);
    if (under) warnOfMissedDeletes(under, inner, warn);
    if (under || inner.kind !== "deleted" || typeof key !== "string" || key.length < SHORTEST_TYPO) continue;
    const near = base
      .keys()
      ?.find((one) => typeof one === "string" && !patch.entries.has(one) && typos(key, one) === 1);
    if (near !== undefined)
      warn(`the base has no \`${key}\` to delete`, { place: placeOf(inner.origin), hint: `did you mean \`${near}\`?` });
  }
}

/** A patched value, less the list items and maps that the body marks with `_delete`. In a base that key is data. */
export function withoutDeletions(cell: Cell, body: Locator): Draft {
  const isMarked = (one: Cell): boolean => one.child("_delete")?.draft.origin.from === body;
  const kept = cell.all().filter((part) => {
    if (!isMarked(part) || !isSet(part, "_delete")) return true;
    if (part.draft.origin.from !== body) return false;
    return fail("this `_delete` meets nothing in the base", {
      place: part.place,
      hint: "an item is found by its name in a list with the tag `!merge:name`",
    });
  });
  const { draft } = cell;
  if (draft.kind === "list") return { ...draft, items: kept.map((item) => withoutDeletions(item, body)) };
  if (draft.kind !== "map") return draft;
  const map = {
    ...draft,
    entries: new Map(kept.map((part) => [part.path.at(-1) ?? "", withoutDeletions(part, body)])),
  };
  return isMarked(cell) ? withoutKeys(map, (key) => key === "_delete") : map;
}

import { bare, type Value } from "../../data/index.js";
import { OneShot } from "../builtins/iterables.js";

/** The items that a list has, or that a generator has left. It uses none up. */
export function itemsIn(value: Value | undefined): readonly Value[] | undefined {
  const inner = bare(value ?? null);
  return inner instanceof OneShot ? inner.toData() : Array.isArray(inner) ? inner : undefined;
}

/** How many of its items a filter such as `select` has dropped. Nothing, if it gave other items than it was given. */
export function droppedItems(given: readonly Value[], result: Value): number | undefined {
  const kept = itemsIn(result);
  if (!kept || kept.length > given.length) return undefined;
  if (kept.length === given.length) return 0;
  const all = new Set(given);
  return kept.every((item) => all.has(item)) ? given.length - kept.length : undefined;
}

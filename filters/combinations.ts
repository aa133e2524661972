import { tuple, type Value } from "../src/data/index.js";
import { fail, LIMITS, overLimit } from "../src/diagnostics/index.js";
import { asInteger, checkListLength, isGiven, isOn, type Maybe, type Native } from "../src/template/index.js";
import { moving } from "./collections.js";

/** Filters that make tuples of the items of lists. */
export const COMBINATION_FILTERS: Record<string, Native> = {
  zip: moving(["*others", "strict?"], (call, first: Value, others: Value[], strict: Maybe) => {
    const lists = [first, ...others].map((list) => call.items(list));
    const length = Math.min(...lists.map((list) => list.length));
    if (isOn(strict) && lists.some((list) => list.length !== length)) fail("the lists differ in length");
    return Array.from({ length }, (_, index) => tuple(lists.map((list) => list[index] as Value)));
  }),

  zip_longest: moving(["*others", "fillvalue?"], (call, first: Value, others: Value[], fill: Value = null) => {
    const lists = [first, ...others].map((list) => call.items(list));
    const length = Math.max(...lists.map((list) => list.length));
    const itemOf = (list: Value[], index: number): Value => (index < list.length ? (list[index] as Value) : fill);
    return Array.from({ length }, (_, index) => tuple(lists.map((list) => itemOf(list, index))));
  }),

  product: moving(["*others", "repeat?"], (call, first: Value, others: Value[], repeat: Value = 1) => {
    const lists = [first, ...others].map((list) => call.items(list));
    const times = asInteger(repeat, "`repeat`");
    if (times < 0) fail("`repeat` cannot be negative");
    if (times > LIMITS.depth) overLimit("depth");
    const factors = Array.from({ length: times }, () => lists).flat();
    checkListLength(factors.reduce((cells, list) => cells * list.length, factors.length));
    let rows: Value[][] = [tuple([])];
    for (const list of factors) rows = rows.flatMap((row) => list.map((item) => tuple([...row, item])));
    return rows;
  }),

  permutations: moving(["r?"], (call, list: Value, size: Maybe) => {
    const items = call.items(list);
    return choices(
      items,
      isGiven(size) ? asInteger(size, "`r`") : items.length,
      (taken, next) => !taken.includes(next),
    );
  }),

  combinations: moving(["r"], (call, list: Value, size: Value) =>
    choices(call.items(list), asInteger(size, "`r`"), (taken, next) => next > (taken.at(-1) ?? -1)),
  ),
};

/** Each way to take `size` of the items, in the order of their positions. */
function choices(items: Value[], size: number, mayFollow: (taken: number[], next: number) => boolean): Value[] {
  if (size < 0) fail("`r` cannot be negative");
  let rows: number[][] = size > items.length ? [] : [[]];
  for (let length = 1; length <= size && rows.length > 0; length++) {
    checkListLength(rows.length * items.length * length);
    rows = rows.flatMap((row) =>
      [...items.keys()].filter((next) => mayFollow(row, next)).map((next) => [...row, next]),
    );
  }
  return rows.map((row) => tuple(row.map((index) => items[index] as Value)));
}

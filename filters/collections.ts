import { bare, tuple, type Value, type ValueMap } from "../src/data/index.js";
import { fail, LIMITS, overLimit } from "../src/diagnostics/index.js";
import {
  asInteger,
  asMap,
  type Call,
  checkListLength,
  isGiven,
  isOn,
  keyIn,
  type Maybe,
  type Native,
  type NativeBody,
  native,
  Sequence,
  setKey,
  ValueSet,
} from "../src/template/index.js";

const NAMES = ["key_name?", "value_name?"];

export const COLLECTION_FILTERS: Record<string, Native> = {
  dict2items: moving(NAMES, (_call, map: Value, keyName: Value = "key", valueName: Value = "value") =>
    Array.from(asMap(map, "the value"), ([key, item]) => new Map().set(bare(keyName), key).set(bare(valueName), item)),
  ),

  items2dict: moving(NAMES, (call, items: Value, keyName: Value = "key", valueName: Value = "value") => {
    const map: ValueMap = new Map();
    for (const item of call.items(items)) setKey(map, field(call, item, keyName), field(call, item, valueName), call);
    return map;
  }),

  flatten: moving(["levels?", "skip_nulls?"], (call, list: Value, levels: Maybe, skipNulls: Value = true) =>
    flatten(call.items(list), isGiven(levels) ? asInteger(levels, "`levels`") : Infinity, isOn(skipNulls)),
  ),

  union: moving(["other"], (call, a: Value, b: Value) => distinct(call.items(a).concat(call.items(b)))),
  intersect: sieving(true),
  difference: sieving(false),

  zip: moving(["*others", "strict?"], (call, first: Value, others: Value[], strict: Maybe) => {
    const lists = [first, ...others].map((list) => call.items(list));
    const length = Math.min(...lists.map((list) => list.length));
    if (isOn(strict) && lists.some((list) => list.length !== length)) fail("the lists differ in length");
    return Array.from({ length }, (_, index) => tuple(lists.map((list) => list[index] as Value)));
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
};

function moving(params: string[], body: NativeBody): Native {
  return native({ params: ["value", ...params], keepsSecrets: true }, body);
}

function field(call: Call, item: Value, name: Value): Value {
  const map = asMap(item, "each item");
  const key = keyIn(map, name, call);
  return key === undefined ? fail(`an item has no \`${call.text(name)}\``) : (map.get(key) as Value);
}

/** As in Ansible, the texts `None` and `null` count as null. */
export function flatten(list: Value[], levels: number, skipNulls: boolean): Value[] {
  const flat: Value[] = [];
  const add = (items: Value[], depth: number): void => {
    if (depth > LIMITS.depth) overLimit("depth");
    for (const item of items) {
      const inner = bare(item);
      const nested = Array.isArray(inner) || inner instanceof Sequence;
      if (nested && depth < levels) add(inner instanceof Sequence ? inner.items() : inner, depth + 1);
      else if (!skipNulls || !(inner === null || inner === "None" || inner === "null"))
        checkListLength(flat.push(item));
    }
  };
  add(list, 0);
  return flat;
}

function distinct(items: Value[]): Value[] {
  const seen = new ValueSet();
  return items.filter((item) => seen.add(item));
}

function sieving(wanted: boolean): Native {
  return moving(["other"], (call, a: Value, b: Value) => {
    const other = new ValueSet(call.items(b));
    return distinct(call.items(a).filter((item) => other.has(item) === wanted));
  });
}

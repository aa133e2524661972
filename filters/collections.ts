import { bare, type Value, type ValueMap } from "../src/data/index.js";
import { fail, LIMITS, overLimit } from "../src/diagnostics/index.js";
import {
  asInteger,
  asMap,
  type Call,
  checkListLength,
  contains,
  isGiven,
  isOn,
  keyIn,
  type Maybe,
  type Native,
  type NativeBody,
  native,
  Sequence,
  setKey,
  textIn,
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
  symmetric_difference: moving(["other"], (call, a: Value, b: Value) => {
    const [first, second] = [call.items(a), call.items(b)];
    const sets = [new ValueSet(first), new ValueSet(second)];
    return distinct(first.concat(second)).filter((item) => !sets.every((set) => set.has(item)));
  }),
};

/** A filter that only moves items about. */
export function moving(params: string[], body: NativeBody): Native {
  return native({ params: ["value", ...params], keepsSecrets: true }, body);
}

export function field(call: Call, item: Value, name: Value): Value {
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
    // As in Ansible, `hosts | difference(host)` looks for each item in the text, and not among its letters.
    const set = textIn(b) === undefined ? new ValueSet(call.items(b)) : undefined;
    return distinct(call.items(a).filter((item) => (set?.has(item) ?? contains(b, item, call)) === wanted));
  });
}

import { equals, inheritKeySpelling, tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Native, type NativeBody, native } from "../callable.js";
import { asInteger, checkListLength, defined, isGiven, isOn, type Maybe, passedOn, textIn } from "./arguments.js";
import { keyIn, setKey, update } from "./containers.js";
import { MapView } from "./iterables.js";
import { comparedBy, sorted } from "./ordering.js";
import { refuseSecret } from "./secrets.js";

export const TUPLE_METHODS: Record<string, Native> = {
  count: method(["value"], (_call, list: Value[], value: Value) => list.filter(equalTo(value)).length),
  index: method(["value", "start?", "stop?"], (_call, list: Value[], value: Value, start: Value = 0, stop: Maybe) => {
    const from = list.length - list.slice(asInteger(start, "`start`")).length;
    return from + indexIn(list.slice(from, stop === undefined ? undefined : asInteger(stop, "`stop`")), value);
  }),
};

export const LIST_METHODS: Record<string, Native> = {
  ...TUPLE_METHODS,
  copy: method([], (_call, list: Value[]) => list.slice()),

  append: changing(["object"], (_call, list: Value[], item: Value) => extend(list, [item])),
  extend: changing(["iterable"], (call, list: Value[], items: Value) => extend(list, call.items(items).slice())),
  insert: changing(["index", "object"], (_call, list: Value[], index: Value, item: Value) =>
    extend(list, [item, ...list.splice(asInteger(index, "`index`"))]),
  ),

  pop: changing(["index?"], (_call, list: Value[], index: Value = -1) => {
    const at = asInteger(index, "`index`");
    return list.at(at) === undefined ? fail("the list has no item to pop there") : (list.splice(at, 1)[0] as Value);
  }),
  remove: changing(["value"], (_call, list: Value[], value: Value) => {
    list.splice(indexIn(list, value), 1);
    return null;
  }),
  clear: changing([], (_call, list: Value[]) => refill(list, [])),

  reverse: changing([], (_call, list: Value[]) => refill(list, list.toReversed())),
  sort: changing(["key?", "reverse?"], (_call, list: Value[], key: Maybe, reverse: Maybe) => {
    if (isGiven(key)) fail("`key` is not supported", { hint: "use the filter `sort(attribute=...)`" });
    const itself = comparedBy((item) => item, true);
    return refill(list, sorted(list, itself, isOn(reverse)));
  }),
};

export const MAP_METHODS: Record<string, Native> = {
  keys: method([], (_call, map: ValueMap) => new MapView(map, "keys")),
  values: method([], (_call, map: ValueMap) => new MapView(map, "values")),
  items: method([], (_call, map: ValueMap) => new MapView(map, "items")),
  // Python 2's, for templates from agile_conf.
  iterkeys: method([], (_call, map: ValueMap) => new MapView(map, "keys")),
  itervalues: method([], (_call, map: ValueMap) => new MapView(map, "values")),
  iteritems: method([], (_call, map: ValueMap) => new MapView(map, "items")),
  has_key: method(["key"], (call, map: ValueMap, key: Value) => keyIn(map, key, call) !== undefined),

  copy: method([], (_call, map: ValueMap) => inheritKeySpelling(new Map(map), map)),

  get: native(
    { params: ["self", "key", "default?"], takesUndefined: true, keepsSecrets: true },
    (call, self: Value, key: Value, fallback: Value = null) => {
      const map = defined(self) as ValueMap;
      const found = keyIn(map, key, call);
      passedOn(call, fallback);
      call.noteDefault(found === undefined);
      return found === undefined ? fallback : (map.get(found) as Value);
    },
  ),

  fromkeys: method(["iterable", "value?"], (call, _map: ValueMap, keys: Value, value: Value = null) => {
    const made: ValueMap = new Map();
    for (const key of call.items(keys)) setKey(made, key, value, call);
    return made;
  }),

  update: changing(["*other", "**keywords"], (call, map: ValueMap, other: Value[], keywords: ValueMap) => {
    if (other.length > 1) fail("`update` takes one map or list of pairs");
    update(map, other[0], keywords, call);
    return null;
  }),

  __setitem__: changing(["key", "value"], (call, map: ValueMap, key: Value, value: Value) => {
    setKey(map, key, value, call);
    return null;
  }),

  setdefault: changing(["key", "default?"], (call, map: ValueMap, key: Value, fallback: Value = null) => {
    const found = keyIn(map, key, call);
    call.noteDefault(found === undefined);
    if (found !== undefined) return map.get(found) as Value;
    setKey(map, key, fallback, call);
    return fallback;
  }),

  pop: changing(["key", "default?"], (call, map: ValueMap, key: Value, fallback: Maybe) => {
    const found = keyIn(map, key, call);
    call.noteDefault(found === undefined);
    if (found !== undefined) return take(map, found);
    return fallback === undefined ? fail("the map has no such key to pop", { hint: "give a default" }) : fallback;
  }),

  popitem: changing([], (_call, map: ValueMap) => {
    const key = [...map.keys()].at(-1);
    return key === undefined ? fail("the map has no item to pop") : tuple([key, take(map, key)]);
  }),

  clear: changing([], (_call, map: ValueMap) => {
    map.clear();
    return null;
  }),
};

function method(params: string[], body: NativeBody): Native {
  return native({ params: ["self", ...params], keepsSecrets: true }, (call, self: Value, ...args: Value[]) =>
    body(call, defined(self), ...args),
  );
}

function changing(params: string[], body: NativeBody): Native {
  return method(params, (call, container: Value[] | ValueMap, ...args: Value[]) => {
    call.beforeChange(container);
    return body(call, container, ...args);
  });
}

function equalTo(value: Value): (item: Value) => boolean {
  refuseSecret(textIn(value) ?? "");
  return (item) => equals(item, value);
}

function indexIn(list: Value[], value: Value): number {
  const index = list.findIndex(equalTo(value));
  return index < 0 ? fail("the list does not hold what is looked for") : index;
}

function extend(list: Value[], items: Value[]): null {
  checkListLength(list.length + items.length);
  for (const item of items) list.push(item);
  return null;
}

function refill(list: Value[], items: Value[]): null {
  list.length = 0;
  return extend(list, items);
}

function take(map: ValueMap, key: Value): Value {
  const value = map.get(key) as Value;
  map.delete(key);
  return value;
}

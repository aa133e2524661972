import {
  bare,
  COMPAT_RULES,
  compare,
  equals,
  Float,
  integer,
  isTuple,
  numberOf,
  type Value,
  type ValueMap,
  writeJson,
} from "../../src/data/index.js";
import { didYouMean, fail } from "../../src/diagnostics/index.js";
import { sorted } from "../../src/template/builtins/ordering.js";
import { readFloat, readInteger } from "../../src/template/builtins/read-number.js";
import { reverseText } from "../../src/template/builtins/strings.js";
import { add, asText, defined, divide, lengthOf, negate } from "../../src/template/index.js";

/** An argument that is written with `&`. */
export type Reference = (item: Value) => Value;

// biome-ignore lint/suspicious/noExplicitAny: each function types its own parameters, which are checked before the call
type Body = (...args: any[]) => Value;

/** The types that each parameter takes, with `|` between them; one that ends in `…` takes all further arguments. */
const FUNCTIONS: Record<string, readonly [params: string, body: Body]> = {
  abs: ["number", (value: Value) => (compare(value, 0) < 0 ? negate(value) : value)],
  ceil: ["number", (value: Value) => whole(value, Math.ceil)],
  floor: ["number", (value: Value) => whole(value, Math.floor)],
  sum: ["array", total],
  avg: ["array", (items: Value[]) => (items.length === 0 ? null : divide(total(items), items.length))],

  contains: [
    "array|string any",
    (all: Value[] | string, one: Value) =>
      typeof all === "string" ? all.includes(asText(one, "the argument")) : all.some((item) => equals(item, one)),
  ],
  starts_with: ["string string", (text: string, start: string) => text.startsWith(start)],
  ends_with: ["string string", (text: string, end: string) => text.endsWith(end)],
  join: [
    "string array",
    (between: string, items: Value[]) => items.map((item) => asText(item, "each item")).join(between),
  ],
  length: ["string|array|object", lengthOf],
  reverse: ["string|array", (all: Value[] | string) => (typeof all === "string" ? reverseText(all) : all.toReversed())],

  keys: ["object", (map: ValueMap) => [...map.keys()]],
  values: ["object", (map: ValueMap) => [...map.values()]],
  merge: ["object…", (...maps: ValueMap[]) => new Map(maps.flatMap((map) => [...map]))],
  map: ["reference array", (change: Reference, items: Value[]) => items.map(change)],
  not_null: ["any…", (...all: Value[]) => all.find((value) => value !== null) ?? null],

  sort: ["array", (items: Value[]) => ordered(items)],
  min: ["array", (items: Value[]) => ordered(items)[0] ?? null],
  max: ["array", (items: Value[]) => ordered(items, undefined, true)[0] ?? null],
  sort_by: ["array reference", (items: Value[], key: Reference) => ordered(items, key)],
  min_by: ["array reference", (items: Value[], key: Reference) => ordered(items, key)[0] ?? null],
  max_by: ["array reference", (items: Value[], key: Reference) => ordered(items, key, true)[0] ?? null],

  type: ["any", typeOf],
  to_array: ["any", (value: Value) => (Array.isArray(value) ? value : [value])],
  to_number: ["any", toNumber],
  to_string: [
    "any",
    (value: Value) => (typeof value === "string" ? value : writeJson(value, { separators: [",", ":"], ascii: true })),
  ],
};

export function typeOf(value: Value): string {
  const inner = defined(value);
  if (inner === null) return "null";
  if (typeof inner === "string" || typeof inner === "boolean") return typeof inner;
  if (numberOf(inner) !== undefined) return "number";
  return inner instanceof Map ? "object" : Array.isArray(inner) && !isTuple(inner) ? "array" : "other";
}

export function callFunction(name: string, args: (Value | Reference)[]): Value {
  if (!Object.hasOwn(FUNCTIONS, name)) {
    fail(`JMESPath has no function \`${name}\``, { hint: didYouMean(name, Object.keys(FUNCTIONS)) });
  }
  const [signature, body] = FUNCTIONS[name] as [string, Body];
  const params = signature.replace("…", "").split(" ");
  const fits = (arg: Value | Reference, index: number): boolean => {
    const wanted = params[index] ?? (signature.endsWith("…") ? params[0] : undefined);
    if (typeof arg === "function") return wanted === "reference";
    return wanted === "any" || (wanted?.split("|").includes(typeOf(arg)) ?? false);
  };
  if (args.length < params.length || !args.every(fits)) fail(`JMESPath's \`${name}\` takes (${params.join(", ")})`);
  return body(...args.map((arg) => (typeof arg === "function" ? arg : bare(arg))));
}

function whole(value: Value, round: (number: number) => number): Value {
  if (!(value instanceof Float)) return value;
  return Number.isFinite(value.value) ? integer(BigInt(round(value.value))) : fail("this number has no whole part");
}

function total(items: Value[]): Value {
  if (items.some((item) => typeOf(item) !== "number")) fail("JMESPath adds up only numbers");
  return items.reduce((sum: Value, item) => add(sum, item, COMPAT_RULES), 0);
}

function ordered(items: Value[], keyOf: Reference = (item) => item, reverse = false): Value[] {
  const types = new Set(items.map((item) => typeOf(keyOf(item))));
  if (types.size > Number(types.has("number") || types.has("string")))
    fail("JMESPath orders only numbers, or only texts");
  return sorted(items, keyOf, reverse);
}

function toNumber(value: Value): Value {
  if (typeof value !== "string") return typeOf(value) === "number" ? value : null;
  const float = readFloat(value);
  return readInteger(value, 10) ?? (float === undefined ? null : new Float(float));
}

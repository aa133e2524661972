import {
  bare,
  describe,
  equals,
  findKey,
  inheritKeySpelling,
  isTuple,
  Opaque,
  type Value,
  type ValueMap,
  writtenKey,
} from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import type { Call } from "../callable.js";
import { Undefined } from "../special-values.js";
import { asInteger, asText, isGiven, type Maybe, textIn, wrongKind } from "./arguments.js";
import { OneShot, Range, Sequence } from "./iterables.js";
import { asSafeAs } from "./markup.js";
import { sameKindAs } from "./operators.js";
import { characters, textLength } from "./strings.js";

/** Python's `item in container`. */
export function contains(container: Value, item: Value, call: Call): boolean {
  const text = textIn(container);
  if (text !== undefined) return text.includes(asText(item, "what `in` looks for in text"));
  const inner = bare(container);
  if (inner instanceof Map) return keyIn(inner, item, call) !== undefined;
  if (item instanceof Undefined && item.strict) item.raise();
  if (!(inner instanceof OneShot)) return call.items(container).some((one) => equals(one, item));
  for (let one = inner.next(); one !== undefined; one = inner.next()) if (equals(one, item)) return true;
  return false;
}

/** The key of `map` that `key` finds. Where keys are text as written, `80` finds `80:`. */
export function keyIn(map: ValueMap, key: Value, call: Call): Value | undefined {
  if (typeof key === "string") return map.has(key) ? key : undefined;
  const found = findKey(map, hashable(key));
  if (found !== undefined || call.rules.scalars !== "as-written") return found;
  const written = writtenKey(key);
  return written !== undefined && map.has(written) ? written : undefined;
}

/** Sets a key, keeping the place of an equal one. */
export function setKey(map: ValueMap, key: Value, value: Value, call: Call): void {
  const found = keyIn(map, key, call);
  map.set(found === undefined ? (textIn(key) ?? bare(key)) : found, value);
}

/** The value itself, if Python would take it for a key. */
export function hashable(key: Value): Value {
  const inner = bare(key);
  if (inner instanceof Undefined && inner.strict) inner.raise();
  if (isTuple(inner)) inner.forEach(hashable);
  else if (Array.isArray(inner) || inner instanceof Map) wrongKind("a key", "text, a number or a tuple", key);
  return key;
}

/** Python's `value[start:stop:step]`. A bound that is left out is `undefined` or null. */
export function slice(value: Value, start: Maybe, stop: Maybe, step: Maybe): Value {
  const stride = isGiven(step) ? asInteger(step, "the step of a slice") : 1;
  if (stride === 0) fail("the step of a slice cannot be zero");
  const bounds = (length: number): [number, number] => [
    position(start, length, stride) ?? (stride > 0 ? 0 : length - 1),
    position(stop, length, stride) ?? (stride > 0 ? length : -1),
  ];
  const pick = <Item>(all: ArrayLike<Item>): Item[] => {
    const picked: Item[] = [];
    const [from, to] = bounds(all.length);
    for (let at = from; stride > 0 ? at < to : at > to; at += stride) picked.push(all[at] as Item);
    return picked;
  };

  const text = textIn(value);
  if (text !== undefined) {
    const all = characters(text);
    return asSafeAs(value, all === text && stride === 1 ? text.slice(...bounds(text.length)) : pick(all).join(""));
  }
  const inner = bare(value);
  if (Array.isArray(inner)) return sameKindAs(inner, pick(inner));
  if (!(inner instanceof Range)) return wrongKind("what is sliced", "text or a list", value);
  const [from, to] = bounds(inner.length);
  return new Range(inner.start + from * inner.step, inner.start + to * inner.step, inner.step * stride);
}

function position(bound: Maybe, length: number, stride: number): number | undefined {
  if (!isGiven(bound)) return undefined;
  const written = asInteger(bound, "the bound of a slice");
  const least = stride > 0 ? 0 : -1;
  return Math.min(Math.max(written < 0 ? written + length : written, least), length + least);
}

/** Sets in `map` what Python's `dict(source, **keywords)` would hold. */
export function update(map: ValueMap, source: Maybe, keywords: ValueMap, call: Call): ValueMap {
  if (source !== undefined) for (const [key, value] of entriesOf(source, call)) setKey(map, key, value, call);
  for (const [key, value] of keywords) map.set(key, value);
  return source instanceof Map ? inheritKeySpelling(map, source) : map;
}

/** The entries of a map, or of a list of pairs. */
export function entriesOf(source: Value, call: Call): [Value, Value][] {
  const inner = bare(source);
  if (inner instanceof Undefined) inner.raise();
  if (inner instanceof Map) return [...inner];
  return call.items(source).map((item) => {
    const pair = call.items(item);
    return pair.length === 2 ? (pair as [Value, Value]) : fail("each item must be a pair of a key and a value");
  });
}

/** Python's `len`. */
export function lengthOf(value: Value): number {
  const text = textIn(value);
  if (text !== undefined) return textLength(text);
  const inner = bare(value);
  if (Array.isArray(inner)) return inner.length;
  if (inner instanceof Map) return inner.size;
  if (inner instanceof Undefined) return inner.strict ? inner.raise() : 0;
  if (inner instanceof OneShot) fail("a generator has no length", { hint: "add `| list`" });
  const length = inner instanceof Sequence ? inner.length : inner instanceof Opaque && inner.attribute("length");
  return typeof length === "number" ? length : fail(`${describe(value)} has no length`);
}

import { fail, LIMITS, overLimit } from "../diagnostics/index.js";
import { jsonKey } from "./json/write.js";
import { bare, Float, integer, Opaque, type Value, Wrapped } from "./value.js";

/** Plain JavaScript data. Integers past 2^53 are `bigint`. */
export type Plain = null | boolean | number | bigint | string | Plain[] | { [key: string]: Plain };

/** A copy without spelling or tags. `__proto__` is an ordinary key of it. */
export function toPlain(value: Value, depth = 0): Plain {
  if (depth > LIMITS.depth) overLimit("depth");
  const inner = bare(value);
  if (inner === null || typeof inner !== "object") return inner;
  if (inner instanceof Float) return inner.value;
  if (inner instanceof Opaque) return toPlain(inner.toData(), depth);
  if (Array.isArray(inner)) return inner.map((item) => toPlain(item, depth + 1));
  return Object.fromEntries(Array.from(inner, ([key, item]) => [jsonKey(key), toPlain(item, depth + 1)]));
}

/** JavaScript data as a value. agc's own values pass through; what is not data is an error. */
export function fromPlain(data: unknown, depth = 0): Value {
  if (depth > LIMITS.depth) overLimit("depth");
  if (data === null || data === undefined) return null;
  if (typeof data === "string" || typeof data === "boolean") return data;
  if (typeof data === "number") return Number.isSafeInteger(data) ? data + 0 : new Float(data);
  if (typeof data === "bigint") return integer(data);
  if (data instanceof Wrapped || data instanceof Float || data instanceof Opaque) return data;
  const convert = (item: unknown): Value => fromPlain(item, depth + 1);
  if (Array.isArray(data) || data instanceof Set) return Array.from(data, convert);
  if (data instanceof Map) return new Map(Array.from(data, ([key, item]) => [convert(key), convert(item)]));
  if (typeof data === "object" && [Object.prototype, null].includes(Object.getPrototypeOf(data))) {
    return new Map(Object.entries(data).map(([key, item]) => [key, convert(item)]));
  }
  return fail(`a JavaScript ${typeof data === "object" ? data.constructor.name : typeof data} is not data`);
}

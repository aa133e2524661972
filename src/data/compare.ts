import { fail, LIMITS, overLimit } from "../diagnostics/index.js";
import {
  type Bare,
  bare,
  describe,
  Float,
  isTuple,
  Opaque,
  Spelled,
  type Value,
  type ValueMap,
  WordBoolean,
} from "./value.js";

/** The number in a value. As in Python, a boolean counts as 0 or 1. */
export function numberOf(value: Bare): number | bigint | undefined {
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value === "boolean") return value ? 1 : 0;
  return value instanceof Float ? value.value : undefined;
}

/** Python's truth. */
export function isTrue(value: Value): boolean {
  if (typeof value !== "object") return Boolean(value);
  const inner = bare(value);
  if (inner === null || typeof inner !== "object") return Boolean(inner);
  if (Array.isArray(inner)) return inner.length > 0;
  if (inner instanceof Map) return inner.size > 0;
  return inner instanceof Float ? inner.value !== 0 : inner.isTrue();
}

/** Python's equality, and `no == "no"`. */
export function equals(left: Value, right: Value, depth = 0): boolean {
  if (typeof left === "string" && typeof right === "string") return left === right;
  if (depth > LIMITS.depth) overLimit("depth");
  const a = bare(left);
  const b = bare(right);
  if (a instanceof Opaque) return a.equals(b);
  if (b instanceof Opaque) return b.equals(a);
  if (left instanceof WordBoolean && typeof b === "string") return left.text === b;
  if (right instanceof WordBoolean && typeof a === "string") return right.text === a;
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length || isTuple(a) !== isTuple(b)) return false;
    return a === b || a.every((item, index) => equals(item, b[index] as Value, depth + 1));
  }
  if (a instanceof Map) return b instanceof Map && (a === b || sameEntries(a, b, depth));
  const x = numberOf(a);
  const y = numberOf(b);
  return x === undefined || y === undefined ? a === b : x <= y && x >= y;
}

function sameEntries(a: ValueMap, b: ValueMap, depth: number): boolean {
  if (a.size !== b.size) return false;
  for (const [key, value] of a) {
    const found = findKey(b, key);
    if (found === undefined || !equals(value, b.get(found) as Value, depth + 1)) return false;
  }
  return true;
}

/** The key of `map` that equals `key`, as Python finds it: `1`, `1.0` and `true` are one key. */
export function findKey(map: ValueMap, key: Value): Value | undefined {
  if (map.has(key)) return key;
  const inner = bare(key);
  if (map.has(inner)) return inner;
  if (typeof inner === "string") return undefined;
  if (typeof inner === "number" && inner !== 0 && inner !== 1 && map.size > MOST_KEYS_SCANNED) return undefined;
  for (const candidate of map.keys()) if (typeof candidate !== "string" && equals(candidate, inner)) return candidate;
  return undefined;
}

/** An integer can equal only a float key besides itself; looking for one in a large map would be quadratic. */
const MOST_KEYS_SCANNED = 1000;

/** The text under which a file would hold this key, so that `ports[80]` finds `80:`. */
export function writtenKey(key: Value): string | undefined {
  if (key instanceof Spelled) return key.text;
  return typeof key === "number" || typeof key === "bigint" || typeof key === "boolean" ? String(key) : undefined;
}

/** Python's order: negative, zero or positive, and NaN if either side is. Unlike kinds are an error. */
export function compare(left: Value, right: Value, depth = 0): number {
  if (depth > LIMITS.depth) overLimit("depth");
  const a = bare(left);
  const b = bare(right);
  if (typeof a === "string" && typeof b === "string") return compareText(a, b);
  if (left instanceof WordBoolean && typeof b === "string") return compareText(left.text, b);
  if (right instanceof WordBoolean && typeof a === "string") return compareText(a, right.text);
  const x = numberOf(a);
  const y = numberOf(b);
  if (x !== undefined && y !== undefined) return x < y ? -1 : x > y ? 1 : x >= y ? 0 : Number.NaN;
  if (Array.isArray(a) && Array.isArray(b) && isTuple(a) === isTuple(b)) {
    const at = a.findIndex((item, index) => index < b.length && !equals(item, b[index] as Value));
    return at < 0 ? a.length - b.length : compare(a[at] as Value, b[at] as Value, depth + 1);
  }
  return fail(`${describe(a)} and ${describe(b)} cannot be put in order`);
}

/** Code-point order, which is the same in every locale. JavaScript's `<` differs from it above U+D7FF. */
export function compareText(a: string, b: string): number {
  const length = Math.min(a.length, b.length);
  for (let index = 0; index < length; index++) {
    if (a.charCodeAt(index) !== b.charCodeAt(index)) {
      return (a.codePointAt(index) as number) - (b.codePointAt(index) as number);
    }
  }
  return a.length - b.length;
}

const PAIRED = /[\ud800-\udfff]/;
const FEW = 8;

/** Sorts in place, in code-point order. Without surrogates that is the built-in order, which is several times as fast. */
export function sortTexts(texts: string[]): string[] {
  if (texts.length <= FEW) return sortFew(texts);
  return PAIRED.test(texts.join("")) ? texts.sort(compareText) : texts.sort();
}

/** The built-in sort takes longer to start than this takes to sort the keys of most maps. */
function sortFew(texts: string[]): string[] {
  for (let next = 1; next < texts.length; next++) {
    const text = texts[next] as string;
    let at = next;
    for (; at > 0 && compareText(texts[at - 1] as string, text) > 0; at--) texts[at] = texts[at - 1] as string;
    texts[at] = text;
  }
  return texts;
}

/** What puts these very values in order: `compare`, or for plain text something quicker that does the same. */
export function comparerOf(values: readonly Value[]): (a: Value, b: Value) => number {
  const plain = values.every((value) => typeof value === "string" && !PAIRED.test(value));
  return plain ? (a, b) => (a === b ? 0 : (a as string) < (b as string) ? -1 : 1) : compare;
}

import { bare, comparerOf, equals, numberOf, type Value, WordBoolean } from "../../data/index.js";
import type { Call } from "../callable.js";
import { Undefined } from "../special-values.js";
import { isGiven, isOn, type Maybe, textIn } from "./arguments.js";
import { refuseSecret } from "./secrets.js";

export type Getter = (item: Value) => Value;

/** Reads the `attribute` argument of a filter: a key, a position, or a path such as `ports.0.name`. */
export function getter(call: Call, attribute: Maybe, fallback?: Value): Getter {
  if (!isGiven(attribute)) return (item) => item;
  const steps = textIn(attribute)?.split(".") ?? [attribute];
  const path = steps.map((step) => (typeof step === "string" && /^\d+$/.test(step) ? Number(step) : step));
  const hasFallback = isGiven(fallback);
  return (item) =>
    path.reduce((owner: Value, step) => {
      const found = call.item(owner, step);
      if (!(found instanceof Undefined)) return found;
      return hasFallback ? fallback : call.rules.sparseData ? new Undefined(false, found.raise) : found;
    }, item);
}

/** What an item is compared by. Letter case does not count unless it is asked to. */
export function comparedBy(get: Getter, caseSensitive: Maybe): Getter {
  const keepCase = isOn(caseSensitive);
  return (item) => {
    const key = get(item);
    if (key instanceof Undefined && key.strict) key.raise();
    const text = textIn(key);
    if (text === undefined) return key;
    refuseSecret(text);
    return keepCase ? text : text.toLowerCase();
  };
}

/** A sorted copy. As in Python, equal items keep their order even in reverse. */
export function sorted<Item extends Value>(
  items: readonly Item[],
  keyOf: (item: Item) => Value,
  reverse = false,
): Item[] {
  const direction = reverse ? -1 : 1;
  const keys = items.map((item) => keyOf(item));
  const order = comparerOf(keys);
  return keys
    .map((_, index) => index)
    .sort((a, b) => direction * order(keys[a] as Value, keys[b] as Value))
    .map((index) => items[index] as Item);
}

/** A set under Python's equality. */
export class ValueSet {
  private readonly scalars = new Set<unknown>();
  private readonly others = new Map<string, Value[]>();

  constructor(values: readonly Value[] = []) {
    for (const value of values) this.add(value);
  }

  has(value: Value): boolean {
    const keys = scalarKeys(value);
    if (keys) return keys.some((key) => this.scalars.has(key));
    return this.others.get(digestOf(value))?.some((other) => equals(other, value)) ?? false;
  }

  /** Tells whether the value was new. */
  add(value: Value): boolean {
    if (this.has(value)) return false;
    const keys = scalarKeys(value);
    if (keys) for (const key of keys) this.scalars.add(key);
    else {
      const digest = digestOf(value);
      if (!this.others.get(digest)?.push(value)) this.others.set(digest, [value]);
    }
    return true;
  }
}

/** What `yes`, `on` and their opposites are equal to. */
const LIKE_A_WORD = /^(?:[01]|y|n|yes|no|on|off)$/i;
const DIGEST_DEPTH = 4;

/** Text that is the same for equal values, and seldom for others. */
function digestOf(value: Value, depth = DIGEST_DEPTH): string {
  const inner = bare(value);
  if (inner instanceof Map || Array.isArray(inner)) {
    const digests = depth > 0 ? Array.from(inner.values(), (item) => digestOf(item, depth - 1)) : [];
    return (inner instanceof Map ? digests.sort() : digests).join();
  }
  const text = typeof inner === "string" ? inner : String(Number(numberOf(inner) ?? 0));
  return LIKE_A_WORD.test(text) ? "" : text;
}

function scalarKeys(value: Value): unknown[] | undefined {
  if (value instanceof WordBoolean) return [value.text, Number(value.value)];
  const inner = bare(value);
  if (typeof inner === "string") return [refuseSecret(inner)];
  const number = numberOf(inner);
  if (number === undefined) return undefined;
  return [Number.isInteger(number) && !Number.isSafeInteger(number) ? BigInt(number) : number];
}

import { fail, type Place, Problems } from "../diagnostics/index.js";
import type { Rules } from "./rules.js";

/**
 * agc's values. A `number` is always a safe integer, a `bigint` is any larger one, and every other number is a
 * `Float`, so `7.0` and `7` stay apart. Maps keep their order.
 */
export type Value = Bare | Wrapped;
/** A value without its spelling or tag: what `bare` gives, and what operators work on. */
export type Bare = null | boolean | number | bigint | string | Float | Value[] | ValueMap | Opaque;
/** Keys from files are text. Template literals, and files under `--compat`, can have other keys: see `findKey`. */
export type ValueMap = Map<Value, Value>;

export class Float {
  constructor(readonly value: number) {}
}

/** A list that Python prints in round brackets. It is marked, as a subclass of Array is many times slower to make. */
export type Tuple = Value[] & { isTuple: true };

/** Makes a tuple of this very array, which nothing else may hold. */
export function asTuple(items: Value[]): Tuple {
  (items as Tuple).isTuple = true;
  return items as Tuple;
}

export function tuple(items: Iterable<Value>): Tuple {
  return asTuple([...items]);
}

export function isTuple(value: unknown): value is Tuple {
  return Array.isArray(value) && (value as Tuple).isTuple === true;
}

/** A value with something more to it, which most operations ignore. */
export abstract class Wrapped {
  abstract readonly value: Value;

  /** How Python shows it inside a list or map, given how it shows the value. */
  toRepr(ofValue: string): string {
    return ofValue;
  }

  /** An attribute of the wrapper itself, such as `env.base`. */
  attribute(_name: string): Value | undefined {
    return undefined;
  }
}

/**
 * An unquoted scalar that would not print back as it was written (`1.10`, `0x1F`, `True`, `~`), or unquoted text
 * that some YAML reader takes for something else (`0644`, `22:22`).
 */
export class Spelled extends Wrapped {
  constructor(
    readonly value: null | boolean | number | bigint | string | Float,
    readonly text: string,
  ) {
    super();
  }
}

/** A number, date or time in the spelling of JSON or TOML, which YAML may read as something else: `1e5`, `10:30:00`. */
export class Literal extends Spelled {}

/** `yes`, `no`, `on` or `off`: a boolean that also equals its own text. */
export class WordBoolean extends Spelled {
  constructor(
    value: boolean,
    text: string,
    readonly place: () => Place,
  ) {
    super(value, text);
  }
}

/** A value under a tag that is not agc's own, such as `!Ref`. `tag` is as YAML writes it, with its `!`. */
export class Tagged extends Wrapped {
  constructor(
    readonly tag: string,
    readonly value: Value,
  ) {
    super();
  }
}

/** A value that is not data: a macro, `loop`, undefined. Templates reach nothing of it but `attribute`. */
export abstract class Opaque {
  /** For messages: "a macro". */
  abstract readonly description: string;

  attribute(_name: string): Value | undefined {
    return undefined;
  }

  toText(_rules: Rules): string {
    return fail(`${this.description} cannot be printed`);
  }

  /** How Python shows it inside a list or map. */
  toRepr(rules: Rules): string {
    return this.toText(rules);
  }

  /** What stands for it in JSON, YAML and values files. */
  toData(): Value {
    return fail(`${this.description} cannot be written as data`);
  }

  isTrue(): boolean {
    return true;
  }

  equals(other: Bare): boolean {
    return this === other;
  }
}

export function bare(value: Value): Bare {
  let inner = value;
  while (typeof inner === "object" && inner instanceof Wrapped) inner = inner.value;
  return inner;
}

/** As `bare`, but null for a value that refuses to be read. A trace looks so, and then fails only where a build does. */
export function peek(value: Value): Bare {
  return value instanceof Wrapped ? (new Problems().attempt(() => bare(value)) ?? null) : bare(value);
}

/** An integer in its one right form. */
export function integer(value: bigint): number | bigint {
  const small = Number(value);
  return Number.isSafeInteger(small) ? small : value;
}

/** The kind of a value, for messages, which never show the value itself: it may be a secret. */
export function describe(value: Value): string {
  const inner = bare(value);
  if (inner === null) return "null";
  if (typeof inner === "string") return "text";
  if (typeof inner === "boolean") return "a boolean";
  if (typeof inner !== "object") return "an integer";
  if (inner instanceof Float) return "a number";
  if (inner instanceof Map) return "a map";
  return Array.isArray(inner) ? "a list" : inner.description;
}

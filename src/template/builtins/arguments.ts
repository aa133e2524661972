import {
  type Bare,
  bare,
  describe,
  isTrue,
  numberOf,
  type Value,
  type ValueMap,
  WordBoolean,
} from "../../data/index.js";
import { fail, LIMITS, overLimit } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Undefined } from "../special-values.js";

/** An optional argument. */
export type Maybe = Value | undefined;

/** The bare value, where even a lenient undefined is an error. */
export function defined(value: Value): Bare {
  const inner = bare(value);
  return inner instanceof Undefined ? inner.raise() : inner;
}

export function refuseStrict(value: Value): Value {
  return value instanceof Undefined && value.strict ? value.raise() : value;
}

/** An argument that is only looked at or handed on. In Jinja2 it may be undefined, even where using that is an error. */
export function passedOn(call: Call, value: Value): Value {
  return call.rules.typeTestUndefined ? value : refuseStrict(value);
}

/** Whether an optional argument is there, and is not null. */
export function isGiven(value: Maybe): value is Value {
  return value !== undefined && bare(value) !== null;
}

export function wrongKind(name: string, wanted: string, value: Value): never {
  return fail(`${name} must be ${wanted}, not ${describe(defined(value))}`);
}

/** The text in a value that is text. `NO` counts, as it may be Norway. */
export function textIn(value: Value): string | undefined {
  if (typeof value === "string") return value;
  if (value instanceof WordBoolean) return value.text;
  const inner = bare(value);
  return typeof inner === "string" ? inner : undefined;
}

/** The integer in a value that is one. As in Python, a boolean counts. */
export function integerIn(value: Value): number | bigint | undefined {
  const inner = bare(value);
  return typeof inner === "object" ? undefined : numberOf(inner);
}

export function asText(value: Value, name: string): string {
  return textIn(value) ?? wrongKind(name, "text", value);
}

/** A count or position. One past 2^53 loses its last digits, which no length can tell. */
export function asInteger(value: Value, name: string): number {
  return Number(integerIn(value) ?? wrongKind(name, "an integer", value));
}

export function asNumber(value: Value, name: string): number | bigint {
  return numberOf(bare(value)) ?? wrongKind(name, "a number", value);
}

export function asMap(value: Value, name: string): ValueMap {
  const inner = bare(value);
  return inner instanceof Map ? inner : wrongKind(name, "a map", value);
}

export function asList(value: Value, name: string): Value[] {
  const inner = bare(value);
  return Array.isArray(inner) ? inner : wrongKind(name, "a list", value);
}

/** Text that names one of a few `choices`. */
export function asChoice<Choice extends string>(value: Value, name: string, choices: readonly Choice[]): Choice {
  const text = textIn(value);
  return (
    choices.find((choice) => choice === text) ??
    fail(`${name} must be one of ${choices.map((choice) => `\`${choice}\``).join(", ")}`)
  );
}

/** To be called before text of this length is made. */
export function checkTextLength(length: number): void {
  if (length > LIMITS.outputBytes) overLimit("outputBytes");
}

/** To be called before a list of this length is made. */
export function checkListLength(length: number): void {
  if (length > LIMITS.range) overLimit("range");
}

/** An option that is off unless given. */
export function isOn(value: Maybe): boolean {
  return value !== undefined && isTrue(value);
}

/** For what Python or Jinja2 has and agc has not, so that using it is an error with a reason. */
export function unsupported(name: string, reason: string): Native {
  return native(["*arguments", "**keywords"], () => fail(`\`${name}\` is not supported: ${reason}`));
}

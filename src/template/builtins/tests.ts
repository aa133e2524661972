import { type Bare, bare, compare, equals, Float, isTuple, numberOf, type Value } from "../../data/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Invokable, isLeftOut, Markup, Undefined } from "../special-values.js";
import { defined, passedOn, refuseStrict, textIn } from "./arguments.js";
import { contains, hashable } from "./containers.js";
import { Range, Sequence } from "./iterables.js";
import { isLower, isUpper } from "./letter-case.js";
import { modulo } from "./operators.js";

const equal = native(["a", "b"], (_call, a: Value, b: Value) => equals(a, b));
const unequal = native(["a", "b"], (_call, a: Value, b: Value) => !equals(a, b));
const greater = ordering((order) => order > 0);
const atLeast = ordering((order) => order >= 0);
const less = ordering((order) => order < 0);
const atMost = ordering((order) => order <= 0);

export const TESTS: Record<string, Native> = {
  defined: presence(true),
  undefined: presence(false),

  none: kind((value) => value === null),
  boolean: kind((value) => typeof value === "boolean"),
  true: kind((value) => value === true),
  false: kind((value) => value === false),
  integer: kind((value) => typeof value === "number" || typeof value === "bigint"),
  float: kind((value) => value instanceof Float),
  number: kind((value) => numberOf(value) !== undefined),
  string: kind((value) => typeof value === "string"),
  mapping: kind((value) => value instanceof Map),
  sequence: kind((value) => isCollection(value) || value instanceof Range),
  iterable: kind((value) => isCollection(refuseStrict(value)) || value instanceof Sequence || isLoop(value)),
  callable: kind((value) => value instanceof Invokable || value instanceof Undefined),
  escaped: native({ params: ["value"], keepsSecrets: true }, (_call, value: Value) => value instanceof Markup),

  odd: native(["value"], (call, value: Value) => leaves(call, value, 2, 1)),
  even: native(["value"], (call, value: Value) => leaves(call, value, 2, 0)),
  divisibleby: native(["value", "num"], (call, value: Value, divisor: Value) => leaves(call, value, divisor, 0)),
  lower: native(["value"], (call, value: Value) => isLower(call.text(value))),
  upper: native(["value"], (call, value: Value) => isUpper(call.text(value))),

  filter: native(["value"], (call, name: Value) => call.has("filter", textIn(hashable(name)) ?? "")),
  test: native(["value"], (call, name: Value) => call.has("test", textIn(hashable(name)) ?? "")),
  in: native(["value", "seq"], (call, value: Value, container: Value) => contains(container, value, call)),
  sameas: native({ params: ["value", "other"], takesUndefined: true }, (call, a: Value, b: Value) => {
    const both = [bare(passedOn(call, a)), bare(passedOn(call, b))];
    // Python has only one empty tuple.
    return both[0] === both[1] || both.every((one) => isTuple(one) && one.length === 0);
  }),

  "==": equal,
  eq: equal,
  equalto: equal,
  "!=": unequal,
  ne: unequal,
  ">": greater,
  gt: greater,
  greaterthan: greater,
  ">=": atLeast,
  ge: atLeast,
  "<": less,
  lt: less,
  lessthan: less,
  "<=": atMost,
  le: atMost,
};

function presence(wanted: boolean): Native {
  const signature = { params: ["value"], takesUndefined: true, keepsSecrets: true };
  return native(signature, (_call, value: Value) => value instanceof Undefined !== wanted);
}

function kind(is: (value: Bare) => boolean): Native {
  return native({ params: ["value"], takesUndefined: true, keepsSecrets: true }, (call, value: Value) => {
    return is(bare(passedOn(call, value)));
  });
}

/** A lenient undefined counts, since it has a length and can be looped over. */
function isCollection(value: Value): boolean {
  if (value instanceof Undefined) return !value.strict;
  return typeof value === "string" || Array.isArray(value) || value instanceof Map;
}

/** `loop` is the one callable thing that has a length. */
function isLoop(value: Bare): boolean {
  return value instanceof Invokable && typeof value.attribute("length") === "number";
}

function ordering(holds: (order: number) => boolean): Native {
  return native(["a", "b"], ({ rules }, a: Value, b: Value) => {
    if (isLeftOut(a, rules) || isLeftOut(b, rules)) return false;
    [a, b].forEach(defined);
    return holds(compare(a, b));
  });
}

function leaves(call: Call, value: Value, divisor: Value, rest: number): boolean {
  return equals(modulo(value, divisor, call.rules), rest);
}

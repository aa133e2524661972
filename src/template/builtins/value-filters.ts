import { bare, isTrue, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Native, native } from "../callable.js";
import { Undefined } from "../special-values.js";
import { asMap, asText, isOn, type Maybe, passedOn } from "./arguments.js";
import { generated, pairsOf } from "./iterables.js";
import { findMethod } from "./methods.js";

const orDefault = native(
  { params: ["value", "default_value?", "boolean?"], takesUndefined: true, keepsSecrets: true },
  (call, value: Value, fallback: Value = "", evenIfFalse: Maybe) => {
    const taken = value instanceof Undefined || (isOn(evenIfFalse) && !isTrue(value));
    call.noteDefault(taken);
    return taken ? fallback : value;
  },
);

export const VALUE_FILTERS: Record<string, Native> = {
  default: orDefault,
  d: orDefault,

  items: native({ params: ["value"], takesUndefined: true, keepsSecrets: true }, (call, value: Value) =>
    generated(passedOn(call, value) instanceof Undefined ? [] : pairsOf(asMap(value, "the value")), call.rules),
  ),

  attr: native({ params: ["obj", "name"], keepsSecrets: true }, (call, value: Value, written: Value) => {
    const name = asText(written, "`name`");
    const inner = bare(value);
    if (!(inner instanceof Map) || findMethod(inner, name)) return call.attribute(value, name);
    return new Undefined(call.rules.strictUndefined, () =>
      fail("`attr` does not read the keys of a map", { hint: "write `map[name]`" }),
    );
  }),
};

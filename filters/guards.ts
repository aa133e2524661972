import { bare, isTrue, numberOf, type Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { isGiven, type Maybe, type Native, type NativeBody, native, Undefined } from "../src/template/index.js";

/** Filters that choose a value, or insist on one. */
export const GUARD_FILTERS: Record<string, Native> = {
  required: choosing(["message?"], (call, value: Value, message: Maybe) => {
    if (!(value instanceof Undefined) && isGiven(value) && bare(value) !== "") return value;
    if (isGiven(message)) fail(call.text(message));
    return value instanceof Undefined ? value.raise() : fail("this value is required, but it is empty");
  }),

  mandatory: choosing(["msg?"], (call, value: Value, message: Maybe) => {
    if (!(value instanceof Undefined)) return value;
    return isGiven(message) ? fail(call.text(message)) : value.raise();
  }),

  ternary: choosing(
    ["true_val", "false_val", "none_val?"],
    (_call, value: Value, yes: Value, no: Value, none: Maybe) => {
      if (!isGiven(value) && isGiven(none)) return none;
      return isTrue(value) ? yes : no;
    },
  ),

  bool: native(["value"], (_call, value: Value) => {
    const inner = bare(value);
    if (inner === null) return null;
    return typeof inner === "string" ? /^(?:yes|on|1|true)$/i.test(inner) : numberOf(inner) === 1;
  }),
};

function choosing(params: string[], body: NativeBody): Native {
  return native({ params: ["value", ...params], takesUndefined: true, keepsSecrets: true }, body);
}

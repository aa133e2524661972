import { isTrue, type Value } from "../../data/index.js";
import type { Call } from "../callable.js";

const LOOKS_FALSE = /^(?:false|no|off|null)$/i;

/** The truth of a condition, with a warning for text such as `"{{ flag }}"`, a `.env` file or `getenv` gives. */
export function truthOf(call: Pick<Call, "rules" | "warn">, value: Value): boolean {
  if (typeof value === "string" && value.length <= 5 && call.rules.guardText && LOOKS_FALSE.test(value)) {
    call.warn("this is text that only looks false, and so counts as true", {
      hint: "add `| bool`, or compare it with `==`; in a values file, `{{ flag }}` without quotes stays a boolean",
    });
  }
  return isTrue(value);
}

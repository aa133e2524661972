import { COMPAT_RULES, repr, type Value, Wrapped } from "../../src/data/index.js";
import { fail } from "../../src/diagnostics/index.js";
import { type Native, native } from "../../src/template/index.js";

/**
 * What a macro or block of an included file gives, where that looks like data. Ansible makes it the text in some runs
 * and the data in others, so it may be used only in ways for which that makes no difference.
 */
export class TextOrData extends Wrapped {
  constructor(
    readonly text: string,
    readonly data: Value,
  ) {
    super();
  }

  get value(): never {
    return fail("this macro or block gives text that looks like a list, a map or a boolean", {
      hint: "in an included file, Ansible converts that or not by which variables were read before: pass it through `from_yaml`, or move it to the main template",
    });
  }

  /** What `use` gives, if that is the same for both. */
  either(use: (value: Value) => Value): Value {
    const result = use(this.text);
    return repr(result, COMPAT_RULES) === repr(use(this.data), COMPAT_RULES) ? result : this.value;
  }
}

/** A filter of one value that also takes a `TextOrData`. */
export function takingEither(filter: Native): Native {
  return native(filter.agc, (call, value: Value) =>
    value instanceof TextOrData ? value.either((one) => filter(call, one)) : filter(call, value),
  );
}

/** The same for a filter that fails on data, so that only the text can be meant. */
export function takingText(filter: Native): Native {
  return native(filter.agc, (call, value: Value) => filter(call, value instanceof TextOrData ? value.text : value));
}

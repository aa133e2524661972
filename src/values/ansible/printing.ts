// How Ansible turns what a template prints into its result.

import { PythonText, staysText } from "../../../filters/ansible/python-text.js";
import type { Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { Sequence, textIn } from "../../template/index.js";
import { pythonLiteral } from "../../template/syntax/python-literal.js";

/** Ansible ends this in digits that differ at each run. */
export const OMIT = "__omit_place_holder__";
const LOOKS_LIKE_DATA = /^(?:[[{]|(?:True|False)$)/;

/** Null prints as nothing, and a range or a map's keys as a list. */
function finalized(value: Value): Value {
  return value instanceof Sequence ? value.items() : (value ?? "");
}

/** What a `{{ }}` writes into an output. */
export function printable(value: Value): Value {
  if (textIn(value) !== OMIT) return finalized(value);
  return fail("`omit` cannot be printed: Ansible would write a random placeholder", {
    hint: "test for it with `{% if x != omit %}`",
  });
}

function dataIn(text: string): Value | undefined {
  return LOOKS_LIKE_DATA.test(text) ? pythonLiteral(text) : undefined;
}

/** The text of a macro or block in an included or imported file, which Ansible converts only in some runs. */
export function unambiguous(text: string): string {
  if (dataIn(text) === undefined) return text;
  return fail("this macro or block gives text that looks like a list, a map or a boolean", {
    hint: "in an included file, Ansible converts that or not by which variables were read before: move it to the main template",
  });
}

/** Follows what one text of a values file prints. */
export class Printer {
  private readonly printed: Value[] = [];

  constructor(private readonly converts: boolean) {}

  finalize(value: Value): Value {
    this.printed.push(value);
    return finalized(value);
  }

  /** The result of the text, or of a macro or block in it. Text that was printed alone keeps its class. */
  joined(text: string): Value {
    const [only, more] = this.printed.splice(0);
    const kept = more === undefined && only instanceof PythonText && only.value === text ? only : text;
    return (this.converts && !staysText(kept) ? dataIn(text) : undefined) ?? kept;
  }
}

// How Ansible turns what a template prints into its result.

import { TextOrData } from "../../../filters/ansible/macro-text.js";
import { PythonText, staysText } from "../../../filters/ansible/python-text.js";
import { COMPAT_RULES, toText, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { Sequence, textIn } from "../../template/index.js";
import { pythonLiteral } from "../../template/syntax/python-literal.js";
import { copied } from "./variable.js";

/** Ansible ends this in digits that differ at each run. */
export const OMIT = "__omit_place_holder__";
const LOOKS_LIKE_DATA = /^(?:[[{]|(?:True|False)$)/;

/** Null prints as nothing, and a range or a map's keys as a list. */
function finalized(value: Value): Value {
  return value instanceof Sequence ? value.items() : (value ?? "");
}

/** What a `{{ }}` writes into an output. */
export function printable(value: Value): Value {
  if (value instanceof TextOrData) return value.either((one) => toText(one, COMPAT_RULES));
  const result = finalized(value);
  copied(result, refuseOmit);
  return result;
}

function refuseOmit(leaf: Value): Value {
  if (!textIn(leaf)?.includes(OMIT)) return leaf;
  return fail("`omit` cannot be printed: Ansible would write a random placeholder", {
    hint: "test for it with `{% if x != omit %}`",
  });
}

function dataIn(text: string): Value | undefined {
  return LOOKS_LIKE_DATA.test(text) ? pythonLiteral(text) : undefined;
}

/** The text of a macro or block in an included or imported file, which Ansible converts only in some runs. */
export function includedBlock(text: string): Value {
  const data = dataIn(text);
  return data === undefined ? text : new TextOrData(text, data);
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

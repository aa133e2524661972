import type { Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { findMethod, isGiven, type Native, native } from "../src/template/index.js";

const XML_ENTITIES: Record<string, string> = { "&": "amp", "<": "lt", ">": "gt", '"': "quot", "'": "apos" };
const NOT_IN_XML = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;

export const TEXT_FILTERS: Record<string, Native> = {
  quote: native(["value"], (call, value: Value) => {
    const text = isGiven(value) ? call.text(value) : "";
    refuseNul(text);
    return isShellWord(text) ? text : `'${text.replaceAll("'", `'"'"'`)}'`;
  }),

  xml_escape: native(["value"], (call, value: Value) => {
    const text = call.text(value);
    if (NOT_IN_XML.test(text))
      fail("the text has a control character that XML cannot hold", { hint: "use `b64encode`" });
    // In an attribute a reader turns tabs and line ends into spaces, unless they go by their number.
    return text.replace(
      /[&<>"'\t\n\r]/g,
      (character) => `&${XML_ENTITIES[character] ?? `#${character.charCodeAt(0)}`};`,
    );
  }),

  nindent: native(
    { params: ["value", "width"], yaml: "as-its-value", keepsSecrets: true },
    (call, value: Value, width: Value) => call.text(call.filter("indent", [`\n${call.text(value)}`, width])),
  ),

  split: findMethod("", "split") as Native,
};

/** Whether a shell takes this text as it is. */
export function isShellWord(text: string): boolean {
  return /^[\w@%+=:,./-]+$/.test(text);
}

export function refuseNul(text: string): void {
  if (text.includes("\0")) fail("the text has a NUL character, which a shell cannot hold", { hint: "use `b64encode`" });
}

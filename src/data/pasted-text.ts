// Text that is copied from a web page or a chat often has U+00A0 for a space. No data format takes it for one.

import { fail, type Locator, type Place } from "../diagnostics/index.js";
import type { Node } from "./node.js";

const NO_BREAK_SPACE = "\u00a0";
/** Where a space would have been indentation, or would have ended a key or a list's dash. */
const AS_SYNTAX = /^-?\u00a0|:\u00a0/;

/** The hint for a syntax error on a line that came along with such text, or that has what nobody can see there. */
export function pastedTextHint({ text = "" }: Place): string | undefined {
  if (text.includes(NO_BREAK_SPACE)) return "this line has a no-break space (U+00A0): type a plain one";
  if (/^\s*```/.test(text)) return "this line is a Markdown fence: delete it";
  return /[\u201c\u201d]/.test(text) ? "this line has curly quotes: type straight ones" : undefined;
}

/** YAML takes a no-break space for part of a key or a value, and so reads another structure than the one that people see. */
export function refuseNoBreakSpaces(text: string, roots: readonly Node[], locator: Locator): void {
  const visit = (node: Node): void => {
    if (node.kind === "list") node.items.forEach(visit);
    else if (node.kind === "map") for (const { key, value } of node.pairs) [key, value].forEach(visit);
    else if (node.style === "plain" && AS_SYNTAX.test(node.text)) {
      fail("this has a no-break space (U+00A0) where YAML needs a plain one", {
        place: locator.place(node.at),
        hint: "type a space, or put the text in quotes if it is meant",
      });
    }
  };
  if (text.includes(NO_BREAK_SPACE)) roots.forEach(visit);
}

// A macro's text is pasted as it is, so only its first line gets the indentation of the `{{ }}` that prints it.

import type { Value } from "../../data/index.js";
import type { Line } from "../contract.js";
import { startsBlock } from "../margin.js";
import type { Render } from "./render.js";

/** A line that starts a key or an item of a YAML block. */
const ENTRY = /^( *)(?:(-)(?: |$)|[\w./-]+:(?: |$))/;

/** Warns if `value` is the YAML that a macro or a block gave last, and its later lines miss the block of its first. */
export function warnOfUnindented(render: Render, value: Value, line: Line): void {
  const { lastCaptured } = render;
  if (typeof value !== "string" || typeof lastCaptured !== "string" || !value.includes("\n")) return;
  if (value !== lastCaptured && value !== lastCaptured.trim()) return;
  const lead = line.lead();
  if (lead === "" || !startsBlock(lead) || !leavesBlock(value, lead)) return;
  render.warn("only the first line of this text is indented, so a reader of the YAML gets the rest at another level", {
    hint: `add \`| indent(${lead.length})\`; if it is meant, add \`| safe\``,
  });
}

function leavesBlock(text: string, lead: string): boolean {
  const [first = "", ...later] = text.split(/\r?\n/);
  const own = ENTRY.exec(first)?.[1]?.length;
  if (own === undefined) return false;
  const column = lead.length + own;
  // After `- `, a further item of the same list is in its place.
  const dashAt = lead.lastIndexOf("-");
  return later.some((one, index) => {
    const [, indent, dash] = ENTRY.exec(one) ?? [];
    if (indent === undefined || indent.length < own) return false;
    if (dashAt >= 0 && dash && indent.length === dashAt) return false;
    const wasChild = index === 0 && first.endsWith(":") && !dash && indent.length > own;
    return indent.length < column || (wasChild && indent.length === column);
  });
}

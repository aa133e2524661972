import { count, type Warn } from "../../diagnostics/index.js";
import { type Hole, placeAt, type Shape, startsBlock, underLead } from "../../template/index.js";

/**
 * The text of a hole in a block scalar, after the text `before`. YAML has taken the block's own indentation away by
 * then, so the lines need less than they would in a template.
 */
export function textInBlock(text: string, shape: Shape, before: string, hole: Hole, warn: Warn): string {
  const { written, unindented, margin = 0 } = shape;
  const lead = before.slice(before.lastIndexOf("\n") + 1);
  if (written && unindented === undefined) return underLead(text, lead);
  // Further down in a block, `nindent` may well start a level of its own.
  const filter = /^\S/.test(text) ? "indent" : before === "" && text.startsWith("\n") ? "nindent" : undefined;
  if (filter && margin > lead.length && startsBlock(lead) && text.trimEnd().includes("\n")) {
    const fix = lead ? `write \`indent(${lead.length})\`` : `leave \`${filter}\` out`;
    warn(`\`${filter}\` puts ${count(margin - lead.length, "space")} too many before each later line of this value`, {
      place: placeAt(hole),
      hint: `in a values file a block's own indentation does not count: ${fix}`,
    });
  }
  return text;
}

import { type Paint, printable } from "../diagnostics/index.js";
import type { NoteTree } from "../diff/html/model.js";
import type { Explanation } from "./explainer.js";
import { Notes } from "./notes.js";
import type { LineExplanation } from "./output-explainer.js";

export function formatExplanation(explanation: Explanation | LineExplanation, paint: Paint): string {
  const notes = new Notes({ quote: printable });
  const top =
    "output" in explanation
      ? { ...notes.at("", explanation.output), below: notes.ofLine(explanation) }
      : notes.ofValue(explanation, "", Infinity);
  return `${linesOf(top, paint).join("\n")}\n`;
}

function linesOf({ lead, name, value, address, text, remark, below }: NoteTree, paint: Paint): string[] {
  const parts = [
    lead && `${lead} `,
    name !== undefined && paint("bold", name),
    value !== undefined && ` = ${paint("green", value)}`,
    address && paint("cyan", address),
    text && `  ${paint("dim", text)}`,
    remark && `${text ? "  " : " "}${paint("yellow", `(${remark})`)}`,
  ];
  const inner = below.flatMap((note) => linesOf(note, paint)).map((line) => `  ${line}`);
  return [parts.filter(Boolean).join("").trimEnd(), ...inner];
}

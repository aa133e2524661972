import { NO_PAINT, type Paint, type Style } from "../../diagnostics/index.js";
import { type Comparison, changesBytes, type FileChange } from "../comparison.js";
import { describeChange, type ValueChange } from "../data/changes.js";
import { hunksOf, readableLines } from "../lines.js";
import { visible } from "../visible.js";
import { modeLines, openingLine, sideNames } from "./headers.js";
import { heading, remarks } from "./words.js";

const LINE_STYLES: Record<string, Style> = { "+": "green", "-": "red", "@": "cyan", "\\": "dim" };
const VALUE_STYLES = {
  added: "green",
  removed: "red",
  changed: "yellow",
  reordered: "cyan",
  renamed: "yellow",
} as const;

/** For each comparison, a line that names both sides, then its changes. */
export function formatText(comparisons: readonly Comparison[], paint: Paint = NO_PAINT): string {
  return comparisons.map((one) => `${paint("bold", heading(one))}\n${formatChanges(one.changes, paint)}`).join("");
}

export function formatChanges(changes: readonly FileChange[], paint: Paint): string {
  return changes
    .flatMap((change) => (change.values ? asValues(change, change.values, paint) : asLines(change, paint)))
    .map((line) => `${line}\n`)
    .join("");
}

function asValues(change: FileChange, values: readonly ValueChange[], paint: Paint): string[] {
  const title = [visible(change.path), ...remarks(change).map((remark) => `(${remark})`)].join(" ");
  const lines = values.flatMap((value) => {
    const [first = "", ...diff] = describeChange(value);
    return [paint(VALUE_STYLES[value.kind], visible(first)), ...diff.map((line) => painted(line, paint, 2))];
  });
  return [paint("bold", title), ...lines.map((line) => `  ${line}`)];
}

/** A line of a unified diff, whose mark is in this column. */
function painted(line: string, paint: Paint, column = 0): string {
  const style = LINE_STYLES[line.charAt(column)];
  return style ? paint(style, line) : line;
}

function asLines(change: FileChange, paint: Paint): string[] {
  const title = openingLine(change, visible) + (change.foreign ? " (not made by agc)" : "");
  const head = [title, ...modeLines(change)].map((line) => paint("bold", line));
  if (!changesBytes(change)) return head;
  const [from, to] = sideNames(change, visible);
  if (!change.lines) return [...head, `Binary files ${from} and ${to} differ`];
  const body = readableLines(hunksOf(change.lines)).map((line) => painted(line, paint));
  return [...head, paint("bold", `--- ${from}`), paint("bold", `+++ ${to}`), ...body];
}

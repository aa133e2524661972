import { NO_PAINT, type Paint, type Style } from "../../diagnostics/index.js";
import { type Comparison, changesBytes, type FileChange } from "../comparison.js";
import { describeChange, type ValueChange } from "../data/changes.js";
import { type Hunk, hunksOf, unifiedLines } from "../lines.js";
import { decodeLine, visible } from "../visible.js";
import { modeLines, openingLine, sideNames } from "./headers.js";
import { heading, remarks } from "./words.js";

const LINE_STYLES: Record<string, Style> = { "+": "green", "-": "red", "@": "cyan", "\\": "dim" };
const VALUE_STYLES = { added: "green", removed: "red", changed: "yellow", reordered: "cyan" } as const;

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
  const lines = values.map((value) => `  ${paint(VALUE_STYLES[value.kind], visible(describeChange(value)))}`);
  return [paint("bold", title), ...lines];
}

function asLines(change: FileChange, paint: Paint): string[] {
  const title = openingLine(change, visible) + (change.foreign ? " (not made by agc)" : "");
  const head = [title, ...modeLines(change)].map((line) => paint("bold", line));
  if (!changesBytes(change)) return head;
  const [from, to] = sideNames(change, visible);
  if (!change.lines) return [...head, `Binary files ${from} and ${to} differ`];
  const body = readableLines(hunksOf(change.lines)).map((line) => {
    const style = LINE_STYLES[line.charAt(0)];
    return style ? paint(style, line) : line;
  });
  return [...head, paint("bold", `--- ${from}`), paint("bold", `+++ ${to}`), ...body];
}

/** The lines of a unified diff, safe to show. A CRLF is spelled out only where line ends are mixed or changed. */
export function readableLines(hunks: readonly Hunk[]): string[] {
  const allCrlf = hunks.every(({ lines }) => lines.every((line) => line.endsWith("\r\n") || !/[\r\n]$/.test(line)));
  return unifiedLines(hunks).map((line) => visible(decodeLine(allCrlf ? line.replace(/\r$/, "") : line)));
}

import { count, NO_PAINT, type Paint } from "../../diagnostics/index.js";
import type { Comparison, FileChange } from "../comparison.js";
import { countLines } from "../lines.js";
import { visible } from "../visible.js";
import { heading, remarks } from "./words.js";

/** A line a file, under the line that names both sides. */
export function formatStat(comparisons: readonly Comparison[], paint: Paint = NO_PAINT): string {
  return comparisons
    .flatMap((comparison) => [paint("bold", heading(comparison)), ...statLines(comparison.changes, paint)])
    .map((line) => `${line}\n`)
    .join("");
}

export function statLines(changes: readonly FileChange[], paint: Paint): string[] {
  const width = changes.reduce((widest, { path }) => Math.max(widest, visible(path).length), 0);
  return changes.map((change) => {
    const facts = [...size(change, paint), ...remarks(change)];
    return ` ${visible(change.path).padEnd(width)} | ${facts.join(", ")}`;
  });
}

function size({ values, lines }: FileChange, paint: Paint): string[] {
  if (values) return [count(values.length, "value")];
  if (!lines) return [];
  const { added, removed } = countLines(lines.edits);
  return [`${paint("green", `+${added}`)} ${paint("red", `-${removed}`)}`];
}

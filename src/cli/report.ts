import { data, format, type Paint, type Value, type Warn, type WriteReport } from "../index.js";
import type { Terminal } from "./command.js";

/** Longer lists of files are cut, unless `--verbose`. */
const MOST_LISTED = 20;

export interface ReportOptions {
  readonly paint: Paint;
  readonly dryRun?: boolean | undefined;
  readonly verbose?: boolean | undefined;
}

/** What a write did to one build: a summary, then a line for each file. */
export function formatWrite(report: WriteReport, { paint, dryRun, verbose }: ReportOptions): string {
  const { id, folder, added, changed, removed, unchanged, kept } = report;
  const counts = Object.entries({ added: added.length, changed: changed.length, removed: removed.length, unchanged });
  const summary = counts.flatMap(([what, number]) => (number > 0 ? `${number} ${what}` : []));
  if (kept.length > 0) summary.push(`${format.count(kept.length, "other file")} kept`);
  const lines = [
    ...changed.map((path) => paint("yellow", `  ~ ${path}`)),
    ...removed.map((path) => paint("red", `  - ${path}`)),
    ...added.map((path) => paint("green", `  + ${path}`)),
  ];
  if (!verbose && lines.length > MOST_LISTED + 1) {
    lines.splice(
      MOST_LISTED,
      Infinity,
      paint("dim", `  and ${lines.length - MOST_LISTED} more (--verbose lists them)`),
    );
  }
  const head = `${paint("bold", id)} -> ${format.path(folder)}${dryRun ? " (dry run)" : ""}: ${summary.join(", ") || "no files"}`;
  return `${[head, ...lines].join("\n")}\n`;
}

/** For the warnings of something that takes a `Warn`. */
export function warnOn(terminal: Terminal): Warn {
  return (message, details) => terminal.report([{ severity: "warning", message, ...details }]);
}

export function printData(value: Value, json: boolean | undefined, terminal: Terminal): void {
  terminal.write(json ? `${data.writeJson(value, { indent: "  ", warn: warnOn(terminal) })}\n` : data.writeYaml(value));
}

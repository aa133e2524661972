import { relative } from "node:path";
import { type Paint, type Value, type Warn, type WriteReport, writeJson, writeYaml } from "../index.js";
import type { Terminal } from "./command.js";

/** Longer lists of files are cut, unless `--verbose`. */
const MOST_LISTED = 20;

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

/** A path as the person would type it: from the working folder if it lies below that. */
export function shownPath(absolute: string): string {
  const way = relative(process.cwd(), absolute);
  return way.startsWith("..") ? absolute : way || ".";
}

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
  if (kept.length > 0) summary.push(`${count(kept.length, "other file")} kept`);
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
  const head = `${paint("bold", id)} -> ${shownPath(folder)}${dryRun ? " (dry run)" : ""}: ${summary.join(", ") || "no files"}`;
  return `${[head, ...lines].join("\n")}\n`;
}

/** For the warnings of something that takes a `Warn`. */
export function warnOn(terminal: Terminal): Warn {
  return (message, details) => terminal.report([{ severity: "warning", message, ...details }]);
}

export function printData(value: Value, json: boolean | undefined, terminal: Terminal): void {
  terminal.write(json ? `${writeJson(value, { indent: "  ", warn: warnOn(terminal) })}\n` : writeYaml(value));
}

/** A word as it is typed into a shell. */
export function shellWord(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

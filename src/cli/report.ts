import { data, format, type Paint, store, type Value, type Warn } from "../index.js";
import type { Terminal } from "./command.js";

/** Longer lists of files are cut, unless `--verbose`. */
const MOST_LISTED = 20;

export interface ReportOptions {
  readonly paint: Paint;
  readonly dryRun?: boolean | undefined;
  readonly verbose?: boolean | undefined;
}

/** What a write did for one environment. */
export function formatWrite(report: store.WriteReport, options: ReportOptions): string {
  const { id, pinned, held, current } = report;
  const { paint } = options;
  if (held)
    return `${format.diff([held], { paint })}${id} is released, and was not written: \`agc release\` gives this a new number\n`;
  const own = pinned ? `${paint("bold", id)} is pinned, and was left as it is\n` : formatFolder(report, options);
  return own + formatFixedPath(current, options);
}

/** One line, if its files changed. They are the build's, which were listed before it or are in the review. */
export function formatFixedPath(report: store.FolderReport | undefined, options: ReportOptions): string {
  return report && store.changesFiles({ ...report, warnings: [] }) ? `${headOf(report, options)}\n` : "";
}

/** What a write did to one folder: a summary, then a line for each file. */
export function formatFolder(report: store.FolderReport, options: ReportOptions): string {
  const { paint, verbose } = options;
  const { added, changed, removed } = report;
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
  return `${[headOf(report, options), ...lines].join("\n")}\n`;
}

function headOf(report: store.FolderReport, { paint, dryRun }: ReportOptions): string {
  const { id, folder, added, changed, removed, unchanged, kept } = report;
  const counts = Object.entries({ added: added.length, changed: changed.length, removed: removed.length, unchanged });
  const summary = counts.flatMap(([what, number]) => (number > 0 ? `${number} ${what}` : []));
  if (kept.length > 0) summary.push(`${format.count(kept.length, "other file")} kept`);
  return `${paint("bold", id)} -> ${format.path(folder)}${dryRun ? " (dry run)" : ""}: ${summary.join(", ") || "no files"}`;
}

/** For the warnings of something that takes a `Warn`. */
export function warnOn(terminal: Terminal): Warn {
  return (message, details) => terminal.report([{ severity: "warning", message, ...details }]);
}

export function printData(value: Value, json: boolean | undefined, terminal: Terminal): void {
  terminal.write(json ? `${data.writeJson(value, { indent: "  ", warn: warnOn(terminal) })}\n` : data.writeYaml(value));
}

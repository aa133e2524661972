import type { Comparison } from "../comparison.js";
import { filesSection } from "./files.js";
import { sizeOf } from "./fit.js";
import { doubts, everyBuild, summary, title } from "./summary.js";
import { valuesSection } from "./values.js";

/** GitHub refuses a comment of more than 65,536 characters. The rest is for what a workflow adds. */
const ROOM = 64_000;

/** A pull-request comment: a summary, the values that changed and, unless `stat`, a folded diff for each file. */
export function formatMarkdown(all: readonly Comparison[], stat: boolean): string {
  const head = [title(all), ...doubts(all), summary(all), ...valuesSection(all)];
  const foot = everyBuild(all);
  const files = stat ? [] : filesSection(all, ROOM - sizeOf([...head, ...foot].join("\n\n")));
  return `${[...head, ...files, ...foot].join("\n\n")}\n`;
}

import { fail } from "../../diagnostics/index.js";
import type { Comparison } from "../comparison.js";
import { causesSection } from "./causes.js";
import { filesSection } from "./files.js";
import { sizeOf } from "./fit.js";
import { doubts, everyBuild, summary, title } from "./summary.js";
import { valuesSection } from "./values.js";

/** GitHub refuses a comment of more than 65,536 characters. The rest is for what a workflow adds. */
const ROOM = 64_000;
const LONGEST_URL = 1000;

/**
 * A pull-request comment: the causes, a summary, the values that changed and, unless `stat`, a folded diff for each
 * file. `pageUrl` is where the page of the same comparisons can be had.
 */
export function formatMarkdown(all: readonly Comparison[], stat: boolean, pageUrl?: string): string {
  const page = pageUrl === undefined ? undefined : `[The review page](${linkTo(pageUrl)}) shows everything.`;
  const rest = page ?? "`agc diff` shows everything.";
  const head = [title(all), ...doubts(all), ...causesSection(all, rest), summary(all), ...(page ? [page] : [])];
  head.push(...valuesSection(all, rest));
  const foot = everyBuild(all, rest);
  const files = stat ? [] : filesSection(all, ROOM - sizeOf([...head, ...foot].join("\n\n")), rest);
  return `${[...head, ...files, ...foot].join("\n\n")}\n`;
}

function linkTo(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  const link = parsed?.href.replace(/[()<>\\`|]/g, (char) => `%${char.charCodeAt(0).toString(16)}`) ?? "";
  if (/^https?:/.test(link) && link.length <= LONGEST_URL) return link;
  return fail(`the page's address must be an http or https URL of at most ${LONGEST_URL} characters`);
}

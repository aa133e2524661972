import type { Paint } from "../../diagnostics/index.js";
import type { Comparison } from "../comparison.js";
import { formatHtml } from "../html/page.js";
import type { PageDetails } from "../html/page-data.js";
import { formatMarkdown } from "../markdown/comment.js";
import { formatJson } from "./json.js";
import { formatPatch } from "./patch.js";
import { formatStat } from "./stat.js";
import { formatText } from "./text.js";
import { formatWhy } from "./why.js";

export interface DiffStyle {
  readonly format?: "text" | "patch" | "json" | "markdown" | "html";
  /** The size of each change, without its content. */
  readonly stat?: boolean;
  /** As text, the comparisons' causes in place of their diffs. */
  readonly why?: boolean;
  /** For Markdown: the address of the page that has what a comment has no room for. */
  readonly pageUrl?: string;
  /** For HTML: the explanations and the matrix, from `review.pageDetails`. */
  readonly details?: PageDetails;
  readonly paint?: Paint;
}

/** A patch is bytes, as the files are. The other formats are text. */
export function formatDiff(comparisons: readonly Comparison[], style: DiffStyle = {}): string | Uint8Array {
  const { format = "text", stat = false, why, pageUrl, paint } = style;
  if (format === "html") return formatHtml(comparisons, style.details);
  if (format === "json") return formatJson(comparisons, stat);
  if (format === "markdown") return formatMarkdown(comparisons, stat, pageUrl);
  if (format === "text" && why) return formatWhy(comparisons, stat, paint);
  return format === "patch" ? formatPatch(comparisons) : (stat ? formatStat : formatText)(comparisons, paint);
}

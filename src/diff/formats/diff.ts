import type { Paint } from "../../diagnostics/index.js";
import type { Comparison } from "../comparison.js";
import { formatMarkdown } from "../markdown/comment.js";
import { formatJson } from "./json.js";
import { formatPatch } from "./patch.js";
import { formatStat } from "./stat.js";
import { formatText } from "./text.js";

export interface DiffStyle {
  readonly format?: "text" | "patch" | "json" | "markdown";
  /** The size of each change, without its content. */
  readonly stat?: boolean;
  readonly paint?: Paint;
}

/** A patch is bytes, as the files are. The other formats are text. */
export function formatDiff(comparisons: readonly Comparison[], style: DiffStyle = {}): string | Uint8Array {
  const { format = "text", stat = false, paint } = style;
  if (format === "json") return formatJson(comparisons, stat);
  if (format === "markdown") return formatMarkdown(comparisons, stat);
  return format === "patch" ? formatPatch(comparisons) : (stat ? formatStat : formatText)(comparisons, paint);
}

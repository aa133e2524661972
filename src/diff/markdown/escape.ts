import { visible } from "../visible.js";

// Users' text is only ever written as code, where neither GitHub nor GitLab makes mentions, references or links.

/** Text as a code span that is safe in a paragraph or in a table's cell. */
export function code(text: string): string {
  // Renderers disagree on whether `\\|` ends a cell, so a zero-width space parts a backslash from a pipe.
  const shown = visible(text).replaceAll("\\|", "\\\u200b|").replaceAll("|", "\\|") || " ";
  const ticks = "`".repeat(longestTickRun(shown) + 1);
  const pad = /^[` ]|[` ]$/.test(shown) ? " " : "";
  return ticks + pad + shown + pad + ticks;
}

/** The same for a `<summary>`, where HTML is read and Markdown is not. */
export function htmlCode(text: string): string {
  return `<code>${visible(text).replace(/[&<>"@`|[\]*\\]/g, (char) => `&#${char.charCodeAt(0)};`)}</code>`;
}

export function fenced(lines: readonly string[], language: string): string {
  const text = lines.join("\n");
  const fence = "`".repeat(Math.max(3, longestTickRun(text) + 1));
  return `${fence}${language}\n${text}\n${fence}`;
}

function longestTickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

export function folded(summary: string, body: string): string {
  return `<details><summary>${summary}</summary>\n\n${body}\n\n</details>`;
}

export function tableRow(cells: readonly string[]): string {
  return `| ${cells.join(" | ")} |`;
}

/** A table of rows that `tableRow` made. */
export function table(titles: readonly string[], rows: readonly string[]): string {
  return [tableRow(titles), tableRow(titles.map(() => "---")), ...rows].join("\n");
}

import type { Diagnostic } from "./error.js";
import type { Place } from "./source.js";

export type Style = "bold" | "dim" | "red" | "green" | "yellow" | "cyan";
/** Colours text on a terminal, and leaves it alone elsewhere. */
export type Paint = (style: Style, text: string) => string;
export const NO_PAINT: Paint = (_style, text) => text;

const EXCERPT_WIDTH = 160;
const MOST_NOTES = 10;

export function formatDiagnostic(diagnostic: Diagnostic, paint: Paint = NO_PAINT): string {
  const { severity, message, place, notes = [], hint, environments } = diagnostic;
  const label = paint(severity === "error" ? "red" : "yellow", `${severity}:`);
  const lines = [`${paint("bold", `${place ? address(place) : "agc"}:`)} ${label} ${printable(message)}`];
  if (place) lines.push(...excerpt(place, paint));
  for (const note of notes.slice(0, MOST_NOTES)) {
    lines.push(`  ${printable(note.message)}${note.place ? ` ${address(note.place)}` : ""}`);
    if (note.place) lines.push(...excerpt(note.place, paint));
  }
  if (notes.length > MOST_NOTES) lines.push(`  and ${notes.length - MOST_NOTES} more`);
  if (environments) lines.push(`  in ${environments.join(", ")}`);
  if (hint) lines.push(`  ${paint("cyan", "hint:")} ${printable(hint)}`);
  return `${lines.join("\n")}\n`;
}

function address({ file, line, column }: Place): string {
  return [printable(file), line, line && column].filter((part) => part !== undefined).join(":");
}

function excerpt({ line, column, text }: Place, paint: Paint): string[] {
  if (line === undefined || text === undefined) return [];
  const at = (column ?? 1) - 1;
  const from = Math.max(0, Math.min(at - EXCERPT_WIDTH / 2, text.length - EXCERPT_WIDTH));
  const shown = printable(text.slice(from, from + EXCERPT_WIDTH));
  const gutter = `${line}`.padStart(5);
  const lines = [`${paint("dim", `${gutter} |`)} ${shown}`];
  if (column === undefined) return lines;
  const lead = shown.slice(0, at - from).replace(/[^\t]/gu, " ");
  return [...lines, `${paint("dim", `${" ".repeat(gutter.length)} |`)} ${lead}${paint("red", "^")}`];
}

/** Users' text must not steer the terminal, nor start a line of its own, which a CI runner could take for a command. */
export function printable(text: string): string {
  return text.replace(/(?![\t\n])\p{Cc}/gu, "\ufffd").replaceAll("\n", "\n  | ");
}

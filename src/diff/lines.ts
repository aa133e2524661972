import { align, type Edit, type Span } from "./align.js";
import { decodeLine, visible } from "./visible.js";

/** Lines keep their line end and hold one character a byte, so text in any encoding passes through unchanged. */
export interface LineDiff {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly edits: readonly Edit[];
}

/** Edits that lie close together, with the lines around them. Each line starts with ` `, `-` or `+`. */
export interface Hunk extends Edit {
  readonly lines: readonly string[];
}

export interface LineCounts {
  readonly added: number;
  readonly removed: number;
}

const CONTEXT = 3;

export function diffLines(old: Uint8Array, fresh: Uint8Array): LineDiff {
  const [before, after] = [splitLines(old), splitLines(fresh)];
  return { before, after, edits: align(before, after) };
}

function splitLines(bytes: Uint8Array): string[] {
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

export function countLines(edits: readonly Edit[]): LineCounts {
  const total = (side: keyof Edit): number => edits.reduce((sum, edit) => sum + edit[side].end - edit[side].start, 0);
  return { added: total("after"), removed: total("before") };
}

/** The indexes of the lines that some edits remove (`before`) or add (`after`). */
export function changedLines(edits: readonly Edit[], side: keyof Edit): number[] {
  return edits.flatMap(({ [side]: { start, end } }) => Array.from({ length: end - start }, (_, at) => start + at));
}

/** The `-` and `+` lines of one edit. */
export function editLines({ before, after }: LineDiff, edit: Edit): string[] {
  return [...marked("-", before, edit.before), ...marked("+", after, edit.after)];
}

/** The hunks of all edits, or of the `shown` ones. Context stops short of an edit that is not shown. */
export function hunksOf(diff: LineDiff, shown?: ReadonlySet<Edit>): Hunk[] {
  const hunks: Hunk[] = [];
  const isShown = (edit: Edit): boolean => shown?.has(edit) ?? true;
  let start = { before: 0, after: 0 };
  let parts: string[][] = [];
  for (const [index, edit] of diff.edits.entries()) {
    if (!isShown(edit)) continue;
    const { before, after } = edit;
    if (parts.length === 0) {
      const lead = Math.min(CONTEXT, before.start - (diff.edits[index - 1]?.before.end ?? 0));
      start = { before: before.start - lead, after: after.start - lead };
      parts.push(marked(" ", diff.before, { start: start.before, end: before.start }));
    }
    const next = diff.edits[index + 1];
    const gap = (next?.before.start ?? diff.before.length) - before.end;
    const joinsNext = next !== undefined && isShown(next) && gap <= 2 * CONTEXT;
    const trail = joinsNext ? gap : Math.min(gap, CONTEXT);
    parts.push(editLines(diff, edit), marked(" ", diff.before, { start: before.end, end: before.end + trail }));
    if (joinsNext) continue;
    hunks.push({
      before: { start: start.before, end: before.end + trail },
      after: { start: start.after, end: after.end + trail },
      lines: parts.flat(),
    });
    parts = [];
  }
  return hunks;
}

function marked(mark: string, lines: readonly string[], { start, end }: Span): string[] {
  return lines.slice(start, end).map((line) => mark + line);
}

/** Hunks as the lines of a unified diff, without their line feeds. */
export function unifiedLines(hunks: readonly Hunk[]): string[] {
  return hunks.flatMap(({ before, after, lines }) => [
    `@@ -${range(before)} +${range(after)} @@`,
    ...lines.flatMap((line) => (line.endsWith("\n") ? line.slice(0, -1) : [line, "\\ No newline at end of file"])),
  ]);
}

function range({ start, end }: Span): string {
  if (start === end) return `${start},0`;
  return end - start === 1 ? `${end}` : `${start + 1},${end - start}`;
}

/** The lines of a unified diff, safe to show. A CRLF is spelled out only where line ends are mixed or changed. */
export function readableLines(hunks: readonly Hunk[]): string[] {
  const allCrlf = hunks.every(({ lines }) => lines.every((line) => line.endsWith("\r\n") || !/[\r\n]$/.test(line)));
  return unifiedLines(hunks).map((line) => visible(decodeLine(allCrlf ? line.replace(/\r$/, "") : line)));
}

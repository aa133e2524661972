import { align, type Edit, type Span } from "../../diff/align.js";
import { groupBy } from "../../diff/group.js";
import type { LineDiff } from "../../diff/lines.js";

/** What can be undone on its own: one stretch of lines, or the two of a move. */
export type LineEdit = readonly [Edit, ...Edit[]];

/** In a template, more lines than this in a row are one edit. In a data file, each key is one. */
const MOST_LINES_PARTED = 6;

/** Parts a file's diff into the edits that its author would count. */
export function lineEdits(diff: LineDiff, isData: boolean): LineEdit[] {
  const parts = diff.edits.flatMap((edit) =>
    isData || Math.max(size(edit.before), size(edit.after)) <= MOST_LINES_PARTED ? byKey(diff, edit, isData) : [edit],
  );
  return withMoves(diff, parts);
}

function size({ start, end }: Span): number {
  return end - start;
}

/** Lines that open alike, as `size: 1` and `size: 2` do, are one line that changed. */
function byKey(diff: LineDiff, { before, after }: Edit, isData: boolean): Edit[] {
  const keys = (lines: readonly string[], { start, end }: Span): string[] =>
    lines.slice(start, end).map((line) => line.replace(/[:=].*/s, ""));
  const parts: Edit[] = [];
  let [old, fresh] = [before.start, after.start];
  const take = (removed: number, added: number): void => {
    parts.push({ before: { start: old, end: old + removed }, after: { start: fresh, end: fresh + added } });
    [old, fresh] = [old + removed, fresh + added];
  };
  const blocks = (lines: readonly string[], start: number, length: number): number[] =>
    isData ? blockSizes(lines.slice(start, start + length)) : Array(length).fill(1);
  for (const gap of align(keys(diff.before, before), keys(diff.after, after))) {
    while (old < before.start + gap.before.start) take(1, 1);
    const [gone, come] = [blocks(diff.before, old, size(gap.before)), blocks(diff.after, fresh, size(gap.after))];
    if (gone.length === come.length)
      for (const [index, removed] of gone.entries()) take(removed, come[index] as number);
    else {
      for (const removed of gone) take(removed, 0);
      for (const added of come) take(0, added);
    }
  }
  while (old < before.end) take(1, 1);
  return parts.filter((part) => textOf(diff.before, part.before) !== textOf(diff.after, part.after));
}

/** A key and the lines below it stay together, for without it they would belong to the key before. */
function blockSizes(lines: readonly string[]): number[] {
  const starts: number[] = [];
  let block = { start: 0, depth: Infinity };
  for (const [index, line] of lines.entries()) {
    const depth = /^\s*(?:#|$)/.test(line) ? undefined : line.search(/\S/) + (/^\s*-\s/.test(line) ? 1 : 0);
    if (depth === undefined || depth <= block.depth) starts.push(index);
    // The comments and blank lines on the way here are inside the block too.
    else starts.length = starts.lastIndexOf(block.start) + 1;
    if (depth !== undefined && depth <= block.depth) block = { start: index, depth };
  }
  return starts.map((start, at) => (starts[at + 1] ?? lines.length) - start);
}

function textOf(lines: readonly string[], { start, end }: Span): string {
  return lines.slice(start, end).join("");
}

/** Lines that were removed here and added there are one edit, as either half alone has an effect that the move has not. */
function withMoves(diff: LineDiff, parts: readonly Edit[]): LineEdit[] {
  const removals = groupBy(
    parts.filter(({ after }) => size(after) === 0),
    ({ before }) => textOf(diff.before, before),
  );
  const origins = new Map(
    parts.map((part) => [
      part,
      size(part.before) === 0 ? removals.get(textOf(diff.after, part.after))?.pop() : undefined,
    ]),
  );
  const moved = new Set(origins.values());
  return [...origins].filter(([part]) => !moved.has(part)).map(([part, origin]) => (origin ? [part, origin] : [part]));
}

/** The old lines with these edits made, as bytes. */
export function applyEdits({ before, after }: LineDiff, edits: readonly LineEdit[]): Uint8Array {
  const inOrder = edits.flat().sort((a, b) => a.before.start - b.before.start || a.after.start - b.after.start);
  const texts: string[] = [];
  let at = 0;
  for (const edit of inOrder) {
    texts.push(textOf(before, { start: at, end: edit.before.start }), textOf(after, edit.after));
    at = edit.before.end;
  }
  const filled = [...texts, textOf(before, { start: at, end: before.length })].filter((text) => text !== "");
  // What was a last line without a line break may be the last no more.
  const ended = filled.map((text, index) => (index === filled.length - 1 || text.endsWith("\n") ? text : `${text}\n`));
  return Buffer.from(ended.join(""), "latin1");
}

import type { Edit, Span } from "../align.js";
import type { LineDiff } from "../lines.js";
import { decodeLine, visible } from "../visible.js";
import type { Block, Marked } from "./model.js";
import type { Table } from "./table.js";
import { markWords } from "./words.js";

/** So many unchanged lines on each side of a change can be unfolded. */
const CONTEXT = 60;

export function blocksOf(diff: LineDiff, texts: Table<Marked>): Block[] {
  const read = reader(diff);
  const same = (span: Span): Block[] => {
    const lines = read("after", span).map((line) => texts.indexOf([line]));
    return lines.length > 0 ? [{ kind: "same", lines }] : [];
  };
  const unchanged = (start: number, end: number, above?: Edit, below?: Edit): Block[] => {
    const reach = (edit?: Edit): number => (edit ? CONTEXT : 0);
    const far = end - start - reach(above) - reach(below);
    if (far <= 0) return same({ start, end });
    const [top, bottom] = [same({ start, end: start + reach(above) }), same({ start: end - reach(below), end })];
    return [...top, { kind: "far", length: far }, ...bottom];
  };
  const changed = (edit: Edit): Block => {
    const [before, after] = [read("before", edit.before), read("after", edit.after)];
    const pairs = before.slice(0, after.length).map((line, index) => markWords(line, after[index] as string));
    const stored = (lines: string[], side: 0 | 1): number[] =>
      lines.map((line, index) => texts.indexOf(pairs[index]?.[side] ?? [line]));
    return { kind: "edit", before: stored(before, 0), after: stored(after, 1) };
  };
  const { edits } = diff;
  return [...edits, undefined].flatMap((edit, index) => {
    const above = edits[index - 1];
    const lead = unchanged(above?.after.end ?? 0, edit?.after.start ?? diff.after.length, above, edit);
    return edit ? [...lead, changed(edit)] : lead;
  });
}

/** Lines as text that is safe to show. How they end is spelled out only where that is mixed or has changed. */
function reader(diff: LineDiff): (side: keyof Edit, span: Span) => string[] {
  const allCrlf = [diff.before, diff.after].every((lines) => lines.every((line) => !/(?<!\r)\n$/.test(line)));
  const [oldEnds, newEnds] = [diff.before, diff.after].map((lines) => lines.at(-1)?.endsWith("\n"));
  const unended = oldEnds || newEnds ? " (no line break)" : "";
  const text = (line: string): string =>
    visible(decodeLine(line.replace(allCrlf ? /\r\n$/ : /\n$/, ""))) + (line.endsWith("\n") ? "" : unended);
  return (side, { start, end }) => diff[side].slice(start, end).map(text);
}

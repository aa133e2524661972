import { createHash } from "node:crypto";
import { compareText } from "../data/index.js";
import type { Edit, Span } from "./align.js";
import { bytesOf, type Comparison, type FileChange } from "./comparison.js";
import { describeChange, type ValueChange } from "./data/changes.js";
import { remarks } from "./formats/words.js";
import { groupsOf, takingTurns } from "./group.js";
import { countLines, editLines } from "./lines.js";

/** A longer run of replaced lines is a rewrite, which reads better whole. */
const MOST_LINES_PARTED = 8;

/** What changed in one file in just these builds. Line numbers and context are those of the first of them. */
export interface SharedChange {
  readonly file: FileChange;
  readonly comparisons: readonly Comparison[];
  readonly edits: readonly Edit[];
  readonly values: readonly ValueChange[];
  readonly remarks: readonly string[];
  /** The same for equal changes, in whichever file. */
  readonly text: string;
  readonly occurrences: readonly Occurrence[];
}

/** A shared change as it is in one build. */
export interface Occurrence {
  readonly comparison: Comparison;
  readonly file: FileChange;
  readonly edits: readonly Edit[];
}

/** The least that builds can have in common: one edit, one value, or what is remarked of a file. */
interface Piece {
  readonly text: string;
  readonly edit?: Edit;
  readonly value?: ValueChange;
  readonly remarks?: readonly string[];
}

/**
 * Splits each file's changes by the builds that share them, so that none is listed twice. The widest come first, and
 * those that only repeat another file's come last.
 */
export function sharedChanges(all: readonly Comparison[]): SharedChange[] {
  const pieces = all.flatMap((comparison, build) =>
    comparison.changes
      .map((file) => (all.length > 1 ? lineByLine(file) : file))
      .flatMap((file) => numbered(piecesOf(file)).map((piece) => ({ ...piece, file, comparison, build }))),
  );
  const same = groupsOf(pieces, ({ file, text }) => `${file.path}\0${file.status}\0${text}`);
  const widestFirst = groupsOf(same, (copies) => `${copies[0].file.path}\0${copies.map(({ build }) => build)}`)
    .map((group) => ({
      text: group.map(([{ text }]) => text).join(),
      file: group[0][0].file,
      comparisons: group[0].map(({ comparison }) => comparison),
      edits: group.flatMap(([{ edit }]) => edit ?? []),
      occurrences: group[0].map(({ comparison, file }, at) => ({
        comparison,
        file,
        edits: group.flatMap((copies) => copies[at]?.edit ?? []),
      })),
      values: group.flatMap(([{ value }]) => value ?? []),
      remarks: group.flatMap(([{ remarks }]) => remarks ?? []),
    }))
    .sort((a, b) => b.comparisons.length - a.comparisons.length || compareText(a.file.path, b.file.path));
  return takingTurns(widestFirst, ({ text }) => text).map(({ item }) => item);
}

/** Parts neighbouring lines that were each replaced by one, since builds may share one of them and not the next. */
function lineByLine(file: FileChange): FileChange {
  if (!file.lines) return file;
  const line = ({ start }: Span, offset: number): Span => ({ start: start + offset, end: start + offset + 1 });
  const edits = file.lines.edits.flatMap((edit) => {
    const { added, removed } = countLines([edit]);
    if (added !== removed || added > MOST_LINES_PARTED) return [edit];
    return Array.from({ length: added }, (_, at) => ({ before: line(edit.before, at), after: line(edit.after, at) }));
  });
  return { ...file, lines: { ...file.lines, edits } };
}

function piecesOf(file: FileChange): Piece[] {
  const { lines, values, status } = file;
  const said = remarks(file);
  const whole = (): Piece => {
    const digests = [file.before, file.after].map((side) => createHash("sha256").update(bytesOf(side)).digest("hex"));
    return { text: `${said} ${digests}`, remarks: said, edit: lines?.edits[0] };
  };
  if (!lines || status !== "changed") return [whole()];
  const content = values
    ? values.map((value) => ({ text: describeChange(value).join("\n"), value }))
    : lines.edits.map((edit) => ({ text: editLines(lines, edit).join(""), edit }));
  return said.length > 0 ? [{ text: `${said}`, remarks: said }, ...content] : content;
}

/** An edit that a file has twice is two pieces. */
function numbered(pieces: Piece[]): Piece[] {
  const seen = new Map<string, number>();
  return pieces.map((piece) => {
    const turn = seen.get(piece.text) ?? 0;
    seen.set(piece.text, turn + 1);
    return { ...piece, text: `${turn} ${piece.text}` };
  });
}

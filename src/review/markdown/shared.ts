import { createHash } from "node:crypto";
import { compareText } from "../../data/index.js";
import type { Edit } from "../align.js";
import { bytesOf, type Comparison, type FileChange } from "../comparison.js";
import { describeChange, type ValueChange } from "../data/changes.js";
import { remarks } from "../formats/words.js";
import { groupsOf } from "../group.js";
import { editLines } from "../lines.js";

/** What changed in one file in just these builds. Line numbers and context are those of the first of them. */
export interface SharedChange {
  readonly file: FileChange;
  readonly comparisons: readonly Comparison[];
  readonly edits: readonly Edit[];
  readonly values: readonly ValueChange[];
  readonly remarks: readonly string[];
}

/** The least that builds can have in common: one edit, one value, or what is remarked of a file. */
interface Piece {
  readonly text: string;
  readonly edit?: Edit;
  readonly value?: ValueChange;
  readonly remarks?: readonly string[];
}

/** Splits each file's changes by the builds that share them, so that none is listed twice. The widest come first. */
export function sharedChanges(all: readonly Comparison[]): SharedChange[] {
  const pieces = all.flatMap((comparison, build) =>
    comparison.changes.flatMap((file) =>
      numbered(piecesOf(file)).map((piece) => ({ ...piece, file, comparison, build })),
    ),
  );
  const same = groupsOf(pieces, ({ file, text }) => `${file.path}\0${file.status}\0${text}`);
  return groupsOf(same, (copies) => `${copies[0].file.path}\0${copies.map(({ build }) => build)}`)
    .map((group) => ({
      file: group[0][0].file,
      comparisons: group[0].map(({ comparison }) => comparison),
      edits: group.flatMap(([{ edit }]) => edit ?? []),
      values: group.flatMap(([{ value }]) => value ?? []),
      remarks: group.flatMap(([{ remarks }]) => remarks ?? []),
    }))
    .sort((a, b) => b.comparisons.length - a.comparisons.length || compareText(a.file.path, b.file.path));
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
    ? values.map((value) => ({ text: describeChange(value), value }))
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

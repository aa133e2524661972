import { count } from "../../diagnostics/index.js";
import { bytesOf, type Comparison } from "../comparison.js";
import { describeChange } from "../data/changes.js";
import { distinct } from "../group.js";
import { countLines, hunksOf, readableLines } from "../lines.js";
import { type SharedChange, sharedChanges } from "../shared.js";
import { visible } from "../visible.js";
import { code, fenced, folded, htmlCode } from "./escape.js";
import { clip, few, leading, sizeOf } from "./fit.js";
import { scope } from "./scope.js";

/** A diff is cut to no less than this. Rather than cut further, the last ones are left out whole. */
const LEAST_ROOM = 2500;
const LINE_WIDTH = 300;
/** For the tags and note of a diff that is cut, and two fences that can each be as long as a line. */
const ROOM_FOR_FRAME = 2 * LINE_WIDTH + 200;
const ROOM_FOR_NOTICE = 3000;

interface Fold {
  readonly path: string;
  readonly summary: string;
  readonly language: string;
  readonly lines: readonly string[];
  /** Of its Markdown, uncut. */
  readonly size: number;
}

/** A folded diff for each file, within `room` in all. The largest are cut first, and `rest` then says where to look. */
export function filesSection(all: readonly Comparison[], room: number, rest: string): string[] {
  const folds = sharedChanges(all).map((change) => foldOf(change, all));
  if (folds.length === 0) return [];
  const { kept, most } = share(folds, room - ROOM_FOR_NOTICE - sizeOf(rest));
  const shown = folds.slice(0, kept).map((fold) => within(fold, Math.max(most, leastRoom(fold)), rest));
  return ["#### Files", ...shown, ...notice(folds.slice(kept), rest)];
}

function foldOf(change: SharedChange, all: readonly Comparison[]): Fold {
  const { file, edits, values } = change;
  const { added, removed } = countLines(edits);
  const facts = [
    htmlCode(clip(file.path, 200, file.path.length)),
    ...change.remarks,
    ...(edits.length > 0 ? [`+${added} −${removed}`] : []),
    ...(values.length > 0 ? [count(values.length, "value")] : []),
    ...(all.length > 1 ? [scope(change.comparisons, all, htmlCode)] : []),
  ];
  const fold = { path: file.path, summary: facts.join(" · "), ...bodyOf(change) };
  return { ...fold, size: sizeOf(whole(fold)) + 2 };
}

function bodyOf({ file, edits, values, remarks }: SharedChange): Pick<Fold, "language" | "lines"> {
  if (values.length > 0) return { language: "text", lines: values.flatMap(describeChange).map(visible) };
  if (file.lines && edits.length > 0) {
    return { language: "diff", lines: readableLines(hunksOf(file.lines, new Set(edits))) };
  }
  const sizes = file.lines ? [] : [`${bytesOf(file.before).length} -> ${count(bytesOf(file.after).length, "byte")}`];
  return { language: "text", lines: [[...remarks, ...sizes].join(", ")] };
}

/** How many folds are kept, and the most room that one of them may take. */
function share(folds: readonly Fold[], room: number): { kept: number; most: number } {
  let least = 0;
  const firstOver = folds.findIndex((fold) => {
    least += Math.min(fold.size, leastRoom(fold));
    return least > room;
  });
  const kept = folds.slice(0, firstOver < 0 ? folds.length : firstOver);
  const need = (most: number) =>
    kept.reduce((sum, fold) => sum + Math.min(fold.size, Math.max(most, leastRoom(fold))), 0);
  let most = room;
  while (most > 0 && need(most) > room) most = Math.floor(most * 0.95);
  return { kept: kept.length, most };
}

function leastRoom({ summary }: Fold): number {
  return sizeOf(summary) + LEAST_ROOM;
}

function whole({ summary, lines, language }: Omit<Fold, "size">): string {
  return folded(summary, fenced(lines, language));
}

function within(fold: Fold, room: number, rest: string): string {
  if (fold.size <= room) return whole(fold);
  const clipped = fold.lines.map((line) => clip(line, LINE_WIDTH));
  const lines = leading(clipped, room - sizeOf(fold.summary) - sizeOf(rest) - ROOM_FOR_FRAME);
  const long = lines.filter((line, index) => line !== fold.lines[index]).length;
  const omitted = [
    ...(lines.length < clipped.length ? [count(clipped.length - lines.length, "more line")] : []),
    ...(long > 0 ? [`the end of ${count(long, "long line")}`] : []),
  ];
  const note = `Left out: ${omitted.join(", and ")}. ${rest}`;
  return folded(`${fold.summary} · cut short`, `${fenced(lines, fold.language)}\n\n${note}`);
}

function notice(folds: readonly Fold[], rest: string): string[] {
  if (folds.length === 0) return [];
  const paths = distinct(folds.map(({ path }) => path));
  const names = [20, 5, 1].map((most) => few(paths, most, code)).find((text) => sizeOf(text) < ROOM_FOR_NOTICE - 200);
  return [`**Left out to fit a comment:** ${count(folds.length, "diff")}, of ${names}. ${rest}`];
}

import { align, type Edit } from "../align.js";
import type { Marked } from "./model.js";

/** With less than this share in common, two lines read better unmarked. */
const LEAST_IN_COMMON = 0.25;
/** A version or an address, such as `2.1.0`, is one word. */
const WORD = /[\p{L}\p{M}\p{N}]+(?:(?<=\d)\.\d+)*|\s+|./gsu;

/** Two texts, each with the words marked that the other lacks. */
export function markWords(before: string, after: string): [Marked, Marked] {
  const words = (text: string): string[] => text.match(WORD) ?? [];
  const sides = { before: words(before), after: words(after) };
  const edits = align(sides.before, sides.after);
  const marked = (side: keyof Edit): string[] => {
    const cuts = [0, ...edits.flatMap(({ [side]: { start, end } }) => [start, end])];
    return cuts.map((cut, index) => sides[side].slice(cut, cuts[index + 1]).join(""));
  };
  const [old, fresh] = [marked("before"), marked("after")];
  const common = old.reduce((sum, text, index) => sum + (index % 2 === 0 ? text.length : 0), 0);
  return common < LEAST_IN_COMMON * Math.min(before.length, after.length) || common === 0
    ? [[before], [after]]
    : [old, fresh];
}

import { fail } from "../../diagnostics/index.js";
import { checkTextLength } from "./arguments.js";

/** What Python counts as white space, for a character class. JavaScript's `\s` differs in six characters. */
export const SPACE = "\\t-\\r\\x1c-\\x20\\x85\\xa0\\u1680\\u2000-\\u200a\\u2028\\u2029\\u202f\\u205f\\u3000";
/** Python's `\w`, for a character class. */
export const WORD = "\\p{L}\\p{N}_";

const SURROGATE = /[\ud800-\udfff]/;
const ONE_SPACE = new RegExp(`[${SPACE}]`);
// biome-ignore lint/suspicious/noControlCharactersInRegex: Python ends a line at each of these
const LINE_END = /\r\n|[\n-\r\x1c-\x1e\x85\u2028\u2029]/g;

/** Text that can be measured and indexed by code point. Most text already can. */
export function characters(text: string): string | string[] {
  return SURROGATE.test(text) ? Array.from(text) : text;
}

export function textLength(text: string): number {
  return characters(text).length;
}

export function sliceText(text: string, start: number, end?: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

export function repeat(text: string, times: number): string {
  if (times <= 0 || text === "") return "";
  checkTextLength(text.length * times);
  return text.repeat(times);
}

export function joinTexts(texts: readonly string[], separator: string): string {
  checkTextLength(texts.reduce((length, text) => length + text.length + separator.length, 0));
  return texts.join(separator);
}

/** `<` keeps the text to the left, `>` to the right, and `^` in the middle, with any odd fill after it. */
export function align(text: string, side: string, width: number, fill = " "): string {
  if (width <= 0) return text;
  const room = width - textLength(text);
  const before = side === "<" ? 0 : side === ">" ? room : Math.floor(room / 2);
  return repeat(fill, before) + text + repeat(fill, room - before);
}

/** Python's `str.center`, which puts an odd fill first when the width is odd. */
export function center(text: string, width: number, fill = " "): string {
  const room = width - textLength(text);
  return align(repeat(fill, Math.floor(room / 2) + (room & width & 1)) + text, "<", width, fill);
}

export function isSpace(character: string): boolean {
  const code = character.charCodeAt(0);
  return !(code > 0x20 && code < 0x7f) && ONE_SPACE.test(character);
}

/** Takes white space, or any of `unwanted`, off the ends. */
export function strip(text: string, ends: "start" | "end" | "both" = "both", unwanted?: string): string {
  const all = unwanted === undefined ? text : characters(text);
  const goes = unwanted === undefined ? isSpace : (character: string) => unwanted.includes(character);
  let start = 0;
  let end = all.length;
  if (ends !== "end") while (start < end && goes(all[start] as string)) start++;
  if (ends !== "start") while (end > start && goes(all[end - 1] as string)) end--;
  return typeof all === "string" ? all.slice(start, end) : all.slice(start, end).join("");
}

export function splitLines(text: string, keepEnds = false): string[] {
  const lines = keepEnds ? linesWithEnds(text) : text.split(LINE_END);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

function linesWithEnds(text: string): string[] {
  const starts = [0, ...Array.from(text.matchAll(LINE_END), (end) => end.index + end[0].length)];
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

/** Replaces the first `count` occurrences, or all if it is negative. */
export function replace(text: string, old: string, replacement: string, count = -1): string {
  const parts = old === "" ? ["", ...text, ""] : text.split(old);
  if (count < 0 || count >= parts.length - 1) return joinTexts(parts, replacement);
  return joinTexts(parts.slice(0, count + 1), replacement) + old + parts.slice(count + 1).join(old);
}

const WORDS = new RegExp(`[^${SPACE}]+`, "g");

/** The runs between white space. After `most` of them the rest stays in one piece; a negative `most` is no limit. */
export function words(text: string, most = -1): string[] {
  const found = [...text.matchAll(WORDS)];
  const rest = found[most];
  const all = found.map(([word]) => word);
  return rest ? [...all.slice(0, most), text.slice(rest.index)] : all;
}

/** Python's `str.split`: at white space if there is no separator. */
export function split(text: string, separator: string | undefined, most = -1): string[] {
  if (separator === undefined) return words(text, most);
  if (separator === "") fail("the separator cannot be empty", { hint: "use `| list` to get each character" });
  const parts = text.split(separator);
  return most < 0 || most >= parts.length ? parts : [...parts.slice(0, most), parts.slice(most).join(separator)];
}

export function reverseText(text: string): string {
  return [...text].reverse().join("");
}

import { fail } from "../../diagnostics/index.js";
import { strip, WORD } from "./strings.js";

export interface Wrapping {
  readonly width: number;
  readonly breakLongWords: boolean;
  readonly breakOnHyphens: boolean;
}

const BLANK = "[\\t-\\r ]";
const LETTER = "[\\p{L}\\p{Nl}\\p{No}_]";
const BEFORE_DASH = `(?<=[${WORD}!"'&.,?])`;
const DASH = `-{2,}(?=[${WORD}])`;
const AFTER_HYPHEN = `(?<=${LETTER}-?${LETTER}-)(?=${LETTER}-?${LETTER})`;
const WORD_END = `(?:${AFTER_HYPHEN}|(?=${BLANK}|$)|${BEFORE_DASH}(?=${DASH}))`;

/** The lines that Python's `textwrap` makes of one paragraph. */
export function wrap(paragraph: string, wrapping: Wrapping): string[] {
  if (wrapping.width <= 0) fail("`width` must be above zero");
  const word = wrapping.breakOnHyphens ? `${BEFORE_DASH}${DASH}|.+?${WORD_END}` : `.+?(?=${BLANK}|$)`;
  const chunks = paragraph.match(new RegExp(`${BLANK}+|${word}`, "gsu")) ?? [];
  const waiting = chunks.map((chunk) => [...chunk]).reverse();
  const lines: string[] = [];
  while (waiting.length > 0) {
    if (lines.length > 0 && isBlank(waiting.at(-1))) waiting.pop();
    const line = takeLine(waiting, wrapping);
    if (isBlank(line.at(-1))) line.pop();
    if (line.length > 0) lines.push(line.flat().join(""));
  }
  return lines;
}

function isBlank(chunk: string[] | undefined): boolean {
  return chunk !== undefined && strip(chunk.join("")) === "";
}

function takeLine(waiting: string[][], { width, breakLongWords, breakOnHyphens }: Wrapping): string[][] {
  const line: string[][] = [];
  let room = width;
  let next = waiting.at(-1);
  for (; next && next.length <= room; next = waiting.at(-1)) {
    line.push(next);
    room -= next.length;
    waiting.pop();
  }
  if (!next || next.length <= width) return line;
  if (breakLongWords) line.push(next.splice(0, breakOnHyphens ? lastBreak(next.slice(0, room)) : room));
  else if (line.length === 0) line.push(waiting.pop() as string[]);
  return line;
}

/** How much of the start of a long word to keep: up to its last hyphen, if something stands before that. */
function lastBreak(start: string[]): number {
  const hyphen = start.lastIndexOf("-");
  return hyphen > 0 && start.slice(0, hyphen).some((character) => character !== "-") ? hyphen + 1 : start.length;
}

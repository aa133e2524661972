// An environment's record is a file of lines, each a digest and then the text that it is of. The first line is a whole
// record. Each later one replaces some steps, and counts only after the very line that its writer had read last.
//
// A line's text is pieces of JSON with tabs between them: the head, the steps, and the questions, whose pieces start with
// `?`. Those are the same in most environments, and so seldom have to be parsed.

import { digestOf } from "../store/index.js";
import type { BuildRecord, StepRecord } from "./record.js";

/** With `follows`, it has only the steps that are new since the line of that digest. */
export interface Line extends BuildRecord {
  readonly follows?: string | undefined;
}

export interface Stored {
  readonly record: BuildRecord;
  /** The digest of its last line. There is none if the file had better be written afresh: it is long, or damaged. */
  readonly end: string | undefined;
  questionsOf(answers: string): readonly string[] | undefined;
}

const DIGEST_LENGTH = 64;
const [TAB, LINE_END, QUESTIONS] = [0x09, 0x0a, 0x3f];
const MOST_GROWTH = 1.25;
/** V8 gives a text of over 128 KB memory of its own, which takes longer to get than the text does to parse. */
const IN_A_PIECE = 100;

export function formatLine({ steps, ...head }: Line, questionsOf: (answers: string) => readonly string[]): string {
  const [first, ...others] = Object.values(steps).map(({ answers }): Entry => [answers, questionsOf(answers)]);
  // The first step asks about its own conf, so its questions are read in every environment.
  const questions = [...piecesOf(first ? [first] : []), ...piecesOf(others)].map((piece) => `?${piece}`);
  const text = [JSON.stringify(head), ...piecesOf(Object.entries(steps)), ...questions].join("\t");
  return `${digestOf(text)}${text}\n`;
}

type Entry<Item = unknown> = readonly [key: string, value: Item];

function piecesOf(entries: readonly Entry[]): string[] {
  return Array.from({ length: Math.ceil(entries.length / IN_A_PIECE) }, (_, index) =>
    JSON.stringify(entries.slice(index * IN_A_PIECE, (index + 1) * IN_A_PIECE)),
  );
}

function readPiece<Item>(piece: Buffer, take: (key: string, value: Item) => unknown): void {
  for (const entry of JSON.parse(piece.toString()) as Entry<Item>[]) take(entry[0], entry[1]);
}

export function parseRecord(bytes: Buffer): Stored | undefined {
  let head: Omit<Line, "steps"> | undefined;
  const steps: Record<string, StepRecord> = {};
  const questions: Buffer[] = [];
  let last: string | undefined;
  let start = 0;
  for (let end = bytes.indexOf(LINE_END); end >= 0; end = bytes.indexOf(LINE_END, start)) {
    const text = bytes.subarray(start + DIGEST_LENGTH, end);
    const digest = digestOf(text);
    if (bytes.toString("latin1", start, start + DIGEST_LENGTH) !== digest) break;
    const [first, ...pieces] = splitAtTabs(text);
    const own: Omit<Line, "steps"> = JSON.parse(String(first));
    if (own.follows !== last) break;
    head ??= own;
    for (const piece of pieces) {
      if (piece[0] === QUESTIONS) questions.push(piece.subarray(1));
      else readPiece<StepRecord>(piece, (name, step) => Reflect.set(steps, name, step));
    }
    last = digest;
    start = end + 1;
  }
  const mayGrow = start === bytes.length && start <= (bytes.indexOf(LINE_END) + 1) * MOST_GROWTH;
  return head && { record: { ...head, steps }, end: mayGrow ? last : undefined, questionsOf: finderIn(questions) };
}

function splitAtTabs(text: Buffer): Buffer[] {
  const pieces: Buffer[] = [];
  let start = 0;
  for (let end = text.indexOf(TAB); end >= 0; end = text.indexOf(TAB, start)) {
    pieces.push(text.subarray(start, end));
    start = end + 1;
  }
  return [...pieces, text.subarray(start)];
}

/** It parses the pieces only as far as it must, the shortest first. */
function finderIn(pieces: readonly Buffer[]): Stored["questionsOf"] {
  const unread = pieces.toSorted((a, b) => b.length - a.length);
  const found = new Map<string, readonly string[]>();
  return (answers) => {
    while (!found.has(answers) && unread.length > 0)
      readPiece<string[]>(unread.pop() as Buffer, (key, asked) => found.set(key, asked));
    return found.get(answers);
  };
}

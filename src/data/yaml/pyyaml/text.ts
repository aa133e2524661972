import { hexEscape } from "../../print.js";
import { mayBeMisread } from "../../scalars.js";
import { isTypedInYaml11 } from "../scalars-1.1.js";
import type { Page } from "./page.js";

export interface TextOptions {
  /** Otherwise everything outside ASCII is escaped. */
  readonly allowUnicode?: boolean;
  /** Write as PyYAML's safe dumper in C does, which Ansible uses. It folds and escapes a little differently. */
  readonly libyaml?: boolean;
  /** Keep the spelling of keys, use no anchors, and quote whatever a reader of YAML 1.1 or 1.2 would misread. */
  readonly asWritten?: boolean;
}

/** Where a scalar stands. */
export interface Spot {
  /** The column of any further lines. A key has none, since it must stay on one. */
  readonly indent: number | undefined;
  readonly inFlow: boolean;
}

export const LINE_BREAK = /[\n\x85\u2028\u2029]/;
const NOT_PLAIN = /^[ #,[\]{}&*!|>'"%@`]|^[-?](?: |$)|^---|^\.\.\.|:(?: |$)| #| $/;
const NOT_PLAIN_IN_FLOW = /[,?:[\]{}]/;
const SPACE_BY_BREAK = / [\n\x85\u2028\u2029]|[\n\x85\u2028\u2029] /;
const NOT_ASCII = /[^\n -~]/;
const UNPRINTABLE = /[^\n -~\x85\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd\u{10000}-\u{10fffe}]/u;
const UNPRINTABLE_IN_C = /[^\n -~\xa0-\ud7ff\ue000-\ufefe\uff00-\ufffd]/u;
const ESCAPES: Readonly<Record<string, string>> = {
  "\0": "0",
  "\x07": "a",
  "\b": "b",
  "\t": "t",
  "\n": "n",
  "\v": "v",
  "\f": "f",
  "\r": "r",
  "\x1b": "e",
  '"': '"',
  "\\": "\\",
  "\x85": "N",
  "\xa0": "_",
  "\u2028": "L",
  "\u2029": "P",
};

/** Writes text in the style that PyYAML would choose for it, and tells whether that was without quotes. */
export function writeText(page: Page, text: string, spot: Spot, options: TextOptions): boolean {
  if (needsEscapes(text, options)) {
    const pieces = Array.from(text, (character) => escaped(character, options));
    page.word('"');
    (options.libyaml ? foldAtSpaces : foldWithBackslashes)(page, pieces, spot.indent);
    page.put('"');
    return false;
  }
  const typed = isTypedInYaml11(text) || (options.asWritten && mayBeMisread(text));
  const plain = !(
    typed ||
    NOT_PLAIN.test(text) ||
    LINE_BREAK.test(text) ||
    (spot.inFlow && NOT_PLAIN_IN_FLOW.test(text))
  );
  page.word(plain ? "" : "'");
  fold(page, plain ? text : text.replaceAll("'", "''"), spot.indent);
  if (!plain) page.put("'");
  return plain;
}

function needsEscapes(text: string, { allowUnicode, libyaml, asWritten }: TextOptions): boolean {
  const unprintable = allowUnicode ? (libyaml ? UNPRINTABLE_IN_C : UNPRINTABLE) : NOT_ASCII;
  // YAML 1.1 takes these three for line breaks, and YAML 1.2 does not.
  return unprintable.test(text) || SPACE_BY_BREAK.test(text) || (asWritten === true && /[\x85\u2028\u2029]/.test(text));
}

function escaped(character: string, { allowUnicode }: TextOptions): string {
  const printable = !(allowUnicode ? UNPRINTABLE_IN_C : NOT_ASCII).test(character);
  if (printable && !LINE_BREAK.test(character) && character !== '"' && character !== "\\") return character;
  const code = hexEscape(character);
  return `\\${ESCAPES[character] ?? code.charAt(1) + code.slice(2).toUpperCase()}`;
}

/** Plain or single-quoted text. A full line ends at a lone space, and a newline is written as an empty line. */
function fold(page: Page, text: string, indent: number | undefined): void {
  for (const { 0: run, index } of text.matchAll(/ +|[\n\x85\u2028\u2029]+|[^ \n\x85\u2028\u2029]+/g)) {
    if (indent === undefined) page.put(run);
    else if (LINE_BREAK.test(run)) {
      for (const character of run.startsWith("\n") ? `\n${run}` : run) page.lineBreak(character);
      page.moveTo(indent);
    } else if (run === " " && page.isFull && index > 0 && index < text.length - 1) page.moveTo(indent);
    else page.put(run);
  }
}

/** Python's emitter ends a full line with a backslash, before a space or after an escape. */
function foldWithBackslashes(page: Page, pieces: string[], indent: number | undefined): void {
  const foldIfFull = (next: number, spare: number): void => {
    if (indent === undefined || page.column - spare <= page.width) return;
    page.put("\\");
    page.moveTo(indent);
    if (pieces[next] === " ") page.put("\\");
  };
  pieces.forEach((piece, index) => {
    const inside = index > 0 && index < pieces.length - 1;
    const isEscape = piece.startsWith("\\");
    if (inside && !isEscape && (piece === " " || pieces[index - 1]?.startsWith("\\"))) foldIfFull(index, 0);
    page.put(piece);
    if (inside && isEscape) foldIfFull(index + 1, 1);
  });
}

/** The emitter in C ends a full line only in place of a space. */
function foldAtSpaces(page: Page, pieces: string[], indent: number | undefined): void {
  pieces.forEach((piece, index) => {
    const firstSpace = piece === " " && pieces[index - 1] !== " " && index > 0 && index < pieces.length - 1;
    if (indent !== undefined && firstSpace && page.isFull) {
      page.moveTo(indent);
      if (pieces[index + 1] === " ") page.put("\\");
    } else page.put(piece);
  });
}

import { Float, hexEscape, integer, type Rules } from "../../data/index.js";
import { failAt, type Site } from "../site.js";
import type { Token } from "./tokens.js";

const ESCAPE = /\\(?:x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-7]{1,3}|\r\n|.)/gsu;
const SHORT_ESCAPES: Record<string, string> = {
  "\n": "",
  "\r": "",
  "\r\n": "",
  "\\": "\\",
  "'": "'",
  '"': '"',
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};
/** Python refuses longer ones too, as reading them takes quadratic time. */
const MOST_DIGITS = 4300;

export function numberValue({ type, value }: Token, site: Site): number | bigint | Float {
  const digits = value.replaceAll("_", "");
  if (type === "float") return new Float(Number(digits));
  if (digits.length > MOST_DIGITS) failAt(site, `this is over the limit of ${MOST_DIGITS} digits in a number`);
  return digits.length < 15 ? Number(digits) : integer(BigInt(digits));
}

/** A template's own text, with the line ends that the rules ask for. */
export function withLineEnds(text: string, { keepLineEnds, newlineSequence }: Rules): string {
  if (newlineSequence !== undefined) return text.replace(/\r\n?|\n/g, newlineSequence);
  return keepLineEnds || !text.includes("\r") ? text : text.replace(/\r\n?/g, "\n");
}

/** The text of a quoted string, with Python's escapes. */
export function stringValue({ value }: Token, site: Site, rules: Rules): string {
  return unescapeText(withLineEnds(value.slice(1, -1), rules), (code) => {
    if (code === "N") failAt(site, "`\\N{…}` is not supported", "write the character itself, or its `\\u` code");
    // Jinja2 writes what is not ASCII as an escape first, and so doubles a backslash that stands before it.
    if (!/^[xuU]/.test(code)) return code > "\x7f" ? hexEscape(code) : `\\${code}`;
    return failAt(site, `\`\\${code[0]}\` is not followed by the code of a character`, "write `\\\\` for a backslash");
  });
}

/** `other` gives the text for an escape that names no character. It gets what follows the backslash. */
export function unescapeText(text: string, other: (code: string) => string): string {
  if (!text.includes("\\")) return text;
  return text.replace(ESCAPE, (written) => {
    const code = written.slice(1);
    const point = /^[0-7]/.test(code) ? Number.parseInt(code, 8) : Number.parseInt(code.slice(1), 16);
    return SHORT_ESCAPES[code] ?? (point <= 0x10ffff ? String.fromCodePoint(point) : other(code));
  });
}

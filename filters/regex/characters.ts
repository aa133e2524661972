import { fail } from "../../src/diagnostics/index.js";
import { SPACE, WORD } from "../../src/template/index.js";

const CONTROLS: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const UNICODE_SETS: Record<string, string> = { d: "\\p{Nd}", s: SPACE, w: WORD };
const ASCII_SETS: Record<string, string> = { d: "0-9", s: "\\t-\\r ", w: "A-Za-z0-9_" };

/** A backslash and what belongs to it, in a pattern. */
export const ESCAPE = String.raw`\\(?:x\p{AHex}{2}|u\p{AHex}{4}|U\p{AHex}{8}|0[0-7]{0,2}|[0-3][0-7]{2}|[^])`;

export function invalid(problem: string): never {
  return fail(`the regular expression ${problem}`);
}

export function controlCharacter(letter: string): string | undefined {
  return CONTROLS[letter];
}

/** The members of `\d`, `\s` or `\w`, for a character class. */
export function membersOf(letter: string, ascii: boolean): string {
  return (ascii ? ASCII_SETS : UNICODE_SETS)[letter] as string;
}

/** One character, written as it is or as an escape, in a form that means the same anywhere in a JavaScript pattern. */
export function literal(written: string): string {
  const code = written.length > 1 && written.startsWith("\\") ? escapedCode(written.slice(1)) : written.codePointAt(0);
  return `\\u{${code?.toString(16)}}`;
}

function escapedCode(body: string): number | undefined {
  if (/^[xuU]./.test(body)) return Number.parseInt(body.slice(1), 16);
  if (/^[0-7]+$/.test(body)) return Number.parseInt(body, 8);
  const character =
    CONTROLS[body] ?? (/[a-z\d]/i.test(body) ? invalid(`has \`\\${body}\`, which is not supported`) : body);
  return character.codePointAt(0);
}

/** What stands between the brackets of a character class, as one atom. */
export function characterClass(body: string, negated: boolean, ascii: boolean): string {
  const member = String.raw`\\[0-7]{1,3}|${ESCAPE}|[^]`;
  let members = "";
  const complements: string[] = [];
  for (const [, from = "", to] of body.matchAll(new RegExp(`(${member})(?:-(${member}))?`, "gu"))) {
    if (to !== undefined) members += `${literal(from)}-${literal(to)}`;
    else if (/^\\[dsw]/.test(from)) members += membersOf(from.charAt(1), ascii);
    else if (/^\\[DSW]/.test(from)) complements.push(`[^${membersOf(from.charAt(1).toLowerCase(), ascii)}]`);
    else members += literal(from);
  }
  if (complements.length === 0) return `[${negated ? "^" : ""}${members}]`;
  return `(?:(?${negated ? "!" : "="}[${members}]|${complements.join("|")})[^])`;
}

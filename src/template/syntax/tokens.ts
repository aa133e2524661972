import { SPACE } from "../builtins/index.js";

/** The names are those that nunjucks' parser knows. No rule takes a `mistake`, whose value says what is wrong. */
export type TokenType =
  | "data"
  | `${"block" | "variable"}-${"start" | "end"}`
  | "symbol"
  | "string"
  | "int"
  | "float"
  | "operator"
  | "mistake";

/** nunjucks hands a line and a column from tokens to nodes. Here the line is 0 and the column is the file offset. */
export interface Token {
  readonly type: TokenType;
  readonly value: string;
  readonly lineno: 0;
  readonly colno: number;
  /** On the name of an include that is alone on its line: what stands before and after it. */
  ownLine?: OwnLine;
}

export interface OwnLine {
  readonly indent: string;
  readonly lineEnd: string;
}

export function token(type: TokenType, value: string, at: number): Token {
  return { type, value, lineno: 0, colno: at };
}

const SPACES = new RegExp(`[${SPACE}]*`, "y");
const ASCII_NAME = /[A-Za-z_]\w*/y;
const FLOAT = /(?<!\.)\d+(?:_\d+)*(?:(?:\.\d+(?:_\d+)*)?e[-+]?\d+(?:_\d+)*|\.\d+(?:_\d+)*)/iy;
const INTEGER = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const OPERATOR = /\/\/|\*\*|[=!<>]=|[-+/*%~[\](){}<>=.:|,;]/y;
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

export function matchAt(pattern: RegExp, text: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}

export function skipSpaces(text: string, at: number): number {
  let end = at;
  while (text.charCodeAt(end) === 0x20) end++;
  const code = text.charCodeAt(end);
  return code > 0x20 && code < 0x7f ? end : end + (matchAt(SPACES, text, end)?.length ?? 0);
}

/**
 * The tokens inside one tag, up to where `closes` says that it ends, or up to a mistake. A string's value is as
 * written, with its quotes.
 */
export function scanTag(text: string, from: number, closes: (at: number) => boolean): { tokens: Token[]; end: number } {
  const tokens: Token[] = [];
  const awaited: string[] = [];
  let at = skipSpaces(text, from);
  while (at < text.length && (awaited.length > 0 || !closes(at))) {
    const next = balanced(scanToken(text, at), awaited);
    tokens.push(next);
    if (next.type === "mistake") break;
    at = skipSpaces(text, at + next.value.length);
  }
  return { tokens, end: at };
}

function balanced(next: Token, awaited: string[]): Token {
  if (next.type !== "operator" || next.value === ".") return next;
  const closer = CLOSERS[next.value];
  if (closer) awaited.push(closer);
  if (!")]}".includes(next.value)) return next;
  const wanted = awaited.pop();
  if (wanted === next.value) return next;
  const message = wanted ? `expected \`${wanted}\`, found \`${next.value}\`` : `this \`${next.value}\` closes nothing`;
  return token("mistake", message, next.colno);
}

function scanToken(text: string, at: number): Token {
  const first = text.charAt(at);
  if (first === '"' || first === "'") return scanString(text, at);
  if (first >= "0" && first <= "9") {
    const float = matchAt(FLOAT, text, at);
    return float ? token("float", float, at) : token("int", matchAt(INTEGER, text, at) as string, at);
  }
  const operator = first >= "a" && first <= "z" ? undefined : matchAt(OPERATOR, text, at);
  if (operator) return token("operator", operator, at);
  const name = scanName(text, at);
  if (name) return token("symbol", name, at);
  return token("mistake", `\`${String.fromCodePoint(text.codePointAt(at) as number)}\` has no meaning here`, at);
}

/** The pattern for all of Unicode is slow to compile, so it is tried only where a name goes beyond ASCII. */
function scanName(text: string, at: number): string | undefined {
  const ascii = matchAt(ASCII_NAME, text, at);
  if (!(text.charCodeAt(at + (ascii?.length ?? 0)) > 0x7f)) return ascii;
  // biome-ignore lint/complexity/useRegexLiterals: a literal would be checked when the program starts
  return matchAt(new RegExp("[\\p{XID_Start}_]\\p{XID_Continue}*", "uy"), text, at);
}

function scanString(text: string, start: number): Token {
  for (let at = start + 1; at < text.length; at += text[at] === "\\" ? 2 : 1) {
    if (text[at] === text[start]) return token("string", text.slice(start, at + 1), start);
  }
  return token("mistake", "this quote is never closed", start);
}

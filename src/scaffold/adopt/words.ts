// Lines that differ in a few words, as one line with those words as values.

import { byEnvName, expression, MARK } from "./marked.js";
import type { NamedValues } from "./named-values.js";
import type { ByEnv } from "./suffixes.js";
import { yamlText } from "./yaml-lines.js";

const WORD = new RegExp(`((?:[\\p{L}\\p{N}_.+-]|${MARK.source})+)`, "u");
/** Words that start a line, and say nothing of what it sets. */
const FILLER = /^(?:export|set|local|readonly|declare|exec|ENV|ARG)$/;
const PLAIN_VALUE = /^(?:0|-?[1-9]\d{0,14}|true|false)$/;
const SETTING = /^(\s*(?:\w+ )?[\w.-]+\s*(?:= *|: +))(["']?)(.*?)\2([;,]?\s*)$/;
const LONGEST_SETTING = 100;

/** A line in parts: each odd one is a word, and each even one what stands between two. */
function partsOf(line: string): string[] {
  return line.split(WORD);
}

/** What a line sets: all up to the end of its first word. A line of one word sets nothing. */
export function lineKey(line: string): string {
  const parts = partsOf(line);
  const end = keyEnd(parts);
  return parts.length > end + 1 || /^["']?\s*[=:]/.test(parts[end] ?? "") ? parts.slice(0, end).join("") : line;
}

function keyEnd(parts: readonly string[]): number {
  return FILLER.test(parts[1] ?? "") ? 4 : 2;
}

/** Whether two lines that set the same thing have enough in common to be one. */
export function areAlike(first: string, second: string): boolean {
  const [a, b] = [partsOf(first), partsOf(second)];
  if (/\r?\n$|$/.exec(first)?.[0] !== /\r?\n$|$/.exec(second)?.[0]) return false;
  if (!haveOneShape([a, b])) return /^["']?\s*[=:]/.test(a[keyEnd(a)] ?? "") || Math.max(a.length, b.length) <= 9;
  return a.filter((part, index) => part !== b[index]).length <= Math.max(1, a.length / 4);
}

function haveOneShape([first = [], ...others]: readonly string[][]): boolean {
  return others.every(
    (parts) => parts.length === first.length && parts.every((part, at) => at % 2 === 1 || part === first[at]),
  );
}

/** One line for all of them. `context` goes into a value's name if the line's own words are taken. */
export function sharedLine(lines: ByEnv<string>, values: NamedValues, context: string): string {
  const [one = "", another] = new Set(lines.values());
  if (another === undefined) return one;
  const [named = "", more] = new Set(byEnvName(lines).values());
  if (more === undefined) return named;

  const split = new Map(Array.from(lines, ([env, line]) => [env, partsOf(line)]));
  const all = [...split.values()];
  const first = all[0] as string[];
  const each = (pick: (parts: string[]) => string): ByEnv<string> =>
    new Map(Array.from(split, ([env, parts]) => [env, pick(parts)]));
  const hints = (at: number): string[] => hintsFor(first.slice(0, at), first.slice(at), context);
  if (haveOneShape(all)) {
    return first
      .map((_, at) =>
        sharedWord(
          each((parts) => parts[at] as string),
          values,
          hints(at),
        ),
      )
      .join("");
  }
  const pieces = new Map(Array.from(lines, ([env, line]) => [env, piecesOf(line)]));
  return aroundValue(pieces, (middles, before) => asValue(middles, values, hintsFor(partsOf(before), [], context)));
}

/** A line in the pieces that a value may start and end between. A short setting is one piece, without its quotes. */
function piecesOf(line: string): string[] {
  const small = (text: string): string[] => partsOf(text).flatMap((part, at) => (at % 2 === 1 ? [part] : [...part]));
  const [, key = "", quote = "", value, end = ""] = SETTING.exec(line) ?? [];
  if (value === undefined || value.length > LONGEST_SETTING) return small(line);
  return [...small(key + quote), value, ...small(quote + end)];
}

/** `db1.example.test` and `db2.example.test` share their domain, but a version or an address is one value. */
function sharedWord(words: ByEnv<string>, values: NamedValues, hints: readonly string[]): string {
  const named = byEnvName(words);
  const [one = "", another] = new Set(named.values());
  if (another === undefined) return one;
  const pieces = (word: string): string[] =>
    /^v?\d/.test(word) ? [word] : word.split(/(?<=\D)(\.)(?=\D)|(?<=^\D[^.]*)(\.)(?=\D)/).filter(Boolean);
  return aroundValue(new Map(Array.from(words, ([env, word]) => [env, pieces(word)])), (middles) =>
    asValue(middles, values, hints),
  );
}

/** The pieces that all have at their start and their end, round what `middle` makes of the rest. */
function aroundValue(pieces: ByEnv<string[]>, middle: (texts: ByEnv<string>, before: string) => string): string {
  const all = [...pieces.values()];
  const first = all[0] as string[];
  const shortest = Math.min(...all.map(({ length }) => length));
  let [start, end] = [0, 0];
  while (start < shortest && all.every((some) => some[start] === first[start])) start++;
  while (start + end < shortest && all.every((some) => some.at(-1 - end) === first.at(-1 - end))) end++;
  const rest = new Map(Array.from(pieces, ([env, some]) => [env, some.slice(start, some.length - end).join("")]));
  const before = first.slice(0, start).join("");
  return before + middle(rest, before) + first.slice(first.length - end).join("");
}

function asValue(texts: ByEnv<string>, values: NamedValues, hints: readonly string[]): string {
  const named = byEnvName(texts);
  const [one = "", another] = new Set(named.values());
  if (another === undefined) return one;
  const written = Array.from(
    named,
    ([env, text]) => [env, PLAIN_VALUE.test(text) ? ` ${text}` : yamlText(text)] as const,
  );
  return expression(values.nameOf(new Map(written), hints));
}

/** A value is named for the key before it: the nearest word that `=`, `:` or `>` follows, or else the line's first. */
function hintsFor(before: readonly string[], [value = "", , next]: readonly string[], context: string): string[] {
  const words = before.flatMap((part, at) =>
    at % 2 === 1 && /\p{L}/u.test(part.replace(MARK, "")) ? [{ part, at }] : [],
  );
  const isKey = ({ at }: { at: number }): boolean => /^["']?\s*(?:=|:\s|>)/.test(before[at + 1] ?? "");
  const clean = (word = ""): string => word.replace(MARK, "");
  const key = clean((words.findLast(isKey) ?? words.find(({ part }) => !FILLER.test(part)))?.part ?? next);
  const lead = clean(words[0]?.part);
  const own = `${key} ${partOfAddress(before.join(""), value)}`;
  const fuller = lead === key || FILLER.test(lead) ? [] : [`${lead} ${own}`];
  const names = /^(?:name|value|id|key|type)$/i.test(key) ? [...fuller, own] : [own, ...fuller];
  return [...names, `${context} ${own}`];
}

function partOfAddress(before: string, value: string): string {
  if (/\w:$/.test(before) && /^\d+$/.test(value)) return "port";
  return /:\/\/(?:[^\s/]*@)?$/.test(before) ? "host" : "";
}

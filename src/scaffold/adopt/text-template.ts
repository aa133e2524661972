import { align } from "../../diff/align.js";
import { type Column, lineUp } from "./columns.js";
import { conditionFor } from "./conditions.js";
import { expression, marked, nameRemover, unmarked } from "./marked.js";
import type { NamedValues } from "./named-values.js";
import { type ByEnv, groupEnvs, type Reach, reachOf } from "./suffixes.js";
import { areAlike, lineKey, sharedLine } from "./words.js";

export interface TextOptions {
  readonly values: NamedValues;
  /** Goes into the names of values. */
  readonly context: string;
  /** Whether words may be values. Otherwise lines that differ stand whole, each under its `if`. */
  readonly words: boolean;
}

/** A longer condition is a value in `module.yaml`. */
const LONGEST_CONDITION = 60;

export function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

/** The template that gives each environment its text, byte for byte, with `trimBlocks` on. */
export function textTemplate(texts: ByEnv<string>, options: TextOptions): string {
  const lines = new Map(Array.from(texts, ([env, text]) => [env, linesOf(marked(text))]));
  const columns = options.words
    ? lineUp(lines, nameRemover(lines), alikeLines)
    : lineUp(lines, (line) => line, equalLines);
  return unmarked(written(columns, reachOf(texts.keys()), options));
}

function equalLines(known: readonly string[], fresh: readonly string[]): (number | undefined)[] {
  const partners: (number | undefined)[] = [];
  let next = 0;
  for (const { before, after } of align(known, fresh)) {
    while (partners.length < after.start) partners.push(next++);
    while (partners.length < after.end) partners.push(undefined);
    next = before.end;
  }
  while (partners.length < fresh.length) partners.push(next++);
  return partners;
}

/** Equal lines, and between those the lines that set the same thing. */
function alikeLines(known: readonly string[], fresh: readonly string[]): (number | undefined)[] {
  const partners = equalLines(known, fresh);
  for (const { before, after } of align(known, fresh)) {
    const [old, added] = [known.slice(before.start, before.end), fresh.slice(after.start, after.end)];
    for (const [index, partner] of equalLines(old.map(lineKey), added.map(lineKey)).entries()) {
      if (partner !== undefined && areAlike(old[partner] as string, added[index] as string)) {
        partners[after.start + index] = before.start + partner;
      }
    }
  }
  return partners;
}

/** Lines that only some have go under an `if`, and neighbours that exclude each other into its branches. */
function written(columns: readonly Column<string>[], reach: Reach, options: TextOptions): string {
  let text = "";
  /** While an `if` is open: the environments that have taken none of its branches. */
  let left: Set<string> | undefined;
  const tag = (words: string): void => {
    text = `${text.endsWith("{") ? text.slice(0, -1) + expression("'{'") : text}{% ${words} %}\n`;
  };
  const close = (): void => {
    if (left) tag("endif");
    left = undefined;
  };
  for (let start = 0; start < columns.length; ) {
    const column = columns[start] as Column<string>;
    if (column.size === reach.size) {
      close();
      text += sharedLine(column, options.values, options.context);
      start++;
      continue;
    }
    const envs = new Set(column.keys());
    let end = start + 1;
    while (end < columns.length && [...(columns[end] as Column<string>).keys()].every((env) => envs.has(env))) end++;
    if (![...envs].every((env) => left?.has(env))) close();
    const open = left ?? new Set(reach.keys());
    if (envs.size === open.size) tag("else");
    else tag(`${left ? "elif" : "if"} ${condition(envs, reachOf(open), columns.slice(start, end), options)}`);
    left = new Set([...open].filter((env) => !envs.has(env)));
    text += written(columns.slice(start, end), reachOf(envs), options);
    start = end;
  }
  close();
  return text;
}

function condition(
  envs: ReadonlySet<string>,
  reach: Reach,
  columns: Column<string>[],
  { values, context }: TextOptions,
): string {
  const text = conditionFor(envs, reach);
  if (text.length <= LONGEST_CONDITION) return text;
  const lines = columns.flatMap((column) => [...groupEnvs(column).keys()]);
  const subject = lines.map((line) => /\p{L}[\p{L}\p{N}_.-]+/u.exec(unmarked(line))?.[0]).find(Boolean) ?? context;
  return switchFor(envs, reach, values, [subject, `${context} ${subject}`]);
}

/** The name of a value that is true in just these environments. */
export function switchFor(
  envs: ReadonlySet<string>,
  reach: Reach,
  values: NamedValues,
  subjects: readonly string[],
): string {
  const truths = new Map(Array.from(reach.keys(), (env) => [env, ` ${envs.has(env)}`]));
  return values.nameOf(
    truths,
    subjects.map((subject) => `has ${subject}`),
  );
}

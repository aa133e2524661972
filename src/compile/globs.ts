import type makeIgnore from "ignore";
import type { Ignore } from "ignore";
import { bare, DEFAULT_RULES, toText } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import type { Cell } from "../values/index.js";

const MOST_ALTERNATIVES = 1000;
const MATCHERS = new Map<string, Ignore>();

/** Whether a .gitignore of these lines would match the path of a file. As in a shell, `{a,b}` stands for either. */
export function matchesAny(globs: readonly string[], path: string): boolean {
  if (globs.length === 0) return false;
  const key = globs.join("\0");
  let matcher = MATCHERS.get(key);
  if (!matcher) {
    const ignore: typeof makeIgnore = require("ignore");
    const lines = globs.flatMap((glob) => withAlternatives(glob.replace(/^(!?)\.\//, "$1/")));
    matcher = ignore({ ignorecase: false, allowRelativePaths: true }).add(lines);
    MATCHERS.set(key, matcher);
  }
  return matcher.ignores(path);
}

/** A glob as it is written, and with each choice for its braces. */
function withAlternatives(glob: string): string[] {
  const all = new Set([glob]);
  for (const one of all) {
    const [, before, choices, after] = /^(.*?)(?<!\\)\{([^{}]*,[^{}]*)\}(.*)$/s.exec(one) ?? [];
    for (const choice of choices?.split(",") ?? []) all.add(`${before}${choice}${after}`);
    if (all.size > MOST_ALTERNATIVES) fail(`the glob \`${glob}\` has more than ${MOST_ALTERNATIVES} alternatives`);
  }
  return [...all];
}

/** A glob that was written in a folder, as it must be written at the top to mean the same. */
export function globIn(folder: string, glob: string): string {
  if (folder === "." || /^(?:#|[!/]? *$)/.test(glob)) return glob;
  const [, negation, body = ""] = /^(!?)(?:\.(?=\/))?(.*)$/s.exec(glob) ?? [];
  const rest = /\/ *[^ ]/.test(body) ? body.replace(/^\//, "") : `**/${body}`;
  return `${negation}/${folder.replace(/[\\*?[{]/g, "\\$&")}/${rest}`;
}

/** The list of globs under a key such as `_ignores`. */
export function globsOf(values: Cell, key: string): string[] {
  const listed = values.child(key);
  return listed ? textsOf(listed, key).map(({ text }) => text) : [];
}

export interface Listed {
  readonly text: string;
  readonly cell: Cell;
}

/** A value that is one text or a list of them. */
export function textsOf(cell: Cell | undefined, what: string): Listed[] {
  if (!cell || bare(cell.force()) === null) return [];
  return (Array.isArray(bare(cell.force())) ? cell.all() : [cell]).map((item) => {
    const value = bare(item.force());
    if (value === null || value instanceof Map || Array.isArray(value)) {
      fail(`\`${what}\` takes text, or a list of texts`, { place: item.place });
    }
    return { text: toText(item.force(), DEFAULT_RULES), cell: item };
  });
}

import type Picomatch from "picomatch";
import { bare, DEFAULT_RULES, toText } from "../data/index.js";
import { fail } from "../diagnostics/index.js";
import type { Cell } from "../values/index.js";

const MATCHERS = new Map<string, (path: string) => boolean>();

/** As in .gitignore: a glob without `/` matches at any depth, and one that matches a folder matches all in it. */
export function matchesAny(globs: readonly string[], path: string): boolean {
  return globs.length > 0 && globs.some((glob) => matcher(glob)(path));
}

function matcher(glob: string): (path: string) => boolean {
  let known = MATCHERS.get(glob);
  if (!known) {
    const picomatch: typeof Picomatch = require("picomatch/posix");
    const body = glob.replace(/\/$/, "");
    const anchored = body.includes("/") ? body.replace(/^\.?\//, "") : `**/${body}`;
    known = anchored === "" ? () => false : picomatch([anchored, `${anchored}/**`], { dot: true, nonegate: true });
    MATCHERS.set(glob, known);
  }
  return known;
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

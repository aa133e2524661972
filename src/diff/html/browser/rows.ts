// Which lines of an output are shown, and which are folded away.

import type { Block } from "../model.js";

const CONTEXT = 3;
/** More changed lines than this in a row are drawn when they are asked for. */
const MOST_ROWS = 300;

export interface Line {
  readonly sign: "-" | "+" | " ";
  readonly text: number;
  readonly before?: number;
  readonly after?: number;
}

export interface Row {
  /** One line or, side by side, an old and a new one. */
  readonly lines: readonly (Line | undefined)[];
  /** The edit that it is part of. */
  readonly edit?: number;
  /** In place of lines: so many unchanged ones that the page does not have. */
  readonly far?: number;
}

export interface Stretch {
  readonly isFolded: boolean;
  readonly rows: Row[];
}

export function rowsOf(blocks: readonly Block[], isSplit: boolean): Row[] {
  let [before, after, edits] = [1, 1, 0];
  return blocks.flatMap((block): Row[] => {
    if (block.kind === "far") {
      before += block.length;
      after += block.length;
      return [{ lines: [], far: block.length }];
    }
    if (block.kind === "same") {
      const lines = block.lines.map((text): Line => ({ sign: " ", text, before: before++, after: after++ }));
      return lines.map((line) => ({ lines: isSplit ? [line, line] : [line] }));
    }
    const edit = edits++;
    const old = block.before.map((text): Line => ({ sign: "-", text, before: before++ }));
    const fresh = block.after.map((text): Line => ({ sign: "+", text, after: after++ }));
    return isSplit
      ? Array.from({ length: Math.max(old.length, fresh.length) }, (_, at) => ({ edit, lines: [old[at], fresh[at]] }))
      : [...old, ...fresh].map((line) => ({ edit, lines: [line] }));
  });
}

/** These edits are open, each with its context. The rest is folded, other edits included. */
export function stretchesOf(rows: readonly Row[], edits: ReadonlySet<number>): Stretch[] {
  const isOwn = ({ edit }: Row): boolean => edit !== undefined && edits.has(edit);
  const isSame = (row?: Row): boolean => row !== undefined && row.edit === undefined && !row.far;
  const open = new Set<number>();
  for (const [at, row] of rows.entries()) {
    if (!isOwn(row)) continue;
    if (rows[at - MOST_ROWS]?.edit !== row.edit) open.add(at);
    for (const step of [-1, 1]) {
      for (let far = 1; far <= CONTEXT && isSame(rows[at + far * step]); far++) open.add(at + far * step);
    }
  }
  const stretches: Stretch[] = [];
  for (const [at, row] of rows.entries()) {
    // A bar that folds one line saves nothing.
    const isAlone = isSame(row) && [at - 1, at + 1].every((near) => open.has(near) || !rows[near]);
    const isFolded = !open.has(at) && !isAlone;
    const last = stretches.at(-1);
    if (last?.isFolded === isFolded) last.rows.push(row);
    else stretches.push({ isFolded, rows: [row] });
  }
  return stretches;
}

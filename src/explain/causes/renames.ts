import { posix } from "node:path";
import { groupBy } from "../../diff/group.js";
import type { SourceFile } from "../../project/sources.js";

type Files = ReadonlyMap<string, SourceFile>;

/** Past this many pairs of files, only equal ones are looked for. */
const MOST_PAIRS = 40_000;

/**
 * The old path of each new file that is a deleted one under another name: one with the same bytes or, if `mayDiffer`,
 * with more than half of its lines.
 */
export function renames(deleted: Files, added: Files, mayDiffer: (path: string) => boolean): Map<string, string> {
  const found = new Map<string, string>();
  const [gone, come] = [new Map(deleted), new Map(added)];
  const pair = (path: string, from: string | undefined): void => {
    if (from === undefined || !come.has(path) || !gone.delete(from)) return;
    come.delete(path);
    found.set(path, from);
  };
  for (const byName of [true, false]) {
    const keyOf = ([path, file]: [string, SourceFile]): string => `${byName && posix.basename(path)}/${textOf(file)}`;
    const waiting = groupBy(gone, keyOf);
    for (const one of come) if (byName || one[1].bytes.length > 0) pair(one[0], waiting.get(keyOf(one))?.shift()?.[0]);
  }
  if (gone.size * come.size > MOST_PAIRS) return found;
  const olds = Array.from(gone, ([from, file]) => ({ from, lines: linesOf(file) }));
  const candidates = [...come]
    .filter(([path]) => mayDiffer(path))
    .flatMap(([path, file]) => {
      const fresh = linesOf(file);
      return olds.map(({ from, lines }) => ({ path, from, share: shareInCommon(lines, fresh) }));
    });
  for (const { path, from, share } of candidates.sort((a, b) => b.share - a.share)) if (share > 0.5) pair(path, from);
  return found;
}

function textOf({ bytes }: SourceFile): string {
  return Buffer.from(bytes).toString("latin1");
}

function linesOf(file: SourceFile): Set<string> {
  return new Set(textOf(file).match(/.+/g));
}

function shareInCommon(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  return [...a].filter((line) => b.has(line)).length / Math.max(a.size, b.size, 1);
}

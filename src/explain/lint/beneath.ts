// What a value would be without the key that has won.

import { writeYaml } from "../../data/index.js";
import { AgcError } from "../../diagnostics/index.js";
import { NotReady } from "../../template/index.js";
import { beats, Cell, isGone, type Origin } from "../../values/index.js";

/** Whether a value or one that it has won over fails, or two of them differ with neither more specific. */
export function hasTie(cell: Cell, above: readonly Cell[] = []): boolean {
  const draft = unlessFailing(() => cell.draft);
  if (!draft) return true;
  if (draft.kind === "absent") return false;
  if (above.some((other) => areRivals(draft.origin, other.draft.origin) && !isSame(cell, other))) return true;
  return draft.overrode !== undefined && hasTie(new Cell(draft.overrode, ""), [...above, cell]);
}

export function areRivals(a: Origin, b: Origin): boolean {
  return a.from === b.from && a.suffix !== undefined && b.suffix !== undefined && !beats(a, b) && !beats(b, a);
}

/** Whether a value that has lost would stop the build if it won. */
export function isBroken(lost: Cell): boolean {
  if (unlessFailing(() => lost.force()) === undefined) return true;
  const { draft } = lost;
  const parts = draft.kind === "map" ? Array.from(draft.entries, ([key, inner]) => new Cell(inner, key)) : [];
  return hasTie(lost) || parts.some(isBroken);
}

/** With its spelling and the order of its keys. */
export function isSame(cell: Cell, other: Cell | undefined): boolean {
  const same = unlessFailing(() => {
    const [gone, wasGone] = [isGone(cell.draft), !other || isGone(other.draft)];
    return !other || gone || wasGone ? gone && wasGone : writeYaml(cell.force()) === writeYaml(other.force());
  });
  return same === true;
}

export function isComputed(cell: Cell): boolean {
  return cell.draft.origin.expression !== undefined || cell.all().some(isComputed);
}

/** An expression that no environment needs may fail. */
export function unlessFailing<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof AgcError || error instanceof NotReady) return undefined;
    throw error;
  }
}

import { bare, equals, Opaque, type Value } from "../data/index.js";
import { fileAndLine, type Place } from "../diagnostics/index.js";
import { gaveValue, type Read } from "../template/index.js";
import { type Cell, type Draft, elsewhere, overridden, pathText, placeOf, stepText } from "../values/index.js";
import { cellOf } from "../values/trace.js";

/** Why a value is what it is. */
export interface Explanation {
  readonly path: string;
  readonly value: Value;
  /**
   * Set where there is no value to show: the name was missing; `path` is a file, another output or a process variable;
   * or the template changed the value in place, as `append` does.
   */
  readonly other?: "missing" | "file" | "output" | "variable" | "changed" | undefined;
  /** It is a template's own variable, which may have been changed in place since it was set. */
  readonly isLocal?: boolean;
  /** None for what no file sets, such as `env`. */
  readonly place?: Place | undefined;
  /** The other lines that set it, and why each did not decide. */
  readonly candidates: readonly { readonly place: Place; readonly reason: string }[];
  /** What its expressions read, in turn. */
  readonly reads: readonly Explanation[];
  /** The values in a map or list: all if it was asked about or is small, else those that `place` does not account for. */
  readonly parts: readonly Explanation[];
}

/** Of what a read gave, only the part below these keys matters. */
export type Focus = (whole: Cell) => readonly Value[] | undefined;

const MOST_VALUES_LISTED = 12;

/** Explains each value once, however often it is read. */
export class Explainer {
  private readonly shown = new Set<Cell | string>();

  cell(cell: Cell, path: string, withAllParts = false): Explanation {
    const { draft } = cell;
    const unused = cell.parent ? elsewhere(cell.parent, keyOf(cell)) : [];
    this.shown.add(cell);
    return {
      path,
      value: cell.force(),
      place: cell.place,
      candidates: [
        ...overridden(cell).map((lost) => ({ place: placeOf(lost.origin), reason: whyLost(lost, draft) })),
        ...unused.map((other) => ({ place: placeOf(other), reason: `is only for @${other.suffix}` })),
      ],
      reads: this.reads(draft.origin.expression?.reads ?? [], focusOn(cell)),
      parts: partsToShow(cell, withAllParts).map((part) => this.cell(part, path + stepText(keyOf(part)), withAllParts)),
    };
  }

  reads(reads: readonly Read[], focus?: Focus): Explanation[] {
    return reads.flatMap((read) => {
      const whole = cellOf(read);
      // The `set` or the call that gave a scalar its name is a step on the way.
      const isNamed = read.binding !== undefined && read.binding.item === undefined && read.path.length === 1;
      if (!whole || (isNamed && !isCollection(whole))) return this.withoutCell(read);
      const keys = (read.use === "whole" && focus?.(whole)) || [];
      const cell = below(whole, keys) ?? whole;
      const path = pathText(cell === whole ? read.path : [...read.path, ...keys]);
      if (this.shown.has(cell)) return [];
      // A read of only its keys says nothing of the values in a map.
      return read.use === "whole" || !isCollection(cell) ? this.cell(cell, path) : this.briefly(cell, path);
    });
  }

  private briefly(cell: Cell, path: string): Explanation[] {
    const reads = this.reads(cell.draft.origin.expression?.reads ?? []);
    return this.isNew(path, cell.place) ? [{ ...NO_MORE, path, value: cell.force(), place: cell.place, reads }] : [];
  }

  private withoutCell(read: Read): Explanation[] {
    const { use, value, binding } = read;
    const isValue = gaveValue(read);
    const path = isValue || use === "missing" ? pathText(read.path) : read.path[0];
    const place = binding?.place();
    if (use === "template" || !isData(value) || !this.isNew(path, place)) return [];
    const other = isValue ? (read.changed ? "changed" : undefined) : (use as Explanation["other"]);
    return [{ ...NO_MORE, path, value, other, isLocal: read.local, place, reads: this.reads(binding?.reads ?? []) }];
  }

  private isNew(path: string, place: Place | undefined): boolean {
    return this.shown.size < this.shown.add(`${path} ${place && fileAndLine(place)}`).size;
  }
}

/** An explanation, and those of all that it read and holds. */
export function withAllBelow(explanation: Explanation): Explanation[] {
  return [explanation, ...[...explanation.reads, ...explanation.parts].flatMap(withAllBelow)];
}

const NO_MORE = { candidates: [], reads: [], parts: [] };

function keyOf(cell: Cell): Value {
  return cell.path.at(-1) as Value;
}

function isCollection(cell: Cell): boolean {
  const value = bare(cell.force());
  return Array.isArray(value) || value instanceof Map;
}

/** A macro or a function is no value to explain. */
function isData(value: Value): boolean {
  return !(bare(value) instanceof Opaque);
}

export function below(cell: Cell, keys: readonly Value[]): Cell | undefined {
  return keys.reduce<Cell | undefined>((at, key) => at?.child(key), cell);
}

/** A value inside what an expression gave, as `host` in `db: {{ project.db }}`, is the same value inside what that read. */
function focusOn(cell: Cell): Focus {
  const { path } = cell;
  return (whole) =>
    equals(whole.force(), cell.force())
      ? undefined
      : path
          .map((_, start) => path.slice(start))
          .find((keys) => {
            const inner = below(whole, keys);
            return inner !== undefined && equals(inner.force(), cell.force());
          });
}

function partsToShow(cell: Cell, all: boolean): Cell[] {
  if (!isCollection(cell)) return [];
  const parts = cell.all();
  const { origin } = cell.draft;
  if (origin.expression) return parts.filter((part) => holds(part, (inner) => inner.draft.origin !== origin));
  if (all) return parts;
  const line = fileAndLine(cell.place);
  const isApart = (inner: Cell): boolean => {
    const { from, suffix, expression } = inner.draft.origin;
    return from !== origin.from || suffix !== origin.suffix || expression !== undefined || !!inner.draft.overrode;
  };
  let size = 0;
  if (holds(cell, () => ++size > MOST_VALUES_LISTED)) return parts.filter((part) => holds(part, isApart));
  return holds(cell, (inner) => inner !== cell && (isApart(inner) || fileAndLine(inner.place) !== line)) ? parts : [];
}

/** Whether a cell, or any below it, passes a test. */
function holds(cell: Cell, test: (cell: Cell) => boolean): boolean {
  return test(cell) || (isCollection(cell) && cell.all().some((part) => holds(part, test)));
}

function whyLost(lost: Draft, winner: Draft): string {
  const { from, rank, suffix } = winner.origin;
  if (winner.kind === "list" && winner.extended && winner.overrode === lost) return "is the list that it extends";
  if (lost.origin.from !== from) return `lies under ${placeOf(winner.origin).file}`;
  return lost.origin.rank < rank ? `is less specific than @${suffix}` : "is a default, or comes earlier";
}

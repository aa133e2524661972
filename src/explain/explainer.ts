import { bare, equals, isTuple, type Value } from "../data/index.js";
import type { Place } from "../diagnostics/index.js";
import { type Binding, Lazy, type Read } from "../template/index.js";
import {
  Cell,
  type Draft,
  elsewhere,
  type Named,
  type Names,
  overridden,
  pathText,
  placeOf,
  StandIn,
  stepText,
} from "../values/index.js";

/** Why a value is what it is. */
export interface Explanation {
  readonly path: string;
  readonly value: Value;
  /** None for what no file sets: `env`, a macro's parameter. */
  readonly place?: Place | undefined;
  /** The other lines that set it, and why each did not decide. */
  readonly candidates: readonly { readonly place: Place; readonly reason: string }[];
  /** What its expressions read, in turn. */
  readonly reads: readonly Explanation[];
  /** For the map or list that was asked about: each value in it. */
  readonly parts: readonly Explanation[];
}

/** Explains each value once, however often it is read. */
export class Explainer {
  private readonly shown = new Set<Cell | string>();

  cell(cell: Cell, path: string, withParts: boolean): Explanation {
    const value = cell.force();
    const { origin } = cell.draft;
    const inner = bare(value);
    const hasParts = withParts && !origin.expression && (Array.isArray(inner) || inner instanceof Map);
    const unused = cell.parent ? elsewhere(cell.parent, cell.path.at(-1) as Value) : [];
    this.shown.add(cell);
    return {
      path,
      value,
      place: cell.place,
      candidates: [
        ...overridden(cell).map((lost) => ({ place: placeOf(lost.origin), reason: whyLost(lost, cell.draft) })),
        ...unused.map((other) => ({ place: placeOf(other), reason: `is only for @${other.suffix}` })),
      ],
      reads: origin.expression ? this.reads(origin.expression.reads, origin.expression.names) : [],
      parts: hasParts
        ? cell.all().map((part) => this.cell(part, path + stepText(part.path.at(-1) as Value), true))
        : [],
    };
  }

  reads(reads: readonly Read[], names: Names): Explanation[] {
    return reads.flatMap((read) => {
      const { value, binding } = read;
      const path = pathText(read.path);
      const cell = cellOf(read, names);
      const place = binding?.place();
      const identity = cell ?? [path, place?.file, place?.line].join();
      if (this.shown.has(identity)) return [];
      this.shown.add(identity);
      if (cell) return this.cell(cell, path, false);
      return { path, value, place, candidates: [], reads: this.reads(binding?.reads ?? [], names), parts: [] };
    });
  }
}

/** The cell whose value a read gave unchanged. */
function cellOf(read: Read, names: Names): Cell | undefined {
  const [name, ...keys] = read.path;
  let found: Named | undefined;
  if (!read.local)
    found = keys.reduce<Named | undefined>(
      (at, key) => (at instanceof Lazy ? at.child(key) : undefined),
      names.find(name),
    );
  else if (read.owner) found = Cell.of(read.owner)?.child(keys.at(-1) as Value);
  else if (keys.length === 0 && read.binding?.item !== undefined) found = itemCell(read.binding, names);
  while (found instanceof StandIn) found = found.target();
  return found instanceof Cell && equals(found.force(), read.value) ? found : undefined;
}

/** The cell that a turn of a loop is for, if the loop read one list or map and only one of its parts fits. */
function itemCell({ reads: [source, more], item = null }: Binding, names: Names): Cell | undefined {
  const whole = source && !more ? cellOf(source, names) : undefined;
  if (whole?.keys() && isTuple(item) && item.length === 2) return whole.child(item[0] as Value);
  const [only, another] = whole?.all().filter((part) => equals(part.force(), item)) ?? [];
  return another ? undefined : only;
}

function whyLost(lost: Draft, winner: Draft): string {
  const { from, rank, suffix } = winner.origin;
  if (winner.kind === "list" && winner.extended && winner.overrode === lost) return "is the list that it extends";
  if (lost.origin.from !== from) return `lies under ${placeOf(winner.origin).file}`;
  return lost.origin.rank < rank ? `is less specific than @${suffix}` : "is a default, or comes earlier";
}

// From what a render has read to the cells, and so to the lines of values files, that it came from.

import { bare, equals, isTuple, peek, type Value } from "../data/index.js";
import { shortLived } from "../diagnostics/index.js";
import {
  type Binding,
  gaveValue,
  Lazy,
  type Read,
  type Scope,
  type TemplateFile,
  type Trace,
} from "../template/index.js";
import { Cell } from "./cell.js";
import { type Named, type Names, StandIn } from "./names.js";

/** The traces of one environment: of its values files, headers, file names and outputs, as each was started. */
export class Traces {
  readonly all: Trace[] = [];
  private readonly byScope = new WeakMap<Scope, Map<TemplateFile, Trace>>();

  readonly add = shortLived((trace: Trace): void => {
    this.all.push(trace);
    this.byScope.set(trace.scope, (this.byScope.get(trace.scope) ?? new Map()).set(trace.file, trace));
  });

  /** The last render of a file with these names. */
  of(file: TemplateFile, scope: Scope): Trace | undefined {
    return this.byScope.get(scope)?.get(file);
  }
}

/** The cell whose value a read gave unchanged. */
export function cellOf(read: Read): Cell | undefined {
  const found = gaveValue(read) ? linkedCells(read).at(-1) : undefined;
  if (!(found instanceof Cell)) return undefined;
  return read.use === "keys" || equals(found.force(), read.value) ? found : undefined;
}

/**
 * The cell that a printed value came from, if it came from one: the one that was printed as it is, or else the only
 * one that was read. Where that only passes another on (`port: {{ project.port }}`), it is that other, provided that
 * the values were traced too. It is a map or a list if a filter such as `yamlify` printed one.
 */
export function sourceOf({
  reads = [],
  printed,
}: {
  reads?: readonly Read[];
  printed?: Value | undefined;
}): Cell | undefined {
  const given = reads.filter((read) => gaveValue(read) && !read.tested);
  const same = printed === undefined ? undefined : given.findLast(({ value }) => equals(value, printed));
  const [read, another] = same ? [same] : given.filter((one) => one.use === "whole");
  if (!read || another) return undefined;
  const cell = cellOf(read);
  if (cell) return writtenAt(cell);
  const { binding, path, value } = read;
  return binding && binding.item === undefined && path.length === 1
    ? sourceOf({ reads: binding.reads, printed: value })
    : undefined;
}

/** The cell that spells out the value of this one: itself, unless it is an expression that only passes another on. */
export function writtenAt(cell: Cell): Cell {
  const keys: Value[] = [];
  let top = cell;
  // The parts of an expression's map or list share its origin.
  for (; top.parent?.draft.origin === cell.draft.origin; top = top.parent) keys.unshift(top.path.at(-1) as Value);
  const passed = top.draft.origin.expression?.reads.findLast(
    (read) => gaveValue(read) && equals(read.value, top.force()),
  );
  const other = keys.reduce((at, key) => at?.child(key), passed && cellOf(passed));
  return other && other !== cell ? writtenAt(other) : cell;
}

/** A cell that a read depends on. Unless `whole`, that is only on its being there, and a map or list if it is one. */
export interface CellUse {
  readonly cell: Cell;
  readonly whole: boolean;
}

/** The cells that a read depends on: each on its way, and as much of the last as it used. Give it a render's reads in turn. */
export function usesOf(read: Read): CellUse[] {
  const linked = linkedCells(read);
  const uses = linked.filter((one) => one instanceof Cell).map((cell) => ({ cell, whole: false }));
  if (!gaveValue(read)) return uses;
  const last = linked.at(-1);
  if (last instanceof Cell && read.use !== "whole") {
    const keyed = read.use === "keys" && !isScalar(read.value) ? last.all() : [];
    return [...uses, ...keyed.map((cell) => ({ cell, whole: false }))];
  }
  if (last instanceof Lazy) return [...uses, ...cellsUnder(last).map((cell) => ({ cell, whole: true }))];
  return read.use === "whole" ? [...uses, ...cellsIn(read.value).map((cell) => ({ cell, whole: true }))] : uses;
}

/** The maps and lists that templates have been handed, with their cells. */
const HOLDERS = new WeakMap<object, Cell>();

/** What each link of a read is among the values: a cell, a group of cells such as `modules`, or nothing. */
function linkedCells(read: Read): (Lazy | undefined)[] {
  const { path, links, scope, local, binding } = read;
  let found: Named | undefined;
  const linked = links.map((link, index) => {
    if (link instanceof Lazy) found = link;
    else if (found instanceof Lazy && index > 0) found = childOf(found, path[index] as Value);
    else if (index === 0 && !local) found = (scope as Partial<Names>).find?.(path[0]);
    else found = (binding && boundCell(binding, link)) ?? holderOf(link);
    while (found instanceof StandIn) found = found.target();
    if (!(found instanceof Lazy) && !(link instanceof Lazy)) found = holderOf(link);
    return found instanceof Lazy ? found : undefined;
  });
  const last = linked.at(-1);
  if (last instanceof Cell && last.value !== undefined) remember(last);
  return linked;
}

/** A scalar has no parts: `name[0]` is no cell. */
function childOf(owner: Lazy, key: Value): Named | undefined {
  return owner.child(key) ?? (typeof bare(key) === "number" ? owner.child(String(bare(key))) : undefined);
}

function remember(cell: Cell): void {
  const value = peek(cell.force());
  if (isScalar(value) || HOLDERS.get(value as object) === cell) return;
  HOLDERS.set(value as object, cell);
  for (const part of cell.all()) remember(part);
}

function holderOf(value: Value): Cell | undefined {
  const inner = peek(value);
  return isScalar(inner)
    ? undefined
    : (HOLDERS.get(inner as object) ?? (inner instanceof Map ? Cell.of(inner) : undefined));
}

function isScalar(value: Value): boolean {
  const inner = peek(value);
  return !(inner instanceof Map || Array.isArray(inner));
}

/** The cell whose value a `set`, a call or a turn of a loop has named. */
function boundCell({ reads, item, within }: Binding, value: Value): Cell | undefined {
  if (item === undefined) {
    const source = reads.findLast((read) => gaveValue(read) && read.value === value);
    return source && cellOf(source);
  }
  const source = reads.findLast((read) => !isScalar(read.value));
  const whole = source && cellOf(source);
  const fits = (part: Cell | undefined): part is Cell => part !== undefined && part.force() === value;
  const likely = whole?.child(whole.draft.kind === "map" && isTuple(item) ? (item[0] as Value) : (within?.turn ?? 0));
  if (fits(likely)) return likely;
  const [only, another] = whole?.all().filter(fits) ?? [];
  return another ? undefined : only;
}

function cellsUnder(lazy: Lazy): Cell[] {
  if (lazy instanceof Cell) return [lazy];
  if (lazy instanceof StandIn) return cellsUnder(lazy.target());
  return (lazy.keys() ?? []).flatMap((key) => {
    const child = lazy.child(key) ?? null;
    return child instanceof Lazy ? cellsUnder(child) : cellsIn(child);
  });
}

/** The cells of the maps and lists in a value that a template has put together. */
function cellsIn(value: Value, seen = new Set<Value>()): Cell[] {
  const inner = peek(value);
  if (isScalar(inner) || seen.has(inner)) return [];
  seen.add(inner);
  const holder = holderOf(inner);
  return holder ? [holder] : [...(inner as Value[]).values()].flatMap((item) => cellsIn(item, seen));
}

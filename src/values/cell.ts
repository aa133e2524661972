import { bare, findKey, noteUnquotedKey, type Value, type ValueMap, withTag, writtenKey } from "../data/index.js";
import { AgcError, fail, LIMITS, overLimit, type Place, Problems, shortLivedMap } from "../diagnostics/index.js";
import { Lazy, NotReady } from "../template/index.js";
import { type Draft, type DraftMap, isGone, opened, placeOf, type Settled, settled } from "./draft.js";
import { pathText } from "./path.js";

/** The cells whose expressions are being worked out, outermost first. */
const working: Cell[] = [];
const CELL_OF = shortLivedMap<ValueMap, Cell>();

/** A cell was asked for while it was being worked out. That is a cycle, unless whoever asked can wait. */
class Reentry extends NotReady {
  readonly chain: readonly Cell[];

  constructor(readonly cell: Cell) {
    super();
    this.chain = working.slice(working.indexOf(cell));
  }
}

/** One value of a layer, with its origin. It is worked out when first read, and only once. */
export class Cell extends Lazy {
  /** Set once the whole value is there. */
  value: Value | undefined = undefined;
  private shape: Settled | undefined = undefined;
  private failure: AgcError | undefined = undefined;
  private busy = false;
  private children: Map<Value, Cell> | undefined = undefined;

  constructor(
    private readonly source: Draft,
    private readonly key: Value,
    readonly parent?: Cell,
  ) {
    super();
    if (source.kind !== "pending") this.shape = source;
  }

  /** The cell that a map is the value of. */
  static of(map: ValueMap): Cell | undefined {
    return CELL_OF.get(map);
  }

  get path(): Value[] {
    return [...(this.parent?.path ?? []), this.key].filter((key, index) => index > 0 || key !== "");
  }

  get draft(): Settled {
    this.shape ??= this.settle();
    return this.shape;
  }

  get place(): Place {
    return placeOf(this.draft.origin);
  }

  override keys(): Value[] | undefined {
    const draft = this.open();
    return draft.kind === "map" ? presentKeys(draft) : undefined;
  }

  override child(wanted: Value): Cell | undefined {
    const known = this.children?.get(wanted);
    if (known) return known;
    const draft = this.open();
    const key =
      draft.kind === "map" ? mapKey(draft, wanted) : draft.kind === "list" ? listIndex(draft.items, wanted) : undefined;
    if (key === undefined) return undefined;
    const inner =
      draft.kind === "map" ? draft.entries.get(key) : draft.kind === "list" ? draft.items[key as number] : undefined;
    if (!inner || isGone(inner)) return undefined;
    this.children ??= new Map();
    const cell = this.children.get(key) ?? new Cell(inner, key, this);
    this.children.set(key, cell);
    return cell;
  }

  /** The cells of a map or list, in order. */
  all(): Cell[] {
    const draft = this.open();
    const keys = draft.kind === "list" ? [...draft.items.keys()] : (this.keys() ?? []);
    return keys.flatMap((key) => this.child(key) ?? []);
  }

  /** Whether `!delete` has taken this key out of the map. */
  deletes(key: Value): boolean {
    return this.draft.kind === "map" && this.draft.entries.get(key)?.kind === "deleted";
  }

  /** The draft with every expression in it worked out, so that laying it over another works none out again. */
  frozen(): Settled {
    const { draft } = this;
    if (isWorkedOut(draft)) return draft;
    const inner = (key: Value, item: Draft): Draft =>
      item.kind === "leaf" ? item : (this.child(key)?.frozen() ?? item);
    if (draft.kind === "list") return { ...draft, items: draft.items.map((item, index) => inner(index, item)) };
    if (draft.kind !== "map") return draft;
    return { ...draft, entries: new Map(Array.from(draft.entries, ([key, item]) => [key, inner(key, item)])) };
  }

  override force(): Value {
    if (this.value === undefined) this.value = this.build(this.draft);
    return this.value;
  }

  private open(): Settled {
    const { draft } = this;
    if (draft.kind !== "leaf") return draft;
    this.value = draft.value;
    this.shape = opened(draft);
    return this.shape;
  }

  private build(draft: Settled): Value {
    if (draft.kind === "leaf") return draft.value;
    if (draft.kind === "item") fail("there is no list here to set an item of", { place: this.place });
    if (draft.kind !== "map" && draft.kind !== "list") return null;
    const errors: AgcError[] = [];
    const value =
      draft.kind === "list"
        ? draft.items.map((inner, index) => this.part(inner, index, errors))
        : this.buildMap(draft, errors);
    if (errors.length > 0) throwAll(errors);
    return withTag(draft.tag, value);
  }

  private buildMap(draft: DraftMap, errors: AgcError[]): ValueMap {
    const map: ValueMap = new Map();
    draft.entries.forEach((inner, key) => {
      if (inner.kind === "leaf") map.set(key, inner.value);
      else if (!isGone(inner)) map.set(key, this.part(inner, key, errors));
    });
    if (draft.unquoted) for (const key of draft.unquoted) noteUnquotedKey(map, key);
    CELL_OF.set(map, this);
    return map;
  }

  private part(inner: Draft, key: Value, errors: AgcError[]): Value {
    if (inner.kind === "leaf") return inner.value;
    try {
      return (this.child(key) as Cell).force();
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
      errors.push(error);
      return null;
    }
  }

  private settle(): Settled {
    if (this.failure) throw this.failure;
    if (this.busy) throw new Reentry(this);
    if (working.length > LIMITS.depth) overLimit("depth", placeOf(this.source.origin));
    this.busy = true;
    working.push(this);
    try {
      return settled(this.source);
    } catch (error) {
      const known = error instanceof Reentry && error.cell === this ? this.cycle(error) : error;
      if (known instanceof AgcError) this.failure = known;
      throw known;
    } finally {
      this.busy = false;
      working.pop();
    }
  }

  private cycle({ chain, from, at }: Reentry): AgcError {
    const names = [...chain, this].map((cell) => pathText(cell.path) || "the file");
    const place = this.parent || !from ? placeOf(this.source.origin) : from.place(at);
    const wholeFile = chain.some((cell) => !cell.parent);
    const message =
      chain.length === 1 && wholeFile
        ? "this is a cycle: a values file cannot read itself in a statement, or in something that is read as YAML"
        : `this is a cycle: ${names.join(" -> ")}`;
    const notes = chain
      .filter((cell) => cell !== this && cell.parent)
      .map((cell) => ({ message: `\`${pathText(cell.path)}\` is set at`, place: placeOf(cell.source.origin) }));
    const hint = wholeFile
      ? "statements run before the file is read, so they can use only earlier layers and `{% set %}` names; a plain `{{ }}` may read anything"
      : undefined;
    return new AgcError([{ severity: "error", message, place, notes, hint }]);
  }
}

function throwAll(errors: readonly AgcError[]): void {
  const problems = new Problems();
  for (const { diagnostics } of errors) for (const diagnostic of diagnostics) problems.add(diagnostic);
  problems.throwErrors();
}

function isWorkedOut(draft: Draft): boolean {
  if (draft.kind === "list") return draft.items.every(isWorkedOut);
  if (draft.kind !== "map") return draft.kind !== "pending";
  for (const inner of draft.entries.values()) if (!isWorkedOut(inner)) return false;
  return true;
}

function presentKeys({ entries }: DraftMap): Value[] {
  return [...entries.keys()].filter((key) => !isGone(entries.get(key) as Draft));
}

function mapKey({ entries }: DraftMap, wanted: Value): Value | undefined {
  if (typeof wanted === "string") return wanted;
  return findKey(entries as Map<Value, never>, wanted) ?? writtenKey(wanted);
}

function listIndex(items: readonly Draft[], wanted: Value): number | undefined {
  const index = bare(wanted);
  return typeof index !== "number" ? undefined : index < 0 ? items.length + index : index;
}

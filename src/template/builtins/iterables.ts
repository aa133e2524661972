import type { Value, ValueMap } from "../../data/index.js";
import { asTuple, type Bare, equals, Opaque, type Rules, repr, toText } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { checkListLength } from "./arguments.js";

/** Something to loop over that Python does not take for a list. */
export abstract class Sequence extends Opaque {
  /** `undefined` for a generator, which has none. */
  abstract readonly length: number | undefined;

  /** The items to loop over. A generator gives them only once. */
  abstract items(): Value[];

  /** For `for`, which may stop early or change things as it goes: gives one item at each call, then `undefined`. */
  abstract cursor(): () => Value | undefined;

  override toData(): Value[] {
    return this.items();
  }

  override toText(rules: Rules): string {
    return rules.printing === "python" ? this.toRepr(rules) : toText(this.toData(), rules);
  }

  abstract override toRepr(rules: Rules): string;

  override isTrue(): boolean {
    return this.length !== 0;
  }
}

export class Range extends Sequence {
  readonly description = "a range";
  readonly length: number;

  constructor(
    readonly start: number,
    readonly stop: number,
    readonly step: number,
  ) {
    super();
    this.length = Math.max(Math.ceil((stop - start) / step), 0);
    checkListLength(this.length);
  }

  items(): Value[] {
    const items = new Array<Value>(this.length);
    for (let index = 0; index < this.length; index++) items[index] = this.start + index * this.step;
    return items;
  }

  cursor(): () => Value | undefined {
    let index = 0;
    return () => this.at(index++);
  }

  at(index: number): number | undefined {
    const position = index < 0 ? index + this.length : index;
    return position >= 0 && position < this.length ? this.start + position * this.step : undefined;
  }

  override attribute(name: string): Value | undefined {
    return name === "start" || name === "stop" || name === "step" ? this[name] : undefined;
  }

  toRepr(): string {
    return `range(${this.start}, ${this.stop}${this.step === 1 ? "" : `, ${this.step}`})`;
  }

  override equals(other: Bare): boolean {
    return other instanceof Range && equals(this.items(), other.items());
  }
}

/** What `keys()`, `values()` and `items()` give. It follows later changes to its map. */
export class MapView extends Sequence {
  readonly description: string;

  constructor(
    private readonly map: ValueMap,
    readonly part: "keys" | "values" | "items",
  ) {
    super();
    this.description = `the ${part} of a map`;
  }

  get length(): number {
    return this.map.size;
  }

  items(): Value[] {
    return this.part === "items" ? pairsOf(this.map) : [...this.map[this.part]()];
  }

  cursor(): () => Value | undefined {
    const { map, part, length } = this;
    const entries = map.entries();
    return () => {
      const entry = entries.next().value;
      if (map.size !== length) {
        fail("keys were added to this map, or removed, while it was looped over", {
          hint: "loop over a copy: `| list`",
        });
      }
      return entry && (part === "items" ? asTuple(entry) : entry[part === "keys" ? 0 : 1]);
    };
  }

  toRepr(rules: Rules): string {
    return `dict_${this.part}(${repr(this.items(), rules)})`;
  }

  /** Keys and items compare as sets. */
  override equals(other: Bare): boolean {
    if (!(other instanceof MapView) || this.part === "values" || other.part === "values") return this === other;
    const theirs = other.items();
    return this.length === theirs.length && this.items().every((mine) => theirs.some((item) => equals(mine, item)));
  }
}

/** What `map`, `select` and their kin give in Python: always true, with no length, and used up by reading. */
export class OneShot extends Sequence {
  readonly description = "a generator";
  readonly length = undefined;
  private taken = 0;

  constructor(private readonly all: Value[]) {
    super();
  }

  items(): Value[] {
    const rest = this.toData();
    this.taken = this.all.length;
    return rest;
  }

  cursor(): () => Value | undefined {
    return () => this.next();
  }

  next(): Value | undefined {
    return this.all[this.taken++];
  }

  override toData(): Value[] {
    return this.all.slice(this.taken);
  }

  toRepr(): string {
    return fail("a generator cannot be printed: Jinja2 would print its address", { hint: "add `| list`" });
  }
}

/** The result of a filter that is a generator in Jinja2. In the other dialects it is simply a list. */
export function generated(items: Value[], rules: Rules): Value {
  return rules.generators ? new OneShot(items) : items;
}

export function pairsOf(map: ValueMap): Value[][] {
  const pairs: Value[][] = [];
  map.forEach((value, key) => {
    pairs.push(asTuple([key, value]));
  });
  return pairs;
}

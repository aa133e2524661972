import { bare, type Value, type ValueMap } from "../data/index.js";
import { Lazy, type Scope } from "../template/index.js";
import { Cell } from "./cell.js";

export type Named = Value | Lazy;

/** A map of values and cells, of which only those that are read are worked out. */
export class Bundle extends Lazy {
  private readonly members: ReadonlyMap<string, Named>;

  constructor(
    members: Iterable<readonly [string, Named]>,
    private readonly finish?: (map: ValueMap) => Value,
  ) {
    super();
    this.members = new Map(members);
  }

  override child(key: Value): Named | undefined {
    return this.members.get(bare(key) as string);
  }

  override keys(): Value[] {
    return [...this.members.keys()];
  }

  override force(): Value {
    const map: ValueMap = new Map(Array.from(this.members, ([key, member]) => [key, forced(member)]));
    return this.finish ? this.finish(map) : map;
  }
}

/** A bundle that tells which of its members are read. */
export class WatchedBundle extends Bundle {
  constructor(
    members: Iterable<readonly [string, Named]>,
    private readonly onRead: (name: string) => void,
  ) {
    super(members);
  }

  override child(key: Value): Named | undefined {
    const member = super.child(key);
    if (member !== undefined) this.onRead(bare(key) as string);
    return member;
  }

  override force(): Value {
    for (const name of this.keys()) this.onRead(name as string);
    return super.force();
  }
}

/** Stands for something that is made later, or that changes: a file's own values, or the entry at hand. */
export class StandIn extends Lazy {
  constructor(public target: () => Lazy) {
    super();
  }

  override child(key: Value): Named | undefined {
    return this.target().child(key);
  }

  override keys(): Value[] | undefined {
    return this.target().keys();
  }

  override force(): Value {
    return this.target().force();
  }
}

export function forced(named: Named): Value {
  return named instanceof Lazy ? named.force() : named;
}

/** The names that a template or a values file sees. Nearer ones hide those further out, but nothing hides `agc`. */
export class Names implements Scope {
  constructor(
    readonly own: Lazy,
    readonly outer?: Names,
    private readonly hides?: (name: string) => boolean,
  ) {}

  /** These names, with a map's keys or some more names over them. */
  with(own: Lazy | Record<string, Named>): Names {
    return new Names(own instanceof Lazy ? own : new Bundle(Object.entries(own)), this);
  }

  without(name: string): Names {
    return new Names(this.own, this.outer, (other) => other === name);
  }

  /** As `with`, and a key that these values delete is gone. */
  under(values: Cell): Names {
    return new Names(values, this, (name) => name !== "agc" && values.deletes(name));
  }

  /** A name's cell, where it has one. */
  find(name: string): Named | undefined {
    if (this.hides?.(name)) return undefined;
    const first = name === "agc" ? this.outer?.find(name) : this.own.child(name);
    if (first !== undefined) return first;
    return name === "agc" ? this.own.child(name) : this.outer?.find(name);
  }

  get(name: string): Named | undefined {
    const found = this.find(name);
    if (!(found instanceof Cell)) return found;
    // Within a finished map the very same value must be given, for a template may add to it.
    return found.value !== undefined || found.parent?.value !== undefined ? found.force() : found;
  }

  names(): string[] {
    const own = (this.own.keys() ?? []).filter((key) => typeof key === "string");
    return [...own, ...(this.outer?.names() ?? [])];
  }
}

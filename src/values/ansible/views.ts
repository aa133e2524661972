import { bare, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { Lazy } from "../../template/index.js";
import { forced, type Named, type Names, StandIn } from "../names.js";

/** A lazy map, whose values go through `read`. */
export class MappedView extends StandIn {
  constructor(
    inner: Lazy,
    private readonly read: (named: Named) => Named,
  ) {
    super(() => inner);
  }

  override child(key: Value): Named | undefined {
    const named = super.child(key);
    return named === undefined ? undefined : this.read(named);
  }

  override force(): Value {
    return new Map((this.keys() ?? []).map((key) => [key, forced(this.child(key) as Named)]));
  }
}

/** All the names, as one map. */
export class AllNames extends Lazy {
  constructor(private readonly names: Names) {
    super();
  }

  override child(key: Value): Named | undefined {
    return this.names.find(String(bare(key)));
  }

  override keys(): Value[] {
    return [...new Set(this.names.names())];
  }

  override force(): Value {
    return fail("`vars` cannot be used whole");
  }
}

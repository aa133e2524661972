// The globals that remember something from one use to the next. Each keeps that in a list or map, where `Changes`
// can reach it.

import { Opaque, type Rules, repr, tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { GLOBALS } from "../builtins/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Invokable } from "../special-values.js";

const HOLDS_VALUES = { keepsSecrets: true, takesUndefined: true };

export const STATEFUL_GLOBALS: Record<string, Native> = {
  namespace: native({ params: ["*source", "**keywords"], ...HOLDS_VALUES }, (call, source, keywords) => {
    return new Namespace((GLOBALS.dict as Native)(call, source, keywords) as ValueMap);
  }),
  cycler: native({ params: ["*items"], ...HOLDS_VALUES }, (call, items: Value[]) =>
    items.length > 0 ? new Cycler(call, items) : fail("`cycler` needs at least one item"),
  ),
  joiner: native({ params: ["sep?"], keepsSecrets: true }, (call, separator: Value = ", ") => {
    const used: [boolean] = [false];
    const attribute = (name: string) => (name === "sep" ? separator : name === "used" ? used[0] : undefined);
    return Object.assign(new Action("a joiner", () => (replaced(call, used, true) ? separator : "")), { attribute });
  }),
};

/** Puts `value` in `box`, and gives what was there. */
function replaced<Held extends Value>(call: Call, box: [Held], value: Held): Held {
  const [held] = box;
  call.beforeChange(box);
  box[0] = value;
  return held;
}

/** Something to call with no arguments. */
class Action extends Invokable {
  constructor(
    readonly description: string,
    private readonly act: () => Value,
  ) {
    super();
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    return args.length > 0 || keywords?.size ? fail(`${this.description} takes no arguments`) : this.act();
  }
}

class Cycler extends Opaque {
  readonly description = "a cycler";
  private readonly position: [number] = [0];

  constructor(
    private readonly call: Call,
    private readonly items: Value[],
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    const { call, items, position } = this;
    if (name === "current") return items[position[0]];
    if (name === "pos") return position[0];
    if (name === "items") return tuple(items);
    if (name === "next") {
      return new Action("`next`", () => items[replaced(call, position, (position[0] + 1) % items.length)] as Value);
    }
    if (name !== "reset") return undefined;
    return new Action("`reset`", () => {
      replaced(call, position, 0);
      return null;
    });
  }
}

export class Namespace extends Opaque {
  readonly description = "a namespace";
  textsSet = 0;

  constructor(readonly attributes: ValueMap) {
    super();
  }

  override attribute(name: string): Value | undefined {
    return this.attributes.get(name);
  }

  override toText(rules: Rules): string {
    return rules.printing === "python" ? `<Namespace ${repr(this.attributes, rules)}>` : super.toText(rules);
  }
}

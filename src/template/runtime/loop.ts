import { describe, equals, type Rules, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { defined } from "../builtins/index.js";
import { type Native, native } from "../callable.js";
import type { Site } from "../site.js";
import { Invokable } from "../special-values.js";
import { BoundFunction } from "./calls.js";
import type { Render } from "./render.js";
import type { Turns } from "./turns.js";

/** `loop` in one turn. */
export class Loop extends Invokable {
  readonly description = "`loop`";

  constructor(
    private readonly turns: Turns,
    private readonly index: number,
  ) {
    super();
  }

  override attribute(name: string): Value | undefined {
    const { turns, index } = this;
    switch (name) {
      case "index":
        return index + 1;
      case "index0":
        return index;
      case "first":
        return index === 0;
      case "last":
        return turns.peek(index + 1) === undefined;
      case "length":
        return turns.length;
      case "revindex":
        return turns.length - index;
      case "revindex0":
        return turns.length - index - 1;
      case "depth":
        return turns.depth + 1;
      case "depth0":
        return turns.depth;
      case "previtem":
        return index > 0 ? turns.peek(index - 1) : undefined;
      case "nextitem":
        return turns.peek(index + 1);
      case "cycle":
        return new BoundFunction(turns.render, name, cycle, index);
      case "changed":
        return new BoundFunction(turns.render, name, changed, turns.lastChanged);
      default:
        return undefined;
    }
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    const { render, recurse, depth } = this.turns;
    if (!recurse) fail("this loop cannot be called", { hint: "add `recursive` to the end of its `for`" });
    if (args.length !== 1 || keywords) fail("`loop` takes one argument: what to loop over");
    const output = render.capture();
    render.enter(render.site, "called from");
    recurse(output, args[0] as Value, depth + 1);
    render.leave();
    return output.result();
  }

  override toText(rules: Rules): string {
    return rules.printing === "python" ? `<LoopContext ${this.index + 1}/${this.turns.length}>` : super.toText(rules);
  }
}

const cycle: Native = native(
  { params: ["self", "*items"], keepsSecrets: true },
  (_call, index: number, items: Value[]) =>
    items.length > 0 ? (items[index % items.length] as Value) : fail("`cycle` needs at least one item"),
);

const changed: Native = native(["self", "*values"], (call, last: Value[], values: Value[]) => {
  if (last.length > 0 && equals(last[0] as Value, values)) return false;
  call.beforeChange(last);
  last[0] = values;
  return true;
});

/** The items for `a, b = value`. */
export function unpack(render: Render, site: Site, value: Value, count: number): Value[] {
  render.site = site;
  if (Array.isArray(value) && value.length === count) return value;
  const inner = defined(value);
  if (inner === null || typeof inner === "number") fail(`${describe(inner)} cannot be unpacked into ${count} names`);
  const items = render.items(value);
  return items.length === count ? items : fail(`${count} names are set here, but the value has ${items.length}`);
}

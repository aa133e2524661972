import { type Bare, bare, describe, equals, type Rules, tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { characters, defined } from "../builtins/index.js";
import { type Native, native } from "../callable.js";
import type { Site } from "../site.js";
import { Invokable } from "../special-values.js";
import { BoundFunction } from "./calls.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

interface LoopSite extends Site {
  /** The loop has two variables, as in `for key, value in map`. */
  readonly pairs: boolean;
}

/** One run of a `for`. Its `if` is asked no sooner than in Jinja2, since the body may change the answer. */
export class Turns {
  /** What `loop.changed` was last given. */
  readonly lastChanged: Value[] = [];
  private readonly source: Value[];
  private readonly accepted: Value[];
  private tested = 0;

  constructor(
    readonly render: Render,
    private readonly site: LoopSite,
    source: Value,
    private readonly test?: (item: Value) => boolean,
    readonly recurse?: (output: Output, source: Value, depth: number) => void,
    readonly depth = 0,
  ) {
    render.site = site;
    const inner = bare(source);
    this.source = site.pairs && givesPairs(inner, render.rules) ? Array.from(inner, tuple) : render.items(source);
    this.accepted = test ? [] : this.source;
  }

  take(index: number): Value | undefined {
    if (this.test) return this.peek(index);
    const item = this.source[index];
    if (item !== undefined) this.render.countTurn(this.site);
    return item;
  }

  peek(index: number): Value | undefined {
    while (this.test && index >= this.accepted.length && this.tested < this.source.length) {
      this.render.countTurn(this.site);
      const item = this.source[this.tested++] as Value;
      if (this.test(item)) this.accepted.push(item);
    }
    return this.accepted[index];
  }

  get length(): number {
    this.peek(Number.MAX_SAFE_INTEGER);
    return this.accepted.length;
  }
}

/** Jinja2 would take each key apart. Where it could, that holds, but for keys of two letters outside `--compat`. */
function givesPairs(source: Bare, rules: Rules): source is ValueMap {
  if (!(source instanceof Map)) return false;
  const isPair = (key: Value) =>
    typeof key === "string" ? rules.attributes === "method-first" && characters(key).length === 2 : Array.isArray(key);
  return ![...source.keys()].every(isPair);
}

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
        return turns.peek(index - 1);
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
  const inner = defined(value);
  if (inner === null || typeof inner === "number") fail(`${describe(inner)} cannot be unpacked into ${count} names`);
  const items = render.items(value);
  return items.length === count ? items : fail(`${count} names are set here, but the value has ${items.length}`);
}

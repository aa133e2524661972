import { bare, type Rules, type Value, type ValueMap } from "../../data/index.js";
import { LIMITS } from "../../diagnostics/index.js";
import { characters, MapView, Range, Sequence } from "../builtins/index.js";
import type { Site } from "../site.js";
import type { Output } from "./output.js";
import type { Render } from "./render.js";

interface LoopSite extends Site {
  /** The loop has two variables, as in `for key, value in map`. */
  readonly pairs: boolean;
}

/** One run of a `for`. Items are fetched and tested no sooner than in Jinja2, since the body may change them. */
export class Turns {
  /** What `loop.changed` was last given. */
  readonly lastChanged: Value[] = [];
  /** The items that have been fetched, or all of them where that makes no difference. */
  private readonly items: Value[] | Range;
  private fetch: (() => Value | undefined) | undefined;
  private knownLength: number | undefined;

  constructor(
    readonly render: Render,
    private readonly site: LoopSite,
    value: Value,
    private readonly test?: (item: Value) => boolean,
    readonly recurse?: (output: Output, source: Value, depth: number) => void,
    readonly depth = 0,
  ) {
    render.site = site;
    const source = sourceOf(render, value, site.pairs);
    if (!test && (Array.isArray(source) || source instanceof Range)) this.items = source;
    else {
      let index = 0;
      this.items = [];
      this.fetch = Array.isArray(source) ? () => source[index++] : source.cursor();
      if (!test) this.knownLength = source.length;
    }
  }

  /**
   * How often the body is sure to run, if this loop runs `times` times and no turn is cut short. Nested ranges that
   * would pass the limit are refused at once, and not after 50 million turns.
   */
  foresee(times: number): number {
    const turns = this.items instanceof Range ? times * this.items.length : 1;
    return turns > LIMITS.loopTurns ? this.render.exceed("loopTurns", this.site) : turns;
  }

  /** The item for a turn that is about to start. A loop with a test has counted that turn already. */
  take(index: number): Value | undefined {
    const item = this.peek(index);
    if (item !== undefined && !this.test) this.render.countTurns(this.site, 1);
    return item;
  }

  peek(index: number): Value | undefined {
    const { items } = this;
    if (!Array.isArray(items)) return items.at(index);
    while (this.fetch && index >= items.length) {
      this.render.site = this.site;
      const item = this.fetch();
      if (item === undefined) this.fetch = undefined;
      else if (this.passes(item)) items.push(item);
    }
    return items[index];
  }

  get length(): number {
    if (this.knownLength === undefined) this.peek(Number.MAX_SAFE_INTEGER);
    this.knownLength ??= this.items.length;
    return this.knownLength;
  }

  private passes(item: Value): boolean {
    if (!this.test) return true;
    this.render.countTurns(this.site, 1);
    return this.test(item);
  }
}

function sourceOf(render: Render, value: Value, pairs: boolean): Value[] | Sequence {
  const inner = bare(value);
  if (inner instanceof Map) return new MapView(inner, pairs && !hasPairsAsKeys(inner, render.rules) ? "items" : "keys");
  return inner instanceof Sequence ? inner : render.items(value);
}

/** Given two names, Jinja2 takes each key apart. Keys of two letters count as pairs only under `--compat`. */
function hasPairsAsKeys(map: ValueMap, rules: Rules): boolean {
  return [...map.keys()].every((key) =>
    typeof key === "string" ? rules.attributes === "method-first" && characters(key).length === 2 : Array.isArray(key),
  );
}

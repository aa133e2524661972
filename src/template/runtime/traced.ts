// What code that was compiled for tracing calls in place of `read`, `invoke` and `apply`.

import { bare, isTrue, Opaque, type Value, type ValueMap } from "../../data/index.js";
import type { Site } from "../site.js";
import { Invokable, Lazy, Undefined } from "../special-values.js";
import type { Read, Use } from "../trace.js";
import { type AppliedSite, apply, invoke } from "./calls.js";
import type { ChainSite } from "./chain-site.js";
import type { Context } from "./context.js";
import { itemOf } from "./lookup.js";
import { keyedChild, keysOnly, type Link, read } from "./read.js";
import type { Render } from "./render.js";
import type { Tracer } from "./tracing.js";

/** `use` is what the code round the chain does with its value. */
export function tracedRead(
  use: Use,
  render: Render,
  context: Context,
  site: ChainSite,
  start: Value | undefined,
  keys: Value[],
): Value {
  const links: Link[] = start !== undefined && keys.length === 0 ? [start] : [];
  const value = read(render, context, site, start, keys, links);
  if (site.name === undefined) return value;
  const tracer = render.tracer as Tracer;
  const local = start !== undefined || context.variables.has(site.name);
  const [owner, key] = [links.at(-2), keys.at(-1)];
  const isOfOwner = value instanceof Invokable || (key === "length" && typeof value === "number");
  if (!isOfOwner || owner === undefined || owner instanceof Opaque || childOf(render, owner, key as Value) === value) {
    const searchesList = site.use === "keys" && !(bare(value) instanceof Map);
    tracer.read(site, searchesList ? "whole" : use, [site.name, ...keys], links, value, local);
    return value;
  }

  // A method, or `length`, is no key: it reads what it belongs to.
  const path: Read["path"] = [site.name, ...keys.slice(0, -1)];
  links.pop();
  if (key === "get" && site.use === "call") {
    return new TracedGet(value as Invokable, (wanted, result) => {
      const child = childOf(render, owner, wanted);
      if (child === undefined) tracer.read(site, "missing", [...path, wanted], links, null, local);
      else tracer.read(site, "whole", [...path, wanted], [...links, child], result, local);
    });
  }
  const needsNoValue = key === "keys" || key === "length";
  const onlyKeys = needsNoValue || (use === "keys" && (key === "items" || key === "values"));
  const whole = owner instanceof Lazy ? ((needsNoValue ? keysOnly(owner) : undefined) ?? owner.force()) : owner;
  tracer.read(site, onlyKeys ? "keys" : "whole", path, links, whole, local);
  return value;
}

function childOf(render: Render, owner: Link, key: Value): Link | undefined {
  if (owner instanceof Lazy) return keyedChild(render, owner, key);
  return bare(owner) instanceof Map ? itemOf(render, owner, key) : undefined;
}

/** A map's `get`, which reads one key and not the map. */
class TracedGet extends Invokable {
  readonly description: string;

  constructor(
    private readonly get: Invokable,
    private readonly note: (key: Value, result: Value) => void,
  ) {
    super();
    this.description = get.description;
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    const key = args[0] ?? keywords?.get("key") ?? null;
    const result = this.get.invoke(args, keywords);
    this.note(key, result);
    return result;
  }
}

/** `labels` has the position or the keyword of each argument that is written out. */
export function tracedInvoke(
  labels: readonly (number | string)[],
  render: Render,
  site: Site,
  callee: Value,
  args: Value[],
  keywords?: ValueMap,
): Value {
  render.tracer?.calling(site, labels, callee);
  return invoke(render, site, callee, args, keywords);
}

/** A test, or `ternary`. */
export function tracedApply(
  kind: "test" | "ternary",
  readFrom: number,
  render: Render,
  site: AppliedSite,
  args: Value[],
  keywords?: ValueMap,
): Value {
  const [first = null] = args;
  const result = apply(render, site, args, keywords);
  const taken = kind === "test" ? result === true : !(first instanceof Undefined) && isTrue(first);
  render.tracer?.choose(kind, site, readFrom, taken);
  return result;
}

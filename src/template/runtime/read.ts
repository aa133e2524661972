import { bare, Opaque, type Value, type ValueMap } from "../../data/index.js";
import { findMethod, isMethodName } from "../builtins/index.js";
import { native } from "../callable.js";
import { Lazy } from "../special-values.js";
import { BoundFunction, refuseUndefined } from "./calls.js";
import type { ChainSite } from "./chain-site.js";
import type { Context } from "./context.js";
import { lookUp, methodOf, spellingsOf } from "./lookup.js";
import { missingName, missingStep } from "./missing.js";
import type { Render } from "./render.js";

export type Link = Value | Lazy;

/** The one name of the scope that even a template imported without context sees. */
const ALWAYS_THERE = "agc";

/** `start` is the template's own variable if that is set, or whatever else the chain starts with. */
export function read(
  render: Render,
  context: Context,
  site: ChainSite,
  start: Value | undefined,
  keys: Value[],
  links?: Link[],
): Value {
  render.site = site;
  if (start !== undefined && keys.length === 0) return start;
  let link = start === undefined ? resolve(render, context, site, keys) : start;
  for (let index = 0; index < keys.length; index++) {
    links?.push(link);
    const next = follow(render, site, index, link, keys[index] as Value);
    link = next === undefined ? missingStep(render, site, keys, index, link) : next;
  }
  links?.push(link);
  return typeof link === "object" && link instanceof Lazy ? ended(link, site) : link;
}

function resolve(render: Render, context: Context, site: ChainSite, keys: Value[]): Link {
  const name = site.name as string;
  if (!site.fallsBack) return missingName(render, context, site, keys);
  const variable = context.variables.get(name);
  if (variable !== undefined) return variable;
  const scope = name === ALWAYS_THERE ? render.setting.scope : context.scope;
  const scoped = scope?.get(name);
  if (scoped !== undefined) return scoped;
  const global = render.global(name);
  if (global === undefined) return missingName(render, context, site, keys);
  return global;
}

function follow(render: Render, site: ChainSite, index: number, owner: Link, key: Value): Link | undefined {
  const dotted = site.steps[index]?.dotted === true;
  const use = index === site.steps.length - 1 ? site.use : "value";
  const { attributes } = render.rules;
  if (typeof key === "string") {
    const isMap = owner instanceof Map;
    const attribute = !isMap && owner instanceof Opaque ? owner.attribute(key) : undefined;
    if (attribute !== undefined) return attribute;
    if (dotted && (use === "call" || attributes === "method-first") && isMethodName(key)) {
      const method =
        owner instanceof Lazy
          ? lazyMethod(render, owner, key, use === "call")
          : methodOf(render, owner, key, use === "call");
      if (method) return method;
    }
    const item = isMap ? owner.get(key) : undefined;
    if (item !== undefined) return item;
  }
  const found = owner instanceof Lazy ? lazyChild(render, owner, key) : lookUp(render, owner, key, dotted);
  // `box.length is defined` asks about a key.
  const wantsSize = found === undefined && dotted && key === "length" && use !== "probe" && attributes === "key-first";
  if (!wantsSize) return found;
  const map = owner instanceof Lazy ? keysOnly(owner) : bare(owner);
  return map instanceof Map ? map.size : undefined;
}

function ended(lazy: Lazy, { use }: ChainSite): Value {
  return (use === "keys" ? keysOnly(lazy) : undefined) ?? lazy.force();
}

/** A stand-in for a lazy map where only its keys matter. */
export function keysOnly(lazy: Lazy): ValueMap | undefined {
  const keys = lazy.keys();
  return keys && new Map(keys.map((key) => [key, null]));
}

function lazyChild(render: Render, lazy: Lazy, key: Value): Link | undefined {
  const child = keyedChild(render, lazy, key);
  if (child !== undefined) return child;
  if (!lazy.keys()) return lookUp(render, lazy.force(), key, false);
  return typeof key === "string" ? lazyMethod(render, lazy, key) : undefined;
}

export function keyedChild(render: Render, lazy: Lazy, key: Value): Link | undefined {
  if (typeof key === "string") return lazy.child(key);
  refuseUndefined(key);
  for (const spelling of spellingsOf(render, key)) {
    const child = lazy.child(spelling);
    if (child !== undefined) return child;
  }
  return undefined;
}

/** `get` and `keys` leave the rest of a map alone, so that a file can use them on itself. */
function lazyMethod(render: Render, lazy: Lazy, name: string, isCalled = false): Value | undefined {
  if (!findMethod(new Map(), name) && !findMethod([], name)) return undefined;
  const keys = keysOnly(lazy);
  if (!findMethod(keys ?? [], name)) return undefined;
  if (name !== "get") return methodOf(render, keys && name === "keys" ? keys : lazy.force(), name, isCalled);
  const get = native({ params: ["key", "default?"], keepsSecrets: true }, (_call, key: Value, fallback = null) => {
    const child = keyedChild(render, lazy, key);
    render.noteDefault(child === undefined);
    if (child === undefined) return fallback;
    return child instanceof Lazy ? child.force() : child;
  });
  return new BoundFunction(render, name, get);
}

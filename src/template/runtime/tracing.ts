// What `explain` needs to know of a render. None of this runs in a build.

import type { Value } from "../../data/index.js";
import type { Binding, Read } from "../contract.js";
import { placeOf, type Site } from "../site.js";
import { Invokable, Lazy, Undefined } from "../special-values.js";
import type { Render } from "./render.js";

/** Each name that a render has set, with the values that it has had. An inner scope's hide no others here. */
const BINDINGS = new WeakMap<Render, Map<string, Map<Value, Binding>>>();

/** Takes note that a `set`, `for` or `with` has given a name a value. */
export function bound(render: Render, site: Site, name: string, value: Value, reads: Read[], item?: Value): void {
  const byName = BINDINGS.get(render) ?? new Map<string, Map<Value, Binding>>();
  BINDINGS.set(render, byName);
  const byValue = byName.get(name) ?? new Map<Value, Binding>();
  byName.set(name, byValue.set(value, { place: () => placeOf(site), reads, item }));
}

/** `start` is the name's value if it is the template's own, and `owner` what the last key was looked up in. */
export function noteRead(
  render: Render,
  path: Read["path"],
  value: Value | Lazy,
  start: Value | undefined,
  owner?: Value | Lazy,
): void {
  if (value instanceof Lazy || value instanceof Undefined || value instanceof Invokable) return;
  if (start === undefined) render.reads.push({ path, local: false, value });
  else {
    const binding = BINDINGS.get(render)?.get(path[0])?.get(start);
    render.reads.push({ path, local: true, value, binding, owner: owner instanceof Map ? owner : undefined });
  }
}

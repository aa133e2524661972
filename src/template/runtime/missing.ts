// What an undefined value says when it is used. Most never are, so nothing is worked out before then.

import { bare, describe, Opaque, type Value, type ValueMap } from "../../data/index.js";
import { didYouMean } from "../../diagnostics/index.js";
import { Lazy, type Undefined } from "../special-values.js";
import type { ChainSite } from "./chain-site.js";
import type { Context } from "./context.js";
import type { Render } from "./render.js";

/** How Ansible and j2cli read from outside. */
const FOREIGN_FUNCTIONS = ["lookup", "query", "env"];

export function missingName(render: Render, context: Context, site: ChainSite, keys: Value[]): Undefined {
  return render.missing(site, () => {
    const name = site.name as string;
    const message = `\`${written(site)}\` is undefined${site.steps.length > 0 ? `: there is no \`${name}\`` : ""}`;
    const inScope = [...render.setting.scope.names()];
    if (!context.scope && inScope.includes(name))
      return [message, "import this template `with context` to let it see that"];
    if (site.frame.slots().has(name)) return [message, `this template sets \`${name}\`, but has not done so by here`];
    if (site.use === "call" && FOREIGN_FUNCTIONS.includes(written(site)))
      return [message, "`getenv(name)` gives a process variable, and `read_file(path)` a file"];
    const own = [...site.frame.slots().keys(), ...context.variables.keys()];
    const names = [...own, ...(context.scope ? inScope : []), ...render.equipment.library.globalNames()];
    return [
      message,
      dashHint(site, -1, names) ?? joined(render.setting.whyMissing?.(undefined, name), didYouMean(name, names)),
      settablePath(site, keys),
    ];
  });
}

/** The step at `index` of a chain found nothing in `owner`. */
export function missingStep(
  render: Render,
  site: ChainSite,
  keys: Value[],
  index: number,
  owner: Value | Lazy,
): Undefined {
  return render.missing(site, () => {
    const key = keys[index] as Value;
    const path = site.name && `\`${site.name}${keys.slice(0, index).map(asStep).join("")}\``;
    return [
      `\`${written(site)}\` is undefined: ${lacks(path, owner, key)}`,
      dashHint(site, index, textKeys(mapIn(owner))) ?? hintFor(render, owner, key),
      settablePath(site, keys),
    ];
  });
}

/** For a filter that looks into its values, as `map(attribute=…)` does. */
export function missingKey(render: Render, owner: Value, key: Value): Undefined {
  return render.missing(render.site, () => [lacks(undefined, owner, key), hintFor(render, owner, key)]);
}

/** The chain as a path that `--set` could give a value, if it starts in the scope and has only plain keys. */
function settablePath({ name, frame, use }: ChainSite, keys: Value[]): string | undefined {
  const path = use === "call" ? [name, ...keys].slice(0, -1) : [name, ...keys];
  const plain = path.length > 0 && path.every((key) => typeof key === "string" && /^[\w-]+$/.test(key));
  return plain && !frame.slots().has(name as string) ? path.join(".") : undefined;
}

function written({ file, at, name, steps }: ChainSite): string {
  const last = steps.at(-1);
  return last ? file.source.text.slice(at, last.end).replace(/\s*\n\s*/g, " ") : (name as string);
}

function lacks(path: string | undefined, owner: Value | Lazy, key: Value): string {
  const text = keyText(key);
  const lack = text === undefined ? `has nothing under ${describe(key)}` : `has no \`${text}\``;
  if (owner instanceof Lazy) return `${path} ${lack}`;
  const inner = bare(owner);
  if (!path) return `${describe(inner)} ${lack}`;
  if (inner instanceof Map || inner instanceof Opaque) return `${path} ${lack}`;
  if (!Array.isArray(inner) || typeof bare(key) !== "number") return `${path} is ${describe(inner)}, which ${lack}`;
  return `${path} has ${inner.length} item${inner.length === 1 ? "" : "s"}`;
}

function keyText(key: Value): string | undefined {
  const inner = bare(key);
  return typeof inner === "object" ? undefined : String(inner);
}

function asStep(key: Value): string {
  const text = keyText(key) ?? "…";
  if (typeof bare(key) !== "string") return `[${text}]`;
  return /^[A-Za-z_]\w*$/.test(text) ? `.${text}` : `['${text}']`;
}

function hintFor(render: Render, owner: Value | Lazy, key: Value): string | undefined {
  const text = keyText(key);
  const map = mapIn(owner);
  if (text === undefined || !map) return undefined;
  return joined(render.setting.whyMissing?.(map, text), didYouMean(text, textKeys(map)));
}

function mapIn(owner: Value | Lazy): ValueMap | Lazy | undefined {
  const map = owner instanceof Lazy ? owner : bare(owner);
  return map instanceof Map || map instanceof Lazy ? map : undefined;
}

function textKeys(map: ValueMap | Lazy | undefined): string[] {
  return [...(map?.keys() ?? [])].filter((name) => typeof name === "string");
}

/** `my-app.port` is `my` minus `app.port`. `index` is the step that failed, or -1 for the name. */
function dashHint({ file, at, name = "", steps }: ChainSite, index: number, names: string[]): string | undefined {
  const { text } = file.source;
  const start = index < 0 ? at : (steps[index - 1]?.end ?? at + name.length) + 1;
  const key = /^\w+(?:-\w+)+/.exec(text.slice(start))?.[0];
  if (key === undefined || !names.includes(key)) return undefined;
  const lookup = `['${key}']`;
  const ways =
    index < 0
      ? `\`module${lookup}\`, or \`modules${lookup}\` for a module`
      : `\`${text.slice(at, start - 1)}${lookup}\``;
  return `a \`-\` subtracts: write ${ways}`;
}

function joined(...hints: (string | undefined)[]): string | undefined {
  return hints.filter(Boolean).join("; ") || undefined;
}

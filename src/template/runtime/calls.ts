import { bare, describe, isTrue, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { asMap, asText, defined } from "../builtins/index.js";
import type { Native } from "../callable.js";
import type { Site } from "../site.js";
import { Invokable, isLeftOut, Undefined } from "../special-values.js";
import { bind, takesOne } from "./binding.js";
import { decisionOn } from "./filter-choices.js";
import type { Role } from "./library.js";
import type { Render } from "./render.js";
import { refuseComparing, withSecretsKept } from "./secrets.js";
import { marginOf, markedAsYaml } from "./yaml-text.js";

export interface AppliedSite extends Site {
  readonly role: Role;
  readonly name: string;
  readonly native: Native | undefined;
}

/** A global function, or a method with its receiver. */
export class BoundFunction extends Invokable {
  readonly description: string;

  constructor(
    private readonly render: Render,
    private readonly name: string,
    private readonly native: Native,
    private readonly receiver?: Value,
  ) {
    super();
    this.description = `the ${receiver === undefined ? "function" : "method"} \`${name}\``;
  }

  invoke(args: Value[], keywords: ValueMap | undefined): Value {
    const { render, name, native, receiver } = this;
    if (receiver === undefined) return callNative(render, name, native, args, keywords);
    return callNative(render, name, native, [receiver, ...args], keywords, true);
  }

  override toText(): string {
    return fail(`${this.description} cannot be printed`, { hint: `to call it, write \`${this.name}()\`` });
  }
}

/** `callee(…)`. */
export function invoke(render: Render, site: Site, callee: Value, args: Value[], keywords?: ValueMap): Value {
  render.site = site;
  if (callee instanceof Invokable) return callee.invoke(args, keywords);
  if (isLeftOut(callee, render.rules)) return callee;
  return fail(`${describe(defined(callee))} cannot be called`);
}

/** Filters after which a writer's lines are still its lines. */
const KEEP_LINES = new Set(["trim", "replace", "regex_replace", "lower", "upper"]);

/** `value | filter(…)` or `value is test(…)`. */
export function apply(render: Render, site: AppliedSite, args: Value[], keywords?: ValueMap): Value {
  render.site = site;
  const { role, name, native } = site;
  if (!native || role === "test") return applyByName(render, role, name, args, keywords, native);
  const { tracer } = render;
  tracer?.filters.push(name);
  const decide = tracer && decisionOn(name, args[0] ?? null);
  const { yaml, writes } = native.agc;
  const keepsShape = (yaml || writes || KEEP_LINES.has(name)) && (render.shapes || render.equipment.holes);
  const result = (keepsShape ? applyNotingShape : callNative)(render, name, native, args, keywords);
  const decision = decide?.(result);
  if (decision) tracer?.choose(decision.kind, site, render.reads.length, decision.taken);
  return result;
}

function applyNotingShape(render: Render, name: string, native: Native, args: Value[], keywords?: ValueMap): Value {
  const { yaml, writes } = native.agc;
  const { shapes, equipment } = render;
  const input = args[0] as Value;
  const filter = equipment.holes ? onOtherInput(render, name, native, args, keywords) : undefined;
  const result =
    yaml && filter ? markedAsYaml(render, yaml, input, filter) : callNative(render, name, native, args, keywords);
  if (yaml !== "as-its-value") shapes?.note(writes || (yaml && name !== "safe") ? "writer" : "other", input, result);
  else shapes?.note("indent", input, result, filter ? marginOf((text) => render.text(filter(text))).length : 0);
  return result;
}

function onOtherInput(render: Render, name: string, native: Native, args: Value[], keywords?: ValueMap) {
  return (value: Value): Value => callNative(render, name, native, [value, ...args.slice(1)], keywords);
}

export function applyByName(
  render: Render,
  role: Role,
  name: string,
  args: Value[],
  keywords: ValueMap | undefined,
  native = render.equipment.library.find(role, name),
): Value {
  if (!native) {
    const [message, hint] = render.equipment.library.unknown(role, name);
    fail(message, { hint });
  }
  if (role === "filter") return callNative(render, name, native, args, keywords);
  if (!native.agc.keepsSecrets && render.hasSecrets) refuseComparing(args, keywords ?? null);
  return isTrue(callNative(render, name, native, args, keywords));
}

function callNative(
  render: Render,
  name: string,
  native: Native,
  args: Value[],
  keywords: ValueMap | undefined,
  isMethod = false,
): Value {
  const signature = native.agc;
  if (!signature.takesUndefined) {
    for (let index = 0; index < args.length; index++) refuseUndefined(args[index] as Value);
    keywords?.forEach(refuseUndefined);
  }
  const result =
    args.length === 1 && !keywords && takesOne(signature)
      ? native(render, args[0])
      : native(render, ...bind(name, signature, args, keywords));
  if (signature.keepsSecrets || !render.hasSecrets) return result;
  const given = keywords ? [...args, keywords] : args;
  // `startswith` and its kin are comparisons.
  if (isMethod && typeof bare(result) === "boolean") refuseComparing(given);
  return withSecretsKept(name, given, result);
}

export function refuseUndefined(value: Value): void {
  if (typeof value === "object" && value instanceof Undefined && value.strict) value.raise();
}

/** `*items` in a call. */
export function spread(render: Render, site: Site, items: Value): Value[] {
  render.site = site;
  return render.items(items);
}

/** The keyword arguments of a call that has `**more`. */
export function withKeywords(render: Render, site: Site, written: [string, Value][], more: Value): ValueMap {
  render.site = site;
  const keywords: ValueMap = new Map(written);
  for (const [key, value] of asMap(more, "what follows `**`")) {
    const name = asText(key, "the name of an argument");
    if (keywords.has(name)) fail(`\`${name}\` is given twice`);
    keywords.set(name, value);
  }
  return keywords;
}

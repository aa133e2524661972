// Operators as generated code calls them: each notes its site, and minds secrets.

import { bare, compare, describe, equals, isTrue, type Rules, type Value, type ValueMap } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import * as python from "../builtins/index.js";
import { failAt, type Site } from "../site.js";
import { isLeftOut, Markup } from "../special-values.js";
import type { Render } from "./render.js";
import { refuseArithmetic, refuseComparing, withSecretsKept } from "./secrets.js";
import { Namespace } from "./stateful.js";
import { packed } from "./text-output.js";

type Operator = (left: Value, right: Value, rules: Rules) => Value;
type Comparison = (left: Value, right: Value, render: Render) => boolean;

export const ARITHMETIC: Record<string, Operator> = {
  "+": python.add,
  "-": python.subtract,
  "*": python.multiply,
  "/": python.divide,
  "//": python.floorDivide,
  "%": python.modulo,
  "**": python.power,
};

export const COMPARISONS: Record<string, Comparison> = {
  "==": (left, right) => equals(left, right),
  "!=": (left, right) => !equals(left, right),
  "<": (left, right, render) => order(left, right, render) < 0,
  "<=": (left, right, render) => order(left, right, render) <= 0,
  ">": (left, right, render) => order(left, right, render) > 0,
  ">=": (left, right, render) => order(left, right, render) >= 0,
  in: (left, right, render) => python.contains(right, left, render),
  "not in": (left, right, render) => !python.contains(right, left, render),
};

function order(left: Value, right: Value, { rules }: Render): number {
  if (typeof left === "number" && typeof right === "number") return left - right;
  if (isLeftOut(left, rules) || isLeftOut(right, rules)) return Number.NaN;
  python.defined(left);
  python.defined(right);
  return compare(left, right);
}

export function calculate(render: Render, site: Site, operator: Operator, left: Value, right: Value): Value {
  render.site = site;
  if ((typeof left === "number" && typeof right === "number") || !render.hasSecrets) {
    return operator(left, right, render.rules);
  }
  const [a, b] = [bare(left), bare(right)];
  if (operator === python.modulo && typeof a === "string" && a.includes("%")) {
    const result = operator(left, right, render.rules);
    return withSecretsKept("%", [left, right], result);
  }
  const joins = typeof a === "string" ? typeof b === "string" : Array.isArray(a);
  if (operator !== python.add || !joins) refuseArithmetic(left, right);
  return operator(left, right, render.rules);
}

export function signed(render: Render, site: Site, sign: string, value: Value): Value {
  render.site = site;
  if (render.hasSecrets) refuseArithmetic(value);
  return sign === "-" ? python.negate(value) : python.positive(value);
}

export function holds(render: Render, site: Site, comparison: Comparison, left: Value, right: Value): boolean {
  render.site = site;
  if (render.hasSecrets) {
    const inner = bare(right);
    const onlyKeys = inner instanceof Map && (comparison === COMPARISONS.in || comparison === COMPARISONS["not in"]);
    refuseComparing(left, onlyKeys ? [...inner.keys()] : right);
  }
  return comparison(left, right, render);
}

/** `a ~ b ~ c`. */
export function join(render: Render, site: Site, values: Value[]): string {
  render.site = site;
  let text = "";
  for (const value of values) text += render.text(value);
  python.checkTextLength(text.length);
  return text;
}

export function sliceOf(render: Render, site: Site, value: Value, bounds: [Value, Value, Value]): Value {
  render.site = site;
  const part = python.slice(value, ...bounds);
  return render.hasSecrets && typeof bare(value) === "string" ? withSecretsKept("[:]", [value, bounds], part) : part;
}

export function makeMap(render: Render, site: Site, entries: [Value, Value][]): ValueMap {
  render.site = site;
  const map: ValueMap = new Map();
  for (const [key, value] of entries) {
    if (key instanceof Markup) render.hasSafeKeys = true;
    python.setKey(map, key, value, render);
  }
  return map;
}

/** What `a if false` gives. It prints as nothing even where undefined is an error. */
export function noElse(render: Render, site: Site): Value {
  return render.missing(site, () => ["this `if` is false and has no `else`, so it has no value"], false);
}

export function refuseEscaping(site: Site, wanted: Value): void {
  if (isTrue(wanted)) failAt(site, "`autoescape true` is not supported", "escape each value with `| e`");
}

/** A loop may add to a text in a namespace millions of times. */
const TEXTS_BEFORE_PACKING = 1_000_000;

/** `{% set owner.name = value %}`. */
export function setAttribute(render: Render, site: Site & { name: string }, value: Value, owner: Value): void {
  render.site = site;
  if (!(owner instanceof Namespace)) {
    const hint = "make one with `{% set ns = namespace() %}`, or change a map with `{% do map.update(…) %}`";
    fail(`only a namespace can have an attribute set, and this is ${describe(python.defined(owner))}`, { hint });
  }
  render.changes.keep(owner.attributes);
  const isDue = typeof value === "string" && ++owner.textsSet % TEXTS_BEFORE_PACKING === 0;
  owner.attributes.set(site.name, isDue ? packed(value) : value);
}

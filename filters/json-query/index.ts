// The `jmespath` package parses a query. Its evaluator is not used: it works on JavaScript's values, which lose the
// order of keys and `1.0`, and it sorts numbers as text and compares null with numbers.

import { bare, compare, equals, fromPlain, type Value } from "../../src/data/index.js";
import { fail, messageOf } from "../../src/diagnostics/index.js";
import { asText, native, slice } from "../../src/template/index.js";
import { callFunction, type Reference, typeOf } from "./functions.js";

interface Tree {
  readonly type: string;
  readonly name: string;
  readonly value: unknown;
  readonly children: readonly [Tree, Tree, Tree];
}

const ORDERS: Record<string, (order: number) => boolean> = {
  LT: (order) => order < 0,
  LTE: (order) => order <= 0,
  GT: (order) => order > 0,
  GTE: (order) => order >= 0,
};

export const jsonQuery = native(["data", "expr"], (_call, data: Value, query: Value) =>
  visit(parse(asText(query, "the query")), data),
);

function parse(query: string): Tree {
  const { compile }: { compile(query: string): Tree } = require("jmespath");
  try {
    return compile(query);
  } catch (error) {
    return fail(`this is not a JMESPath query: ${messageOf(error)}`);
  }
}

function visit(tree: Tree, value: Value): Value {
  const { type, name, children } = tree;
  const [left, right, condition] = children ?? [];
  const inner = dataIn(value);
  switch (type) {
    case "Identity":
    case "Current":
      return value;
    case "Literal":
      return fromPlain(tree.value);
    case "Field":
      return inner instanceof Map ? (inner.get(name) ?? null) : null;
    case "Index":
      return Array.isArray(inner) ? (inner.at(tree.value as number) ?? null) : null;
    case "Slice":
      return Array.isArray(inner) ? slice(inner, ...(children as unknown as [Value, Value, Value])) : null;
    case "Subexpression":
    case "IndexExpression":
    case "Pipe":
      return children.reduce((current: Value, step) => visit(step, current), value);
    case "Projection":
    case "FilterProjection":
    case "ValueProjection": {
      const base = dataIn(visit(left, value));
      const items = type === "ValueProjection" ? base instanceof Map && [...base.values()] : base;
      if (!Array.isArray(items)) return null;
      const kept = condition ? items.filter((item) => holds(visit(condition, item))) : items;
      return kept.map((item) => visit(right, item)).filter((item) => bare(item) !== null);
    }
    case "Flatten": {
      const base = dataIn(visit(left, value));
      return Array.isArray(base)
        ? base.flatMap((item) => (typeOf(item) === "array" ? (bare(item) as Value[]) : [item]))
        : null;
    }
    case "MultiSelectList":
      return inner === null ? null : children.map((child) => visit(child, value));
    case "MultiSelectHash":
      return inner === null ? null : new Map(children.map((pair) => [pair.name, visit(pair.value as Tree, value)]));
    case "OrExpression":
    case "AndExpression": {
      const first = visit(left, value);
      return holds(first) === (type === "OrExpression") ? first : visit(right, value);
    }
    case "NotExpression":
      return !holds(visit(left, value));
    case "Comparator":
      return compared(name, visit(left, value), visit(right, value));
    case "Function":
      return callFunction(
        name,
        children.map((child) => argument(child, value)),
      );
    default:
      return fail("`&` makes an argument for a function such as `sort_by`, and has no value");
  }
}

function argument(tree: Tree, value: Value): Value | Reference {
  return tree.type === "ExpressionReference" ? (item) => visit(tree.children[0], item) : visit(tree, value);
}

/** Python's library looks only into true lists and maps, so a tuple or `map.values()` would give null in silence. */
function dataIn(value: Value): Value {
  return typeOf(value) === "other"
    ? fail("`json_query` takes only lists, maps and scalars", { hint: "add `| list`" })
    : bare(value);
}

/** Zero is true here. */
function holds(value: Value): boolean {
  const inner = bare(value);
  if (inner instanceof Map) return inner.size > 0;
  return Array.isArray(inner) ? inner.length > 0 : inner !== null && inner !== false && inner !== "";
}

function compared(operator: string, a: Value, b: Value): Value {
  const order = ORDERS[operator];
  if (!order) return (typeOf(a) === typeOf(b) && equals(a, b)) === (operator === "EQ");
  return [a, b].every((one) => ["number", "string"].includes(typeOf(one))) ? order(compare(a, b)) : null;
}

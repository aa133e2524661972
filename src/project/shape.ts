import { DEFAULT_RULES, describe, type Node, pairsOf, scalarValue } from "../data/index.js";
import { didYouMean, fail, type Locator, Problems } from "../diagnostics/index.js";
import type { Shape } from "./settings-schema.js";

const KINDS = { object: "a map", array: "a list", string: "text", boolean: "a boolean" } as const;

/** Checks parsed settings against their shape. `noun` is what one key of them is called in messages. */
export function checkShape(root: Node, rootShape: Shape, locator: Locator, noun: string): void {
  const problems = new Problems();
  const kindOf = (node: Node): string =>
    node.kind === "scalar" ? describe(scalarValue(node, DEFAULT_RULES, locator)) : `a ${node.kind}`;

  const check = (node: Node, shape: Shape, path: string): void => {
    const refuse = (wanted: string): never =>
      fail(`${path ? `\`${path}\`` : "this"} must be ${wanted}`, { place: locator.place(node.at) });
    const choices = shape.anyOf ?? [shape];
    const fitting =
      choices.find(({ type }) => !type || KINDS[type] === kindOf(node)) ??
      refuse(`${choices.map(({ type }) => type && KINDS[type]).join(" or ")}, not ${kindOf(node)}`);
    const { minLength = 0, minItems = 0, maxItems = Infinity, items } = fitting;
    if (node.kind === "scalar" && node.text.length < minLength) refuse("text that is not empty");
    if (node.kind === "scalar" && fitting.enum?.includes(node.text) === false)
      refuse(`one of ${fitting.enum.map((text) => (text.trim() ? text : JSON.stringify(text))).join(", ")}`);
    if (node.kind === "list") {
      if (node.items.length < minItems || node.items.length > maxItems) {
        refuse(`a list of ${minItems === maxItems ? "" : "at least "}${minItems}`);
      }
      if (items) for (const [index, item] of node.items.entries()) check(item, items, `${path}[${index}]`);
    }
    if (node.kind === "map") {
      const pairs = pairsOf(node, { rules: DEFAULT_RULES, locator });
      for (const { key, value } of pairs) {
        const below = path ? `${path}.${key.text}` : key.text;
        problems.attempt(() => check(value, shapeOf(fitting, key.text, below, key.at), below));
      }
      const missing = fitting.required?.find((name) => !pairs.some(({ key }) => key.text === name));
      if (missing) refuse(`a map with \`${missing}\``);
    }
  };

  const shapeOf = (
    { properties = {}, additionalProperties = {} }: Shape,
    key: string,
    path: string,
    at: number,
  ): Shape => {
    const shape = Object.hasOwn(properties, key) ? properties[key] : additionalProperties;
    if (shape) return shape;
    const home = Object.entries(properties).find(([, inner]) => Object.hasOwn(inner.properties ?? {}, key))?.[0];
    const known = Object.keys(properties).filter((name) => name !== "$schema");
    const hint = home ? `it belongs under \`${home}\`` : (didYouMean(key, known) ?? `the keys are ${known.join(", ")}`);
    return fail(`unknown ${noun} \`${path}\``, { place: locator.place(at), hint });
  };

  problems.attempt(() => check(root, rootShape, ""));
  problems.throwErrors();
}

// A placeholder is always true. A secret that is empty or false could so switch a template to a branch that no
// reviewed build shows. What is here makes a reader that tries this out.

import type { Node } from "../data/index.js";
import type { SecretTree } from "../values/index.js";
import { child } from "./tree.js";

/** Whether a real value is false as it is, or after `trim`, `bool` or `int`. */
export function isOff(text: string): boolean {
  return /^(?:|false|no|n|off|f|[-+]?0+(?:\.0*)?)$/i.test(text.trim());
}

/** The sealed documents with the real values that are off, or `undefined` if there is none. */
export function withOffValues(sealed: readonly SecretTree[], opened: readonly SecretTree[]): SecretTree[] | undefined {
  let found = false;
  const mix = (node: Node, real: Node | undefined): Node => {
    if (node.kind === "map") {
      return {
        ...node,
        pairs: node.pairs.map(({ key, value }) => ({ key, value: mix(value, child(real, key.text)) })),
      };
    }
    if (node.kind === "list") {
      const items = real?.kind === "list" ? real.items : [];
      return { ...node, items: node.items.map((item, index) => mix(item, items[index])) };
    }
    if (real?.kind !== "scalar" || real.text === node.text || !isOff(real.text)) return node;
    found = true;
    return { ...real, at: node.at };
  };
  const trees = sealed.map(({ root, locator }, index) => ({ root: mix(root, opened[index]?.root), locator }));
  return found ? trees : undefined;
}

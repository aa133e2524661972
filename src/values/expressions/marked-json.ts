import { markCiphertext, type Node, parseJson } from "../../data/index.js";
import type { Locator } from "../../diagnostics/index.js";
import type { MarkedText } from "./marked-text.js";

/** The tree of a JSON values file. A marker outside quotes is parsed as a string of its length, and then put back. */
export function parseMarkedJson(marked: MarkedText, locator: Locator): Node[] {
  const unquoted = new Map<number, string>();
  const text = marked.text.replace(/"(?:[^"\\\n]|\\.)*"|\x91[\d\x91]+\x92/g, (token, at: number) => {
    if (token.startsWith('"')) return token;
    unquoted.set(at, token);
    return `"${" ".repeat(token.length - 2)}"`;
  });
  const restored = <Kind extends Node>(node: Kind): Kind => {
    if (node.kind === "list") return { ...node, items: node.items.map(restored) };
    if (node.kind === "map")
      return { ...node, pairs: node.pairs.map(({ key, value }) => ({ key: restored(key), value: restored(value) })) };
    return unquoted.has(node.at) ? { ...node, style: "plain", text: unquoted.get(node.at) } : node;
  };
  return markCiphertext(parseJson(text, locator).map(restored));
}

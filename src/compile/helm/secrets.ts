// A chart may encode or hash a placeholder, and what it then writes looks like a real value. A second run, with other
// text for each placeholder, shows where that is. There the build gets a placeholder too, as it does from a filter.

import { createHash } from "node:crypto";
import { type Node, placeholder, placeholdersIn } from "../../data/index.js";

/** Text of the same length, so that no line is wrapped elsewhere. */
function standIn(secret: string): string {
  return "s".padEnd(secret.length, createHash("sha256").update(secret).digest("hex"));
}

export function withStandIns(values: string): string {
  return placeholdersIn(values).reduce((all, { text }) => all.replaceAll(text, standIn(text)), values);
}

/** The documents that `values` gave, with a placeholder for each word that is otherwise in those of the stand-ins. */
export function withDerivedPlaceholders(roots: readonly Node[], probed: readonly Node[], values: string): Node[] {
  const secrets = placeholdersIn(values);
  const standIns = secrets.map(({ text }) => [standIn(text), text] as const);
  const derived = (word: string): string => {
    const [decoded] = placeholdersIn(Buffer.from(word, "base64").toString());
    const [only, another] = new Set(secrets.map(({ key }) => key));
    return placeholder(decoded?.key ?? (another === undefined ? (only as string) : "helm"), `helm ${word}`);
  };
  const maskText = (text: string, other: string): string => {
    const same = standIns.reduce((all, [from, to]) => all.replaceAll(from, to), other);
    if (same === text) return text;
    const [words, others] = [text, same].map((one) => one.split(/([^\w+/=.-]+)/)) as [string[], string[]];
    if (words.length !== others.length) return derived(text);
    return words.map((word, index) => (word === others[index] ? word : derived(word))).join("");
  };
  const mask = (node: Node, other: Node | undefined): Node => {
    if (node.kind === "scalar" && other?.kind === "scalar") {
      const text = maskText(node.text, other.text);
      return text === node.text ? node : { kind: "scalar", style: "quoted", at: node.at, text };
    }
    if (node.kind === "list" && other?.kind === "list")
      return { ...node, items: node.items.map((item, index) => mask(item, other.items[index])) };
    if (node.kind !== "map" || other?.kind !== "map") return node;
    const others = new Map(other.pairs.map(({ key, value }) => [key.text, value]));
    // Of a key that stands twice only the last counts.
    return { ...node, pairs: node.pairs.map(({ key, value }) => ({ key, value: mask(value, others.get(key.text)) })) };
  };
  return roots.map((root, index) => mask(root, roots.length === probed.length ? probed[index] : undefined));
}

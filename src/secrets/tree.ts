import { isUtf8 } from "node:buffer";
import { isBlank, type MapNode, type Node, parseForeignYaml, parseJson, type ScalarNode } from "../data/index.js";
import { AgcError, fail, type Locator, type Source } from "../diagnostics/index.js";
import type { SecretTree } from "../values/index.js";
import { unquoted } from "./age-value.js";
import type { Keyring } from "./keyring.js";

/** A SOPS or EJSON file that is well formed. */
export interface SecretFile {
  /** Its documents, with a placeholder for each ciphertext. */
  readonly sealed: readonly SecretTree[];
  /** Its documents, with the real values. */
  open(keyring: Keyring): Promise<SecretTree[]>;
}

/** One step from a document down to a value: a key, or with none an item of a list. */
export interface Step {
  readonly key?: string;
  /** Where the key or the item starts. */
  readonly at: number;
  readonly node: Node;
}

/** Places in a file whose lines must not be shown. */
export function discreet(source: Source): Locator {
  return { place: (offset) => unquoted(source.place(offset)) };
}

/** The documents of a file. The parser's own messages stay out, as they may quote it. */
export function parseMaps(text: string, locator: Locator, json: boolean): MapNode[] {
  let documents: Node[];
  try {
    documents = json ? parseJson(text, locator) : parseForeignYaml(text, locator);
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    fail(`invalid ${json ? "JSON" : "YAML"}`, { place: error.diagnostics[0]?.place });
  }
  return documents
    .filter((node) => !isBlank(node))
    .map((node) =>
      node.kind === "map" ? node : fail("a file of secrets must be a map", { place: locator.place(node.at) }),
    );
}

export function child(node: Node | undefined, key: string): Node | undefined {
  return node?.kind === "map" ? node.pairs.find((pair) => pair.key.text === key)?.value : undefined;
}

export function childText(node: Node | undefined, key: string): string | undefined {
  const found = child(node, key);
  return found?.kind === "scalar" && !isNull(found) && found.text !== "" ? found.text : undefined;
}

export function childItems(node: Node | undefined, key: string): readonly Node[] {
  const found = child(node, key);
  return found?.kind === "list" ? found.items : [];
}

export function without(map: MapNode, key: string): MapNode {
  return { ...map, pairs: map.pairs.filter((pair) => pair.key.text !== key) };
}

export function isNull({ style, text }: ScalarNode): boolean {
  return (style === "plain" || style === "json") && /^(?:~|null|Null|NULL|)$/.test(text);
}

export function textNode(text: string, at: number): ScalarNode {
  return { kind: "scalar", style: "quoted", text, at };
}

/** Bytes that are no text stay out of the tree, and are an error only if a template uses them. */
export function contentNode(content: Uint8Array, at: number): ScalarNode {
  return isUtf8(content)
    ? textNode(Buffer.from(content).toString(), at)
    : { kind: "scalar", style: "binary", text: "", at };
}

export function keysOf(steps: readonly Step[]): string[] {
  return steps.flatMap(({ key }) => key ?? []);
}

/** A tree with each scalar changed, in file order. One that comes to `undefined` is left out. */
export function mapLeaves(
  root: MapNode,
  change: (leaf: ScalarNode, steps: readonly Step[]) => ScalarNode | undefined,
): MapNode {
  const visit = (node: Node, steps: readonly Step[]): Node | undefined => {
    if (node.kind === "scalar") return change(node, steps);
    if (node.kind === "list") {
      return {
        ...node,
        items: node.items.flatMap((item) => visit(item, [...steps, { at: item.at, node: item }]) ?? []),
      };
    }
    const pairs = node.pairs.flatMap(({ key, value }) => {
      const changed = visit(value, [...steps, { key: key.text, at: key.at, node: value }]);
      return changed ? [{ key, value: changed }] : [];
    });
    return { ...node, pairs };
  };
  return visit(root, []) as MapNode;
}

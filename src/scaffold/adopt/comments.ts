// The comments of a YAML file, by the keys that they are about.

import { bare, lexYaml, type Node, type Value, type ValueMap } from "../../data/index.js";

export interface Comment {
  readonly above: readonly string[];
  /** What follows on the key's own line, or "". */
  readonly beside: string;
}

const COMMENTS = new WeakMap<ValueMap, Map<string, Comment>>();
/** The lexer sends this before the text of a scalar. */
const SCALAR = "\x1f";

/** The comments and the anchors of a text, by their offsets. */
export function* nonDataIn(text: string): Iterable<[offset: number, token: string]> {
  if (!/(?:^|\s)[#&]/.test(text)) return;
  let [offset, isScalar] = [0, false];
  for (const token of lexYaml(text, "brackets")) {
    if (!isScalar && /^[#&]/.test(token)) yield [offset, token];
    if (isScalar || !["\x02", "\x18", SCALAR].includes(token)) offset += token.length;
    isScalar = !isScalar && token === SCALAR;
  }
}

/** Finds the comments that stand above a key or beside it. Any other has no place in a data template. */
export function noteComments(text: string, roots: readonly Node[], documents: readonly Value[]): void {
  const lineStart = (offset: number): number => (offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1);
  const [alone, trailing] = [new Map<number, string>(), new Map<number, string>()];
  for (const [offset, token] of nonDataIn(text)) {
    const start = lineStart(offset);
    if (token.startsWith("#")) (text.slice(start, offset).trim() === "" ? alone : trailing).set(start, token.trimEnd());
  }
  const at = (start: number): Comment => {
    const above: string[] = [];
    for (let line = start; line > 0; ) {
      const previous = lineStart(line - 1);
      if (alone.has(previous)) above.unshift(alone.get(previous) as string);
      else if (!/^(?:---)?\s*$/.test(text.slice(previous, line))) break;
      line = previous;
    }
    return { above, beside: trailing.get(start) ?? "" };
  };
  const seen = new Set<Node>();
  const visit = (node: Node, given: Value | undefined): void => {
    const value = bare(given ?? null);
    if (seen.has(node)) return;
    seen.add(node);
    if (node.kind === "list" && Array.isArray(value)) visitAll(node.items, value);
    if (node.kind !== "map" || !(value instanceof Map)) return;
    const comments = new Map<string, Comment>();
    COMMENTS.set(value, comments);
    for (const { key, value: inner } of node.pairs) {
      const start = lineStart(key.at);
      if (/^[ -]*$/.test(text.slice(start, Math.min(key.at, start + 200)))) comments.set(key.text, at(start));
      visit(inner, value.get(key.text));
    }
  };
  const visitAll = (nodes: readonly Node[], values: readonly Value[]): void => {
    for (const [index, node] of nodes.entries()) visit(node, values[index]);
  };
  if (alone.size + trailing.size > 0) visitAll(roots, documents);
}

/** What these maps say of a key. Where they say different things, none of it is true of all. */
export function commentOn(key: string, maps: Iterable<ValueMap>): Comment {
  const comments = [...maps].flatMap((map) => COMMENTS.get(map)?.get(key) ?? []);
  const agreed = (texts: string[]): string => {
    const [one = "", another] = new Set(texts.filter(Boolean));
    return another === undefined ? one : "";
  };
  const above = agreed(comments.map((one) => one.above.join("\n")));
  return { above: above === "" ? [] : above.split("\n"), beside: agreed(comments.map(({ beside }) => beside)) };
}

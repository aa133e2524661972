/**
 * A file as it was parsed, before any meaning is given to it. `at` is an offset into the parsed text. An alias is
 * the very node that it names, so a tree may share parts and must never be changed.
 */
export type Node = ScalarNode | ListNode | MapNode;

interface Parsed {
  /** Its first character, after any anchor and tag. */
  readonly at: number;
  /** Just past its last character, before any comment or line break. A tree that no reader made has none. */
  readonly end?: number;
  /** As YAML writes it: `!Ref`, `!!str`. */
  readonly tag?: string | undefined;
}

export interface ScalarNode extends Parsed {
  readonly kind: "scalar";
  readonly text: string;
  /**
   * Quoted (or a block scalar) is text. Plain takes its type from YAML's rules, `json` and `toml` from theirs. The last two are
   * an error to use: see unreadable.ts.
   */
  readonly style: "plain" | "quoted" | "json" | "toml" | "encrypted" | "binary";
}

export interface ListNode extends Parsed {
  readonly kind: "list";
  readonly items: readonly Node[];
}

export interface MapNode extends Parsed {
  readonly kind: "map";
  readonly pairs: readonly Pair[];
}

export interface Pair {
  readonly key: ScalarNode;
  readonly value: Node;
}

/** Whether nothing at all was written here, as in an empty document. */
export function isBlank(node: Node): boolean {
  return node.kind === "scalar" && node.style === "plain" && node.text === "" && node.tag === undefined;
}

/** Whether no two keys have the same text. Most maps are small, and are checked quicker without a set. */
export function keysDiffer(pairs: readonly Pair[]): boolean {
  if (pairs.length > 8) return new Set(pairs.map(({ key }) => key.text)).size === pairs.length;
  for (let second = 1; second < pairs.length; second++) {
    const { text } = (pairs[second] as Pair).key;
    for (let first = 0; first < second; first++) if ((pairs[first] as Pair).key.text === text) return false;
  }
  return true;
}

/** The first key that stands twice, at both of its places. */
export function repeatedKey(pairs: readonly Pair[]): [first: ScalarNode, second: ScalarNode] | undefined {
  const seen = new Map<string, ScalarNode>();
  for (const { key } of pairs) {
    const first = seen.get(key.text);
    if (first) return [first, key];
    seen.set(key.text, key);
  }
  return undefined;
}

/** The text of each scalar that is no key. */
export function textsIn(node: Node): string[] {
  if (node.kind === "scalar") return [node.text];
  return (node.kind === "list" ? node.items : node.pairs.map(({ value }) => value)).flatMap(textsIn);
}

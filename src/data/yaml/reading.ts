import { fail, LIMITS, type Locator, overLimit } from "../../diagnostics/index.js";
import { keysDiffer, type Node, type Pair, repeatedKey } from "../node.js";
import type { Rules } from "../rules.js";

interface Measure {
  readonly size: number;
  readonly height: number;
}

const LEAF: Measure = { size: 1, height: 0 };

/** What the quick and the full reader share while they read one text: its anchors, its size, and what is wrong in it. */
export class YamlReading {
  /** The nodes so far, as if every alias were written out. */
  size = 0;
  private readonly anchors = new Map<string, Node | undefined>();
  /** What each anchor hid, in the order of the text. */
  private readonly hidden: { readonly name: string; readonly at: number; readonly node: Node | undefined }[] = [];
  /** What only some readers take, each at its first place. */
  readonly doubts = new Map<string, { readonly at: number; readonly hint: string }>();
  private measures: Map<Node, Measure> | undefined = undefined;

  constructor(
    readonly locator: Locator,
    /** A source file under one of the rules, or an output that others will read. */
    readonly kind: Rules["scalars"] | "output",
  ) {}

  count<Made extends Node>(node: Made): Made {
    if (++this.size > LIMITS.nodes) overLimit("nodes", this.locator.place(node.at));
    return node;
  }

  startDocument(): void {
    if (this.anchors.size === 0) return;
    this.anchors.clear();
    this.hidden.length = 0;
  }

  /** Reads the node at `at` that has an anchor. Of two with one name, an alias means the one that starts later. */
  anchored(name: string, at: number, read: () => Node): Node {
    this.hidden.push({ name, at, node: this.anchors.get(name) });
    this.anchors.set(name, undefined);
    const node = read();
    if (!this.hasAnchor(name)) this.anchors.set(name, node);
    return node;
  }

  hasAnchor(name: string): boolean {
    return this.anchors.get(name) !== undefined;
  }

  /** Forgets what was read from this offset on, where the tree had this size. */
  rewind(at: number, size: number): void {
    this.size = size;
    for (let last = this.hidden.at(-1); last && last.at >= at; last = this.hidden.at(-1)) {
      this.anchors.set(last.name, last.node);
      this.hidden.pop();
    }
  }

  /** The node that an alias names. */
  alias(name: string, at: number, depth: number): Node {
    const node = this.anchors.get(name);
    if (!node) {
      this.refuse(
        `no anchor \`&${name}\` is complete before this alias`,
        at,
        "put text that starts with `*` in quotes",
      );
    }
    const { size, height } = this.measure(node);
    this.size += size;
    if (this.size > LIMITS.nodes) overLimit("nodes", this.locator.place(at));
    if (depth + height > LIMITS.depth) overLimit("depth", this.locator.place(at));
    return node;
  }

  /** The keys of a source file are checked later, when their expressions and suffixes are known. */
  checkKeys(pairs: readonly Pair[]): void {
    if (this.kind !== "output" || keysDiffer(pairs)) return;
    const [first, second] = repeatedKey(pairs.filter(({ key }) => key.text !== "<<")) ?? [];
    if (!first || !second) return;
    this.refuse(`duplicate key \`${second.text}\``, second.at);
  }

  refuse(message: string, at: number, hint?: string): never {
    fail(`invalid YAML: ${message}`, { place: this.locator.place(at), hint });
  }

  doubt(message: string, at: number, hint: string): void {
    if (!this.doubts.has(message)) this.doubts.set(message, { at, hint });
  }

  private measure(node: Node): Measure {
    if (node.kind === "scalar") return LEAF;
    this.measures ??= new Map();
    const known = this.measures.get(node);
    if (known) return known;
    const measure = { size: node.kind === "map" ? node.pairs.length + 1 : 1, height: 0 };
    for (const child of node.kind === "map" ? node.pairs.map(({ value }) => value) : node.items) {
      const { size, height } = this.measure(child);
      measure.size += size;
      measure.height = Math.max(measure.height, height + 1);
    }
    this.measures.set(node, measure);
    return measure;
  }
}

import {
  bare,
  equals,
  isJsonFile,
  jsonKey,
  type Node,
  parseDocuments,
  type Rules,
  type ScalarNode,
  scalarValue,
  Tagged,
  toText,
  type Value,
} from "../../data/index.js";
import { AgcError, fail, type Locator, Problems, placing, type Source, type Warn } from "../../diagnostics/index.js";
import { type Filling, type Hole, type Part, placeAt, type Read } from "../../template/index.js";
import { type Draft, type Origin, pending } from "../draft.js";
import type { Names } from "../names.js";
import { textInBlock } from "./block-text.js";
import { parseMarkedJson } from "./marked-json.js";
import type { MarkedText } from "./marked-text.js";
import { parseOnce } from "./parse-once.js";
import { blameLoneHole, markedWords, pasteAll, pasteFragments, standsAlone } from "./pasting.js";

/** A file of values, parsed. Its scalars may hold markers, which this fills. */
export class Document {
  /** The expressions in keys that had to wait for the rest of the file: those worked out, and those still wanted. */
  private readonly early = new Map<Hole, Filling>();
  private readonly wanted = new Set<Hole>();
  private fillsKeysAtOnce = false;
  /** A key whose value is read anew each time that it is used, since the keys in it may differ from one use to the next. */
  freshKey: string | undefined;

  private constructor(
    readonly roots: readonly Node[],
    readonly locator: Locator,
    private readonly rules: Rules,
    private readonly template?: { readonly marked: MarkedText; readonly names: Names; readonly warn: Warn },
  ) {}

  /** Trees that are no template. */
  static of(roots: readonly Node[], locator: Locator, rules: Rules): Document {
    return new Document(roots, locator, rules);
  }

  static plain(source: Source, rules: Rules): Document {
    const roots = parseOnce(source, source.text, [], () =>
      parseDocuments(source.text, source, isJsonFile(source.name), rules),
    );
    return new Document(roots, source, rules);
  }

  /** From what the engine made of a values file. */
  static rendered(source: Source, parts: readonly Part[], names: Names, rules: Rules, warn: Warn): Document {
    const json = isJsonFile(source.name);
    if (rules.expressions === "values") return Document.parsed(source, pasteFragments(parts, json), names, rules, warn);
    const marked = json ? undefined : markedWords(parts);
    const spared = marked && new Problems().attempt(() => Document.parsed(source, marked, names, rules, warn));
    return spared ?? Document.parsed(source, pasteAll(parts, json, rules), names, rules, warn);
  }

  private static parsed(source: Source, marked: MarkedText, names: Names, rules: Rules, warn: Warn): Document {
    const locator = marked.parts.length > 0 ? marked : source;
    try {
      const parse = (): Node[] =>
        isJsonFile(source.name) ? parseMarkedJson(marked, locator) : parseDocuments(marked.text, locator, false, rules);
      const roots = parseOnce(source, marked.text, marked.parts, parse);
      return new Document(roots, locator, rules, { marked, names, warn });
    } catch (error) {
      throw error instanceof AgcError ? blameLoneHole(error, marked) : error;
    }
  }

  get names(): Names | undefined {
    return this.template?.names;
  }

  hasMarker(text: string): boolean {
    return this.template?.marked.hasMarker(text) ?? false;
  }

  /** Whether the text at this offset was written by `jsonify` or `yamlify`. */
  isData(offset: number): boolean {
    return this.template?.marked.isData(offset) ?? false;
  }

  /** The origin of a scalar without markers, with what was read for any text that was pasted into it. */
  traced(origin: Origin, { at, text }: ScalarNode): Origin {
    const reads = this.template?.marked.readsIn(at, at + text.length);
    return reads?.length && this.template ? { ...origin, expression: { reads, names: this.template.names } } : origin;
  }

  /** The numbers of the holes in a text. */
  holesIn(text: string): number[] {
    return this.hasMarker(text) ? (this.template?.marked.numbersIn(text) ?? []) : [];
  }

  /** All that drafts with these holes depend on, if that is only plain text and integers, and nothing is traced. */
  readyValues(numbers: readonly number[]): Value[] | undefined {
    const { holes = [], traced = false } = this.template?.marked ?? {};
    if (traced) return undefined;
    const values = numbers.map((number) => holes[number] && readyValue(holes[number]));
    return values.includes(undefined) ? undefined : (values as Value[]);
  }

  /** The draft of a scalar with markers. It waits to be read, unless all its expressions have given text or an integer. */
  draftOf(node: ScalarNode, origin: Origin): Draft {
    const written = this.split(node.text);
    const make = (): Draft => {
      const { value, reads } = this.fill(node, written);
      const { names } = this;
      return {
        kind: "leaf",
        value,
        origin: names && reads.length > 0 ? { ...origin, expression: { reads, names } } : origin,
      };
    };
    const isReady = (part: string | Hole): boolean => typeof part === "string" || readyValue(part) !== undefined;
    return node.tag === undefined && written.every(isReady) ? make() : pending(origin, make);
  }

  /** The value of a scalar with markers, and what its expressions read. */
  fill(node: ScalarNode, written = this.split(node.text)): { value: Value; reads: readonly Read[] } {
    const reads: Read[] = [];
    const parts = written.map((part) => {
      if (typeof part === "string") return part;
      const filling = this.filling(part);
      if (filling.reads) reads.push(...filling.reads);
      return filling;
    });
    const [only] = parts;
    const { tag } = node;
    const staysValue = this.rules.expressions === "values";
    if (
      staysValue &&
      parts.length === 1 &&
      typeof only === "object" &&
      node.style === "plain" &&
      !tag?.startsWith("!!")
    ) {
      return { value: tag === undefined ? only.value : new Tagged(tag, only.value), reads };
    }
    const { template, rules } = this;
    const inBlock =
      template && rules.guardText && node.style === "quoted" && "|>".includes(template.marked.text.charAt(node.at));
    let text = "";
    parts.forEach((part, index) => {
      if (typeof part === "string") text += part;
      else if (!inBlock || !part.shape) text += this.textOf(part, node.at);
      else text += textInBlock(this.textOf(part, node.at), part.shape, text, written[index] as Hole, template.warn);
    });
    const isText = staysValue && tag === undefined;
    return {
      value: isText
        ? text
        : scalarValue({ ...node, text, style: staysValue ? "quoted" : node.style }, rules, this.locator),
      reads,
    };
  }

  /**
   * The text of a key. If an expression in it has no value yet, there is none; with `needed`, `fillKeys` will then
   * work it out.
   */
  keyText(text: string, at: number, needed: boolean): string | undefined {
    if (!this.hasMarker(text)) return text;
    const parts = this.split(text).map((part) => (typeof part === "string" ? part : this.known(part, needed)));
    if (parts.includes(undefined)) return undefined;
    return parts.map((part) => (typeof part === "object" ? this.textOf(part, at) : part)).join("");
  }

  /** Where a map is needed to go on (`<<`, a section): the map that a lone expression gives, as if it were written out. */
  writtenOut(node: Node): Node {
    const [hole, more] = node.kind === "scalar" && node.style === "plain" ? this.split(node.text) : [];
    if (typeof hole !== "object" || more) return node;
    const filling = this.known(hole, true);
    return filling ? this.nodeOf(filling.value, filling, hole, node.at) : { kind: "map", at: node.at, pairs: [] };
  }

  /** Runs `work` with each expression in a key worked out on the spot. */
  fresh<T>(work: () => T): T {
    this.fillsKeysAtOnce = true;
    try {
      return work();
    } finally {
      this.fillsKeysAtOnce = false;
    }
  }

  get lacksKeys(): boolean {
    return this.wanted.size > 0;
  }

  /** Works out the keys that read their own file, from the values that are there without them. */
  fillKeys(): void {
    for (const hole of this.wanted) this.early.set(hole, this.filling(hole));
    this.wanted.clear();
  }

  /** Makes sure that those keys come out the same now that they are there. */
  confirmKeys(): void {
    for (const [hole, { value }] of this.early) {
      if (!equals(value, hole.fill().value))
        fail("this is a cycle: the key depends on itself", { place: placeAt(hole) });
    }
  }

  private split(text: string): (string | Hole)[] {
    return this.template?.marked.split(text) ?? [text];
  }

  private known(hole: Hole, needed: boolean): Filling | undefined {
    if (this.fillsKeysAtOnce && needed) return this.filling(hole);
    const filling = hole.filling ?? this.early.get(hole);
    if (!filling && needed) this.wanted.add(hole);
    return filling;
  }

  private filling(hole: Hole): Filling {
    const filling = hole.fill();
    if (filling.yaml && !hole.filling && this.template && standsAlone(this.template.marked, hole)) {
      fail("a values file cannot read itself in something that is read as YAML", {
        place: placeAt(hole),
        hint: "a plain `{{ }}` gives the value with its type; in quotes, it gives text",
      });
    }
    return filling;
  }

  private textOf({ value }: Filling, at: number): string {
    if (typeof value === "string") return value;
    return placing(
      () => this.locator.place(at),
      () => toText(value, this.rules, this.template?.warn),
    );
  }

  private nodeOf(value: Value, filling: Filling, hole: Hole, at: number): Node {
    const marker = (inner: Value): ScalarNode => {
      const constant = { ...filling, value: inner };
      const text = this.template?.marked.add({ from: hole.from, at: hole.at, filling: constant, fill: () => constant });
      return { kind: "scalar", style: "plain", at, text: text ?? "" };
    };
    const inner = bare(value);
    if (Array.isArray(inner))
      return { kind: "list", at, items: inner.map((item) => this.nodeOf(item, filling, hole, at)) };
    if (!(inner instanceof Map)) return marker(value);
    return {
      kind: "map",
      at,
      pairs: Array.from(inner, ([key, item]) => ({ key: marker(jsonKey(key)), value: marker(item) })),
    };
  }
}

function readyValue({ filling, refills }: Hole): string | number | undefined {
  if (!filling || refills || filling.reads || filling.yaml || filling.shape) return undefined;
  const { value } = filling;
  return typeof value === "string" || typeof value === "number" ? value : undefined;
}

// Most config files use a small part of YAML: block maps and lists, brackets, scalars on one line, anchors and tags.
// This reads that part some twenty times faster than the `yaml` package, which it also saves loading. An item of a map
// or list that holds anything else is handed to `yaml` alone, so one rare form does not slow a whole file. At a mistake
// it gives up, and `yaml` reads the file. A property test holds the two to the same trees.

import { AgcError, LIMITS } from "../../diagnostics/index.js";
import type { Node, Pair, ScalarNode } from "../node.js";
import { fullYamlItems } from "./full-parse.js";
import { CONTROL, MARKER, OLD_BREAK } from "./libyaml.js";
import { END, FLOW_PLAIN, GIVE_UP, PLAIN, QuickScanner } from "./quick-scanner.js";
import type { YamlReading } from "./reading.js";

const classOf = (...parts: RegExp[]): string => `[${parts.map(({ source }) => source.slice(1, -1)).join("")}\\ufeff]`;
const UNUSUAL_IN_SOURCE = new RegExp(classOf(CONTROL, OLD_BREAK));
const UNUSUAL_IN_OUTPUT = new RegExp(classOf(CONTROL, OLD_BREAK, MARKER));
const LONE_RETURN = /\r(?!\n)/;
const VERSION = /%YAML 1\.[12]\r?\n(?=---\s)/y;
const PROPERTIES = /(?:&([\w-]+)(?=[ \r\n]) *)?(?:(!!?[a-zA-Z][\w.:-]*)(?=[ \r\n]) *)?/y;
const ALIAS = /\*([\w-]+)(?=[ \r\n,\]}])/y;
const CONTENT_LINE = /\n( *)(?! )(?=[ \t]*[^ \t\r\n#])([-:]\s)?/g;
const LONGEST_KEY = 1000;
const DEEPEST = LIMITS.depth / 2;
/** Beyond this length, a mistake that one item shows is reported without reading the whole text again. */
const LONG_TEXT = 500_000;

const SPACE = 0x20;
const BANG = 0x21;
const AMPERSAND = 0x26;
const STAR = 0x2a;
const COMMA = 0x2c;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const BAR = 0x7c;
const CLOSE_MAP = 0x7d;

const GIVE_UP_ALL = Symbol("give up the whole text");

/** The trees of a text, or `undefined` if all of it needs the full parser. */
export function quickYaml(text: string, reading: YamlReading): Node[] | undefined {
  if ((reading.kind === "output" ? UNUSUAL_IN_OUTPUT : UNUSUAL_IN_SOURCE).test(text)) return undefined;
  if (text.includes("\r") && LONE_RETURN.test(text)) return undefined;
  try {
    return new QuickReader(text, reading).documents();
  } catch (thrown) {
    if (thrown === GIVE_UP || thrown === GIVE_UP_ALL) return undefined;
    throw thrown;
  }
}

class QuickReader extends QuickScanner {
  documents(): Node[] {
    const documents: Node[] = [];
    if (this.text.startsWith("%")) this.match(VERSION);
    this.nextContent();
    if (this.indent !== END) documents.push(this.block(END, 0));
    while (this.at < this.end) {
      if (this.indent !== END) throw GIVE_UP;
      const starts = this.text.startsWith("---", this.at);
      this.at += "---".length;
      this.reading.startDocument();
      if (starts) documents.push(this.below(END, -1, false));
      else if (documents.length > 0) this.endLine();
      else throw GIVE_UP;
    }
    return documents;
  }

  /** The node that starts here, inside a collection that is indented by `outer`. It ends at the next content. */
  private block(outer: number, depth: number): Node {
    if (depth > DEEPEST) throw GIVE_UP;
    const column = this.at - this.lineStart;
    if (this.atDash()) return this.list(column, depth);
    const first = this.value(outer, depth);
    if (first.kind === "scalar" && this.text.charCodeAt(this.at) === COLON) return this.map(first, column, depth);
    this.endLine();
    return first;
  }

  private map(firstKey: ScalarNode, indent: number, depth: number): Node {
    const pairs: Pair[] = [];
    do {
      const start = pairs.length === 0 ? firstKey.at : this.at;
      const { size } = this.reading;
      try {
        const key = start === firstKey.at ? firstKey : this.scalar(PLAIN);
        if (this.at - key.at > LONGEST_KEY || !this.take(COLON) || !this.atBreak(this.at)) throw GIVE_UP;
        const value = this.child(indent, depth, true);
        if (this.indent > indent) throw GIVE_UP;
        pairs.push({ key, value });
      } catch (thrown) {
        const read = this.handOver(thrown, start, indent, depth, size, "map");
        if (read.kind !== "map" || read.pairs.length === 0) throw GIVE_UP_ALL;
        pairs.push(...read.pairs);
      }
    } while (this.indent === indent);
    return this.mapNode(firstKey.at, pairs);
  }

  private list(indent: number, depth: number): Node {
    const { at } = this;
    const items: Node[] = [];
    do {
      const start = this.at++;
      const { size } = this.reading;
      try {
        const item = this.child(indent, depth, false);
        if (this.indent > indent) throw GIVE_UP;
        items.push(item);
      } catch (thrown) {
        const read = this.handOver(thrown, start, indent, depth, size, "list");
        if (read.kind !== "list") throw GIVE_UP_ALL;
        items.push(...read.items);
      }
    } while (this.indent === indent && this.atDash());
    return this.listNode(at, items);
  }

  /** What follows a `key:` or a `-`. */
  private child(indent: number, depth: number, underKey: boolean): Node {
    if (this.restIsEmpty()) return this.below(indent, depth, underKey);
    const char = this.text.charCodeAt(this.at);
    if (char === AMPERSAND || char === BANG) return this.childWithProperties(indent, depth, underKey);
    return underKey ? this.beside(indent, depth) : this.block(indent, depth + 1);
  }

  private childWithProperties(indent: number, depth: number, underKey: boolean): Node {
    return this.withProperties(() =>
      this.restIsEmpty() ? this.below(indent, depth, underKey) : this.beside(indent, depth),
    );
  }

  /** A value on the line of its key or tag, where no block list or map can start. */
  private beside(indent: number, depth: number): Node {
    const value = this.value(indent, depth + 1);
    this.endLine();
    return value;
  }

  /** What stands on the next lines. A key's list need not be indented. */
  private below(indent: number, depth: number, underKey: boolean): Node {
    const blank = this.blank();
    this.endLine();
    if (this.indent > indent) return this.block(indent, depth + 1);
    return underKey && this.indent === indent && this.atDash() ? this.list(indent, depth + 1) : blank;
  }

  private withProperties(read: () => Node): Node {
    const { at } = this;
    const [, anchor, tag] = this.match(PROPERTIES) ?? [];
    if ((anchor ?? tag) === undefined) throw GIVE_UP;
    const tagged = (): Node => {
      const node = read();
      // That is an alias, which can have neither.
      if (node.at < at) throw GIVE_UP;
      return tag ? { ...node, tag } : node;
    };
    return anchor ? this.reading.anchored(anchor, at, tagged) : tagged();
  }

  private value(outer: number, depth: number): Node {
    const char = this.text.charCodeAt(this.at);
    if (char === OPEN_LIST || char === OPEN_MAP) return this.flow(depth);
    return char === BAR ? this.literal(outer) : char === STAR ? this.alias(depth) : this.scalar(PLAIN);
  }

  private alias(depth: number): Node {
    const { at } = this;
    const name = this.match(ALIAS)?.[1];
    if (!name || !this.reading.hasAnchor(name)) throw GIVE_UP;
    this.last = this.at;
    return this.reading.alias(name, at, depth);
  }

  private flow(depth: number): Node {
    if (depth > DEEPEST) throw GIVE_UP;
    const { at } = this;
    const isMap = this.text.charCodeAt(this.at++) === OPEN_MAP;
    const close = isMap ? CLOSE_MAP : CLOSE_LIST;
    const items: Node[] = [];
    const pairs: Pair[] = [];
    for (this.skipGap(); !this.take(close); this.skipGap()) {
      const key = isMap ? this.scalar(FLOW_PLAIN) : undefined;
      if (key && (!this.take(COLON) || (key.style === "plain" && !this.take(SPACE)))) throw GIVE_UP;
      const char = this.skipGap();
      const marked = char === AMPERSAND || char === BANG;
      const value = marked ? this.flowValueWithProperties(depth + 1) : this.flowValue(char, depth + 1);
      if (key) pairs.push({ key, value });
      else items.push(value);
      if (this.skipGap() !== close && !this.take(COMMA)) throw GIVE_UP;
    }
    this.last = this.at;
    return isMap ? this.mapNode(at, pairs) : this.listNode(at, items);
  }

  private flowValue(char: number, depth: number): Node {
    if (char === OPEN_LIST || char === OPEN_MAP) return this.flow(depth);
    return char === STAR ? this.alias(depth) : this.scalar(FLOW_PLAIN);
  }

  private flowValueWithProperties(depth: number): Node {
    return this.withProperties(() => this.flowValue(this.skipSpaces(), depth));
  }

  /** Has the full parser read the item of a block list or map that began at `start`, when the tree had this `size`. */
  private handOver(
    thrown: unknown,
    start: number,
    indent: number,
    depth: number,
    size: number,
    of: Node["kind"],
  ): Node {
    if (thrown !== GIVE_UP) throw thrown;
    const end = this.endOfItem(start, indent, of);
    this.reading.rewind(start, size);
    let read: Node | undefined;
    try {
      read = fullYamlItems(" ".repeat(indent) + this.text.slice(start, end), start - indent, depth, this.reading);
    } catch (error) {
      // A bracket or a quote may go on past the item's lines, in which case there is no mistake.
      const unclosed = this.reading.kind === "as-written" ? /flow (?:map|seq)/ : /quote|flow (?:map|seq)/;
      if (!(error instanceof AgcError) || (this.end > LONG_TEXT && !unclosed.test(error.message))) throw error;
    }
    if (!read) throw GIVE_UP_ALL;
    this.last = read.end ?? end;
    this.at = end;
    try {
      this.nextContent();
    } catch {
      throw GIVE_UP_ALL;
    }
    return read;
  }

  /** The start of the first line that is no part of an item. A key's list and a `?` key's value need not be indented. */
  private endOfItem(start: number, indent: number, of: Node["kind"]): number {
    CONTENT_LINE.lastIndex = start;
    for (let line = CONTENT_LINE.exec(this.text); line; line = CONTENT_LINE.exec(this.text)) {
      const column = (line[1] as string).length;
      if (column < indent || (column === indent && !(of === "map" && line[2]))) return line.index + 1;
      CONTENT_LINE.lastIndex = line.index + 1;
    }
    return this.end;
  }

  private mapNode(at: number, pairs: Pair[]): Node {
    this.reading.checkKeys(pairs);
    return this.reading.count({ kind: "map", at, end: this.last, tag: undefined, pairs });
  }

  private listNode(at: number, items: Node[]): Node {
    return this.reading.count({ kind: "list", at, end: this.last, tag: undefined, items });
  }
}

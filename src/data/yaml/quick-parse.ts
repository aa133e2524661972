// Most config files use a small part of YAML: block maps and lists, and scalars and flow collections on one line.
// This reads that part some twenty times faster than the `yaml` package, which it also saves loading. At anything
// else, a mistake included, it gives up and `yaml` reads the file. A property test holds the two to the same trees.

import { LIMITS, type Locator, overLimit } from "../../diagnostics/index.js";
import { keysDiffer, type Node, type Pair, type ScalarNode } from "../node.js";

// U+0091 and U+0092 may be there: they mark the expressions of a values file.
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are just what must not be there
const UNUSUAL = /[\0-\t\v-\x1f\x7f-\x90\x93-\x9f\u2028\u2029\ufeff]/;
const PLAIN = /(?:[^ \n\-?:,[\]{}#&*!|>'"%@`]|[-:](?=[^ \n]))[^ \n:]*(?:(?::(?=[^ \n])| +(?=[^ \n#:]))[^ \n:]*)*/y;
const FLOW_PLAIN =
  /(?:[^ \n\-?:,[\]{}#&*!|>'"%@`]|-(?=[\w.-]))[^ \n:,[\]{}]*(?:(?::(?=[^ \n,[\]{}])| +(?=[^ \n#:,[\]{}]))[^ \n:,[\]{}]*)*/y;
const DOUBLE_QUOTED = /"[^"\\\n]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\n]*)*"/y;
const SINGLE_QUOTED = /'[^'\n]*(?:''[^'\n]*)*'/y;
const LITERAL_HEADER = /\|(-?) *\n( +)(?=[^ \n])/y;
const LONGEST_KEY = 1000;
const DEEPEST = LIMITS.depth / 2;
/** The indentation at the end of a document. */
const END = -1;

const NEWLINE = 0x0a;
const SPACE = 0x20;
const DOUBLE = 0x22;
const HASH = 0x23;
const SINGLE = 0x27;
const COMMA = 0x2c;
const DASH = 0x2d;
const COLON = 0x3a;
const OPEN_LIST = 0x5b;
const CLOSE_LIST = 0x5d;
const OPEN_MAP = 0x7b;
const BAR = 0x7c;
const CLOSE_MAP = 0x7d;

const GIVE_UP = Symbol("give up");

/** The trees of a text, or `undefined` if it needs the full parser. With `uniqueKeys` a repeated key needs it too. */
export function quickYaml(text: string, locator: Locator, uniqueKeys = false): Node[] | undefined {
  if (UNUSUAL.test(text)) return undefined;
  try {
    return new QuickReader(text, locator, uniqueKeys).documents();
  } catch (thrown) {
    if (thrown === GIVE_UP) return undefined;
    throw thrown;
  }
}

class QuickReader {
  private at = 0;
  private lineStart = 0;
  /** That of the line that `at` is in. */
  private indent = 0;
  private nodes = 0;
  /** Where the last node that was read ends. */
  private last = 0;

  /** With one more line end, so that no look at the next character is past the end, which V8 makes slow. */
  private readonly text: string;
  private readonly end: number;

  constructor(
    text: string,
    private readonly locator: Locator,
    private readonly uniqueKeys: boolean,
  ) {
    this.text = `${text}\n`;
    this.end = text.length;
  }

  documents(): Node[] {
    const documents: Node[] = [];
    this.nextContent();
    if (this.indent !== END) documents.push(this.block(END, 0));
    while (this.at < this.end) {
      if (this.indent !== END) throw GIVE_UP;
      this.at += "---".length;
      const blank = this.blank();
      this.endLine();
      documents.push(this.indent === END ? blank : this.block(END, 0));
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
    for (let key = firstKey; ; key = this.scalar(PLAIN)) {
      if (this.at - key.at > LONGEST_KEY || !this.take(COLON) || !this.atBreak(this.at)) throw GIVE_UP;
      let value: Node;
      if (this.restIsEmpty()) value = this.below(indent, depth, true);
      else {
        value = this.value(indent, depth + 1);
        this.endLine();
      }
      pairs.push({ key, value });
      if (this.indent > indent) throw GIVE_UP;
      if (this.indent < indent) return this.mapNode(firstKey.at, pairs);
    }
  }

  private list(indent: number, depth: number): Node {
    const { at } = this;
    const items: Node[] = [];
    do {
      this.at++;
      items.push(this.restIsEmpty() ? this.below(indent, depth, false) : this.block(indent, depth + 1));
      if (this.indent > indent) throw GIVE_UP;
    } while (this.indent === indent && this.atDash());
    return this.count({ kind: "list", at, end: this.last, tag: undefined, items });
  }

  /** What stands on the lines after a `key:` or a `-`. A key's list need not be indented. */
  private below(indent: number, depth: number, underKey: boolean): Node {
    const blank = this.blank();
    this.endLine();
    if (this.indent > indent) return this.block(indent, depth + 1);
    return underKey && this.indent === indent && this.atDash() ? this.list(indent, depth + 1) : blank;
  }

  private value(outer: number, depth: number): Node {
    const char = this.text.charCodeAt(this.at);
    if (char === OPEN_LIST || char === OPEN_MAP) return this.flow(depth);
    return char === BAR ? this.literal(outer) : this.scalar(PLAIN);
  }

  private flow(depth: number): Node {
    if (depth > DEEPEST) throw GIVE_UP;
    const { at } = this;
    const isMap = this.text.charCodeAt(this.at++) === OPEN_MAP;
    const close = isMap ? CLOSE_MAP : CLOSE_LIST;
    const items: Node[] = [];
    const pairs: Pair[] = [];
    for (this.skipSpaces(); !this.take(close); this.skipSpaces()) {
      const key = isMap ? this.scalar(FLOW_PLAIN) : undefined;
      if (key && (!this.take(COLON) || (key.style === "plain" && !this.take(SPACE)))) throw GIVE_UP;
      const char = this.skipSpaces();
      const value = char === OPEN_LIST || char === OPEN_MAP ? this.flow(depth + 1) : this.scalar(FLOW_PLAIN);
      if (key) pairs.push({ key, value });
      else items.push(value);
      if (this.skipSpaces() !== close && !this.take(COMMA)) throw GIVE_UP;
    }
    this.last = this.at;
    return isMap ? this.mapNode(at, pairs) : this.count({ kind: "list", at, end: this.last, tag: undefined, items });
  }

  private scalar(plain: RegExp): ScalarNode {
    const { at, text: all } = this;
    const char = all.charCodeAt(at);
    const pattern = char === DOUBLE ? DOUBLE_QUOTED : char === SINGLE ? SINGLE_QUOTED : plain;
    pattern.lastIndex = at;
    if (!pattern.test(all)) throw GIVE_UP;
    const end = pattern.lastIndex;
    this.at = this.last = end;
    if (pattern === plain)
      return this.count({ kind: "scalar", at, end, tag: undefined, text: all.slice(at, this.at), style: "plain" });
    const body = all.slice(at + 1, this.at - 1);
    const text = char === SINGLE ? body.replaceAll("''", "'") : body.includes("\\") ? JSON.parse(`"${body}"`) : body;
    return this.count({ kind: "scalar", at, end, tag: undefined, text, style: "quoted" });
  }

  /** `|` or `|-`. It stops at the end of its last line. */
  private literal(outer: number): ScalarNode {
    const { at, text: all } = this;
    LITERAL_HEADER.lastIndex = at;
    const [header, strip, margin = ""] = LITERAL_HEADER.exec(all) ?? [];
    if (header === undefined || outer === END || margin.length <= outer) throw GIVE_UP;
    let text = "";
    let breaks = "";
    for (let start = at + header.length - margin.length; start < this.end; ) {
      const end = all.indexOf("\n", start);
      const line = all.slice(start, end);
      if (end === this.end || /^ +$/.test(line)) throw GIVE_UP;
      if (line !== "" && !line.startsWith(margin)) break;
      if (line !== "") {
        text += breaks + line.slice(margin.length);
        breaks = "";
        this.at = this.last = end;
      }
      breaks += "\n";
      start = end + 1;
    }
    return this.count({
      kind: "scalar",
      at,
      end: this.last,
      tag: undefined,
      text: strip ? text : `${text}\n`,
      style: "quoted",
    });
  }

  private mapNode(at: number, pairs: Pair[]): Node {
    if (this.uniqueKeys && !keysDiffer(pairs)) throw GIVE_UP;
    return this.count({ kind: "map", at, end: this.last, tag: undefined, pairs });
  }

  private blank(): ScalarNode {
    let end = this.at;
    while (this.text.charCodeAt(end - 1) === SPACE) end--;
    this.last = end;
    return { kind: "scalar", at: this.at, end, tag: undefined, text: "", style: "plain" };
  }

  private count<Made extends Node>(node: Made): Made {
    if (++this.nodes > LIMITS.nodes) overLimit("nodes", this.locator.place(node.at));
    return node;
  }

  private take(char: number): boolean {
    if (this.text.charCodeAt(this.at) !== char) return false;
    this.at++;
    return true;
  }

  /** Gives the character after them. */
  private skipSpaces(): number {
    const { text } = this;
    let { at } = this;
    let char = text.charCodeAt(at);
    while (char === SPACE) char = text.charCodeAt(++at);
    this.at = at;
    return char;
  }

  private atBreak(offset: number): boolean {
    const char = this.text.charCodeAt(offset);
    return char === SPACE || char === NEWLINE;
  }

  private atDash(): boolean {
    return this.text.charCodeAt(this.at) === DASH && this.atBreak(this.at + 1);
  }

  /** Skips spaces, and tells whether only a comment is left of the line. */
  private restIsEmpty(): boolean {
    const char = this.skipSpaces();
    return char === NEWLINE || (char === HASH && this.text.charCodeAt(this.at - 1) === SPACE);
  }

  private endLine(): void {
    if (!this.restIsEmpty()) throw GIVE_UP;
    this.skipLine();
    this.nextContent();
  }

  private skipLine(): void {
    this.at = this.text.charCodeAt(this.at) === NEWLINE ? this.at + 1 : this.text.indexOf("\n", this.at) + 1;
  }

  /** From the start of a line, past empty lines and comments. */
  private nextContent(): void {
    const { text } = this;
    for (; this.at < this.end; this.skipLine()) {
      this.lineStart = this.at;
      const char = this.skipSpaces();
      if (char === NEWLINE || char === HASH) continue;
      this.indent = this.at - this.lineStart;
      if (this.indent > 0) return;
      if (text.startsWith("...", this.at)) throw GIVE_UP;
      if (text.startsWith("---", this.at) && this.atBreak(this.at + 3)) this.indent = END;
      return;
    }
    this.indent = END;
  }
}

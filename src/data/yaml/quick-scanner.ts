import type { ScalarNode } from "../node.js";
import type { YamlReading } from "./reading.js";

export const PLAIN =
  /(?:[^ \t\r\n\-?:,[\]{}#&*!|>'"%@`]|[-:](?=[^ \t\r\n]))[^ \t\r\n:]*(?:(?::(?=[^ \t\r\n])| +(?=[^ \t\r\n#:]))[^ \t\r\n:]*)*/y;
export const FLOW_PLAIN =
  /(?:[^ \t\r\n\-?:,[\]{}#&*!|>'"%@`]|-(?=[\w.,\]}-]))[^ \t\r\n:,[\]{}]*(?:(?::(?=[^ \t\r\n?,[\]{}])| +(?=[^ \t\r\n#:,[\]{}]))[^ \t\r\n:,[\]{}]*)*/y;
const DOUBLE_QUOTED = /"[^"\\\n\t]*(?:\\(?:["\\/bfnrt]|u(?![dD][89a-fA-F])[\da-fA-F]{4})[^"\\\n\t]*)*"/y;
const SINGLE_QUOTED = /'[^'\n]*(?:''[^'\n]*)*'/y;
const LITERAL_HEADER = /\|(-?) *\r?\n( +)(?=[^ \t\r\n])/y;

/** The indentation at the end of a document. */
export const END = -1;
/** Thrown at anything that is left to the full parser. */
export const GIVE_UP = Symbol("give up");

const TAB = 0x09;
const NEWLINE = 0x0a;
const RETURN = 0x0d;
const SPACE = 0x20;
const DOUBLE = 0x22;
const HASH = 0x23;
const SINGLE = 0x27;
const DASH = 0x2d;
const DOT = 0x2e;

/** The quick reader's place in a text, and the lines and scalars there. */
export class QuickScanner {
  protected at = 0;
  protected lineStart = 0;
  /** That of the line that `at` is in. */
  protected indent = 0;
  /** Where the last node that was read ends. */
  protected last = 0;

  /** With one more line end, so that no look at the next character is past the end, which V8 makes slow. */
  protected readonly text: string;
  protected readonly end: number;

  constructor(
    text: string,
    protected readonly reading: YamlReading,
  ) {
    this.text = `${text}\n`;
    this.end = text.length;
  }

  protected scalar(plain: RegExp): ScalarNode {
    const { at, text: all } = this;
    const char = all.charCodeAt(at);
    const pattern = char === DOUBLE ? DOUBLE_QUOTED : char === SINGLE ? SINGLE_QUOTED : plain;
    pattern.lastIndex = at;
    if (!pattern.test(all)) throw GIVE_UP;
    const end = pattern.lastIndex;
    this.at = this.last = end;
    if (pattern === plain)
      return this.reading.count({ kind: "scalar", at, end, tag: undefined, text: all.slice(at, end), style: "plain" });
    const body = all.slice(at + 1, end - 1);
    const text = char === SINGLE ? body.replaceAll("''", "'") : body.includes("\\") ? JSON.parse(`"${body}"`) : body;
    return this.reading.count({ kind: "scalar", at, end, tag: undefined, text, style: "quoted" });
  }

  /** `|` or `|-`. It stops at the end of its last line. */
  protected literal(outer: number): ScalarNode {
    const { at, text: all } = this;
    LITERAL_HEADER.lastIndex = at;
    const [header, strip, margin = ""] = LITERAL_HEADER.exec(all) ?? [];
    if (header === undefined || outer === END || margin.length <= outer) throw GIVE_UP;
    let text = "";
    let breaks = "";
    for (let start = at + header.length - margin.length; start < this.end; ) {
      const next = all.indexOf("\n", start);
      const line = all.slice(start, all.charCodeAt(next - 1) === RETURN ? next - 1 : next);
      if (next === this.end || /^ +$/.test(line)) throw GIVE_UP;
      if (line !== "" && !line.startsWith(margin)) break;
      if (line !== "") {
        text += breaks + line.slice(margin.length);
        breaks = "";
        this.at = this.last = start + line.length;
      }
      breaks += "\n";
      start = next + 1;
    }
    if (!strip) text += "\n";
    return this.reading.count({ kind: "scalar", at, end: this.last, tag: undefined, text, style: "quoted" });
  }

  protected blank(): ScalarNode {
    let end = this.at;
    while (this.text.charCodeAt(end - 1) === SPACE) end--;
    this.last = end;
    return { kind: "scalar", at: this.at, end, tag: undefined, text: "", style: "plain" };
  }

  protected take(char: number): boolean {
    if (this.text.charCodeAt(this.at) !== char) return false;
    this.at++;
    return true;
  }

  protected match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  /** Gives the character after them. */
  protected skipSpaces(): number {
    const { text } = this;
    let { at } = this;
    let char = text.charCodeAt(at);
    while (char === SPACE) char = text.charCodeAt(++at);
    this.at = at;
    return char;
  }

  /** Inside brackets: past spaces, comments and line ends. Gives the character after them. */
  protected skipGap(): number {
    const char = this.skipSpaces();
    if (char !== NEWLINE && char !== RETURN && char !== HASH) return char;
    this.endLine();
    if (this.indent === END) throw GIVE_UP;
    return this.text.charCodeAt(this.at);
  }

  protected atBreak(offset: number): boolean {
    const char = this.text.charCodeAt(offset);
    return char === SPACE || char === NEWLINE || char === RETURN;
  }

  protected atDash(): boolean {
    return this.text.charCodeAt(this.at) === DASH && this.atBreak(this.at + 1);
  }

  /** Skips spaces, and tells whether only a comment is left of the line. */
  protected restIsEmpty(): boolean {
    const char = this.skipSpaces();
    return char === NEWLINE || char === RETURN || (char === HASH && this.text.charCodeAt(this.at - 1) === SPACE);
  }

  protected endLine(): void {
    if (!this.restIsEmpty()) throw GIVE_UP;
    this.skipLine();
    this.nextContent();
  }

  private skipLine(): void {
    this.at = this.text.charCodeAt(this.at) === NEWLINE ? this.at + 1 : this.text.indexOf("\n", this.at) + 1;
  }

  /** From the start of a line, past empty lines and comments. */
  protected nextContent(): void {
    const { text } = this;
    for (; this.at < this.end; this.skipLine()) {
      this.lineStart = this.at;
      const char = this.skipSpaces();
      if (char === NEWLINE || char === HASH || char === RETURN) continue;
      if (char === TAB) throw GIVE_UP;
      this.indent = this.at - this.lineStart;
      if (this.indent > 0 || (char !== DASH && char !== DOT)) return;
      if (text.startsWith("---", this.at) || text.startsWith("...", this.at)) {
        if (text.charCodeAt(this.at + 3) === TAB) throw GIVE_UP;
        if (this.atBreak(this.at + 3)) this.indent = END;
      }
      return;
    }
    this.indent = END;
  }
}

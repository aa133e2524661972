// Replaces nunjucks' lexer, whose class is not exported, and which differs from Jinja2's in numbers, escapes, `}}`
// inside brackets, `raw` and whitespace control. Its tokens go to nunjucks' parser with the whitespace settled.

import { hadByteOrderMark, type Rules } from "../../data/index.js";
import { LIMITS, overLimit } from "../../diagnostics/index.js";
import { isSpace } from "../builtins/index.js";
import type { Syntax, TemplateFile } from "../contract.js";
import { failAt } from "../site.js";
import { withLineEnds } from "./literals.js";
import { matchAt, scanTag, skipSpaces, type Token, token } from "./tokens.js";

type TagKind = keyof Syntax["delimiters"];

/** An opening delimiter. `sign` is its `-` or `+`, if it has one, and `inside` is the offset after that. */
interface Opening {
  readonly kind: TagKind;
  readonly at: number;
  readonly sign: string;
  readonly inside: number;
}

const LINE_END = /\r\n?|\n/y;
const REST_OF_LINE = /[ \t]*(?:\r\n?|\n|$)/y;

export class Lexer {
  /** nunjucks looks here for the `-` of whitespace control, which these tokens never hold. */
  readonly tags = { VARIABLE_START: "{{" };
  private readonly text: string;
  private readonly delimiters: Syntax["delimiters"];
  private readonly openers: RegExp;
  private position: number;
  private queue: Token[] = [];
  private taken = 0;
  private tagsRead = 0;

  constructor(
    private readonly file: TemplateFile,
    private readonly rules: Rules,
  ) {
    const { source, syntax } = file;
    const finalLineEnd = syntax.keepTrailingNewline ? "" : (/\r?\n$|\r$/.exec(source.text.slice(-2))?.[0] ?? "");
    this.text = source.text.slice(0, source.text.length - finalLineEnd.length);
    this.position = file.start;
    if (rules.keepByteOrderMark && hadByteOrderMark(source)) this.queue.push(token("data", "\ufeff", 0));
    this.delimiters = syntax.delimiters;
    this.openers = openersOf(syntax.delimiters);
  }

  /** Reads the whole text as the inside of one `{{ }}`. */
  startInExpression(): void {
    const { tokens, end } = scanTag(this.text, this.position, () => false);
    this.queue = [token("variable-start", "", this.position), ...tokens, token("variable-end", "", end)];
    this.position = this.text.length;
  }

  nextToken(): Token | null {
    while (this.taken === this.queue.length) {
      if (this.position >= this.text.length) return null;
      this.queue = [];
      this.taken = 0;
      this.readThroughTag();
    }
    return this.queue[this.taken++] as Token;
  }

  /** The token that `nextToken` would give, inside a tag. */
  upcoming(): Token | undefined {
    return this.queue[this.taken];
  }

  private readThroughTag(): void {
    const opening = this.findOpening();
    if (opening && ++this.tagsRead > LIMITS.tags) overLimit("tags", this.file.source.place(opening.at));
    if (!opening) this.readData(this.text.length);
    else if (opening.kind === "comment") this.readComment(opening);
    else if (!this.readRaw(opening)) this.readTag(opening, opening.kind);
  }

  private findOpening(): Opening | undefined {
    this.openers.lastIndex = this.position;
    for (let found = this.openers.exec(this.text); found; found = this.openers.exec(this.text)) {
      const written = found[0];
      if (this.rules.shellLength && written === "{#" && this.text[found.index - 1] === "$") continue;
      const { variable, comment } = this.delimiters;
      return this.opening(
        written === variable[0] ? "variable" : written === comment[0] ? "comment" : "block",
        found.index,
      );
    }
    return undefined;
  }

  private opening(kind: TagKind, at: number): Opening {
    const after = at + this.delimiters[kind][0].length;
    const sign = this.signAt(after);
    return { kind, at, sign, inside: after + sign.length };
  }

  private signAt(at: number): string {
    const character = this.text[at];
    return character === "-" || character === "+" ? character : "";
  }

  private readComment(opening: Opening): void {
    const [open, close] = this.delimiters.comment;
    const end = this.text.indexOf(close, opening.inside);
    if (end < 0) failAt({ file: this.file, at: opening.at }, `this \`${open}\` has no \`${close}\``);
    this.readDataBefore(opening);
    this.pass("comment", end > opening.inside && this.signAt(end - 1) ? end - 1 : end);
  }

  private readRaw(opening: Opening): boolean {
    const close = opening.kind === "block" ? this.closeOfBareTag(opening, "raw") : undefined;
    if (close === undefined) return false;
    if (this.closingSign("block", close) === "+") failAt({ file: this.file, at: close }, "`raw` cannot end with `+`");
    this.readDataBefore(opening);
    this.pass("block", close, false);
    const [open] = this.delimiters.block;
    for (let at = this.text.indexOf(open, this.position); at >= 0; at = this.text.indexOf(open, at + 1)) {
      const ending = this.opening("block", at);
      const end = this.closeOfBareTag(ending, "endraw");
      if (end === undefined) continue;
      this.readDataBefore(ending);
      this.pass("block", end);
      return true;
    }
    return failAt({ file: this.file, at: opening.at }, "this `raw` has no `endraw`");
  }

  /** Where a tag that holds only `name` closes. */
  private closeOfBareTag({ inside }: Opening, name: string): number | undefined {
    const start = skipSpaces(this.text, inside);
    if (!this.text.startsWith(name, start)) return undefined;
    const end = skipSpaces(this.text, start + name.length);
    return this.closingSign("block", end) === undefined ? undefined : end;
  }

  private readTag(opening: Opening, kind: "block" | "variable"): void {
    const close = this.delimiters[kind][1];
    const closes = (at: number): boolean => {
      const character = this.text[at];
      return (
        (character === close[0] || character === "-" || character === "+") && this.closingSign(kind, at) !== undefined
      );
    };
    const { tokens, end } = scanTag(this.text, opening.inside, closes);
    const name = tokens[0];
    const isBlock = kind === "block";
    if (!(isBlock && name?.value === "include" && this.readOwnLine(opening, end, name))) {
      this.readDataBefore(opening);
      this.pass(kind, end);
    }
    const { queue } = this;
    queue.push(token(isBlock ? "block-start" : "variable-start", "", opening.at));
    const raw = !isBlock && this.file.syntax.rawStrings;
    tokens.forEach((one) => {
      queue.push(raw && one.type === "string" ? withoutEscapes(one) : one);
    });
    queue.push(
      end < this.text.length
        ? token(isBlock ? "block-end" : "variable-end", close, end)
        : token("mistake", `this \`${this.delimiters[kind][0]}\` has no \`${close}\``, opening.at),
    );
  }

  /** Takes the whole line of an include that is alone on it, and notes on its `name` what stood round the tag. */
  private readOwnLine(opening: Opening, close: number, name: Token): boolean {
    const sign = this.closingSign("block", close);
    if (!this.rules.indentIncludes || opening.sign === "-" || sign === "-" || sign === undefined) return false;
    const lineStart = this.blankLineStart(opening.at);
    const after = close + sign.length + this.delimiters.block[1].length;
    const rest = matchAt(REST_OF_LINE, this.text, after);
    if (lineStart === undefined || rest === undefined) return false;
    this.readData(lineStart);
    name.ownLine = { indent: this.text.slice(lineStart, opening.at), lineEnd: rest.replace(/^[ \t]+/, "") };
    this.position = after + rest.length;
    return true;
  }

  /** If a closing delimiter stands at `at`: its sign, or `""`. */
  private closingSign(kind: TagKind, at: number): string | undefined {
    const close = this.delimiters[kind][1];
    const sign = this.signAt(at);
    if (sign && (sign === "-" || kind !== "variable") && this.text.startsWith(close, at + 1)) return sign;
    return this.text.startsWith(close, at) ? "" : undefined;
  }

  /** Moves past the closing delimiter at `at`, and the white space that it takes with it. */
  private pass(kind: TagKind, at: number, trims = kind !== "variable" && this.file.syntax.trimBlocks): void {
    const sign = this.closingSign(kind, at) ?? "";
    const after = at + sign.length + this.delimiters[kind][1].length;
    if (sign === "-") this.position = skipSpaces(this.text, after);
    else this.position = after + (trims && !sign ? (matchAt(LINE_END, this.text, after)?.length ?? 0) : 0);
  }

  private readDataBefore({ kind, at, sign }: Opening): void {
    let end = at;
    if (sign === "-") while (end > this.position && isSpace(this.text.charAt(end - 1))) end--;
    else if (!sign && kind !== "variable" && this.file.syntax.lstripBlocks) end = this.blankLineStart(at) ?? at;
    this.readData(end);
  }

  /** The start of the line, if only unread white space stands between that and `at`. */
  private blankLineStart(at: number): number | undefined {
    for (let start = at; start >= this.position; start--) {
      const before = this.text.charAt(start - 1);
      if (start === this.file.start || before === "\n" || before === "\r") return start;
      if (!isSpace(before)) break;
    }
    return undefined;
  }

  /** Where line ends change, each line is a token of its own, so that an offset in a token is one in the file. */
  private readData(end: number): void {
    const data = this.text.slice(this.position, end);
    if (withLineEnds(data, this.rules) === data) this.addData(data, data);
    else for (const line of data.split(/(?<=\n|\r(?!\n))/)) this.addData(line, withLineEnds(line, this.rules));
  }

  private addData(written: string, text: string): void {
    if (written) this.queue.push(token("data", text, this.position));
    this.position += written.length;
  }
}

const OPENERS = new WeakMap<Syntax["delimiters"], RegExp>();

/** Where one opening delimiter starts with another, the longer is meant. */
function openersOf(delimiters: Syntax["delimiters"]): RegExp {
  if (!OPENERS.has(delimiters)) {
    const openers = Object.values(delimiters)
      .map(([open]) => open)
      .sort((a, b) => b.length - a.length);
    OPENERS.set(delimiters, new RegExp(openers.map((open) => open.replace(/\W/g, "\\$&")).join("|"), "g"));
  }
  return OPENERS.get(delimiters) as RegExp;
}

function withoutEscapes(string: Token): Token {
  return { ...string, value: string.value.replaceAll("\\", "\\\\") };
}

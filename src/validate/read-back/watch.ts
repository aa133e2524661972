// The part of reading back that every render pays for: a look at each printed text, to see whether it could change.

import { bare, type Rules, Spelled, Tagged, type Value } from "../../data/index.js";
import { type Line, Markup, type Printing, type Shape, startsBlock } from "../../template/index.js";
import { type Format, formatOf } from "./formats.js";
import { mayRespell, respelledIn } from "./joined-numbers.js";

/** A line that has come to the inside of its first quoted value, and text that means nothing special there. */
const IN_QUOTES = /^[ \t-]*(?:(?:"[\w./-]+"|[\w./-]+)(?:: +| *= *))?"[^"\\]*$/;
const plainInQuotes = (): RegExp => /^[^"\\\p{C}\u2028\u2029]*$/u;
/** A line that has come to where a key or a value starts. */
const AT_VALUE = /(?:^|[-:=,[{?]|(?:^|\s)[&!]\S*\s)\s*$/;

/** Watches what is printed into one YAML, JSON or TOML output. */
export class PrintWatch implements Printing {
  readonly indentsWriters: boolean;
  private doubtful = false;
  /** The printed texts that were meant as syntax. */
  private readonly meant: string[] = [];

  private constructor(readonly format: Format) {
    this.indentsWriters = format.name === "YAML";
  }

  static of(path: string, rules: Rules): PrintWatch | undefined {
    const format = rules.guardText ? formatOf(path) : undefined;
    return format && new PrintWatch(format);
  }

  onPrint(value: Value, text: string, shape: Shape | undefined, line: Line): void {
    this.doubtful ||= losesTag(value);
    if (this.doubtful || this.format.isHarmless(text)) return;
    if (isStructure(value, text, shape, line)) this.meant.push(text);
    else this.doubtful = !(plainInQuotes().test(text) && IN_QUOTES.test(line.lead()));
  }

  onDoubt(): void {
    this.doubtful ||= this.format.name === "YAML";
  }

  /** Whether anything was printed that a reader of the finished output might not get as it is. */
  doubts(output: string): boolean {
    if (this.doubtful || this.format.name !== "YAML") return this.doubtful;
    if (!mayRespell(output)) return false;
    const numbers = new Set(respelledIn(output).map(({ text }) => text));
    for (const text of this.meant) for (const meant of respelledIn(` ${text}`)) numbers.delete(meant.text);
    return numbers.size > 0;
  }
}

/** `!Ref Vpc` prints as `Vpc`. */
export function losesTag(value: Value): value is Tagged {
  return value instanceof Tagged && typeof bare(value) === "string";
}

/** Whether a printed text is meant to be read as syntax. A number or a bare word is: it is spelled as its author did. */
export function isStructure(value: Value, text: string, shape: Shape | undefined, line: Line): boolean {
  if (value instanceof Markup ? !value.escaped : value instanceof Spelled) return true;
  const inner = bare(value);
  const isData = inner instanceof Map || Array.isArray(inner);
  if (typeof inner !== "string" && !isData) return true;
  if (isData || shape?.written) return text.includes("\n") || AT_VALUE.test(line.lead());
  return shape?.unindented !== undefined && (text.startsWith("\n") || startsBlock(line.lead()));
}

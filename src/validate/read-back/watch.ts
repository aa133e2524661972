// The part of reading back that every render pays for: a look at each printed text, to see whether it could change.

import { bare, type Rules, Spelled, type Value } from "../../data/index.js";
import { type Line, Markup, type Printing, type Shape, startsBlock } from "../../template/index.js";
import { type Format, formatOf } from "./formats.js";

/** A line that has come to the inside of its first quoted value, and text that means nothing special there. */
const IN_QUOTES = /^[ \t-]*(?:(?:"[\w./-]+"|[\w./-]+)(?:: +| *= *))?"[^"\\]*$/;
const PLAIN_IN_QUOTES = /^[^"\\\p{C}\u2028\u2029]*$/u;
/** A line that has come to where a key or a value starts. */
const AT_VALUE = /(?:^|[-:=,[{?]|(?:^|\s)[&!]\S*\s)\s*$/;

/** Watches what is printed into one YAML, JSON or TOML output. */
export class PrintWatch implements Printing {
  readonly indentsWriters: boolean;
  /** Whether anything was printed that a reader might not get as it is. */
  doubtful = false;

  private constructor(readonly format: Format) {
    this.indentsWriters = format.name === "YAML";
  }

  static of(path: string, rules: Rules): PrintWatch | undefined {
    const format = rules.guardText ? formatOf(path) : undefined;
    return format && new PrintWatch(format);
  }

  onPrint(value: Value, text: string, shape: Shape | undefined, line: Line): void {
    if (this.doubtful || this.format.isHarmless(text) || isStructure(value, text, shape, line)) return;
    this.doubtful = !(PLAIN_IN_QUOTES.test(text) && IN_QUOTES.test(line.lead()));
  }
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

import { Float, findKey, integer, tuple, type Value, type ValueMap } from "../../data/index.js";
import { fail, LIMITS, overLimit } from "../../diagnostics/index.js";
import { hashable } from "../builtins/containers.js";
import { unescapeText } from "./literals.js";
import { matchAt } from "./tokens.js";

const GAP = /(?:[ \t\f]|\\\n)*/y;
/** Inside brackets, line ends and comments are white space too. */
const INNER_GAP = /(?:[ \t\f\n]|\\\n|#.*)*/y;
const END = /(?:#.*)?(?:\n[ \t\f]*(?:#.*|(?=\n)))*\n?$/y;
const STRING = /(?:[rRuUbB]|[bB][rR]|[rR][bB])?(?:("""|''')(?:\\.|(?!\1)[^\\])*\1|(["'])(?:\\.|(?!\2)[^\\\n])*\2)/sy;
const DIGITS = String.raw`\d(?:_?\d)*`;
const EXPONENT = `e[-+]?${DIGITS}`;
const FLOAT = new RegExp(`(?:(?:${DIGITS})?\\.${DIGITS}|${DIGITS}\\.)(?:${EXPONENT})?|${DIGITS}${EXPONENT}`, "iy");
const INTEGER = /0b(?:_?[01])+|0o(?:_?[0-7])+|0x(?:_?[\da-f])+|[1-9](?:_?\d)*|0(?:_?0)*/iy;
const WORD = /\w+/y;
const WORDS = new Map<string | undefined, Value>([
  ["True", true],
  ["False", false],
  ["None", null],
  ["true", true],
  ["false", false],
  ["null", null],
]);

class NoLiteral extends Error {}

/** What Python's `literal_eval` makes of a text, with JSON's three words allowed too; `undefined` if it is no literal. */
export function pythonLiteral(text: string): Value | undefined {
  if (text.includes("\0")) return undefined;
  try {
    return new LiteralReader(text.replace(/\r\n?/g, "\n")).whole();
  } catch (error) {
    if (error instanceof NoLiteral) return undefined;
    throw error;
  }
}

class LiteralReader {
  private at = 0;
  private depth = 0;
  /** What was met that Python has and agc has not. It counts only if the whole text is a literal. */
  private foreign: string | undefined;

  constructor(private readonly text: string) {}

  whole(): Value {
    const items = [this.value()];
    let isTuple = false;
    while (this.accept(",")) {
      isTuple = true;
      if (this.isAtEnd()) break;
      items.push(this.value());
    }
    if (!this.isAtEnd()) throw new NoLiteral();
    if (this.foreign) {
      fail(`Ansible would read this text as ${this.foreign}, which agc does not have`, {
        hint: "end the expression with `| string` to keep it as text",
      });
    }
    return isTuple ? tuple(items) : (items[0] as Value);
  }

  private isAtEnd(): boolean {
    this.skip();
    return matchAt(END, this.text, this.at) !== undefined;
  }

  private skip(): void {
    this.at += (matchAt(this.depth > 0 ? INNER_GAP : GAP, this.text, this.at) as string).length;
  }

  private take(pattern: RegExp): string | undefined {
    this.skip();
    const found = matchAt(pattern, this.text, this.at);
    this.at += found?.length ?? 0;
    return found;
  }

  private accept(sign: string): boolean {
    this.skip();
    if (!this.text.startsWith(sign, this.at)) return false;
    this.at += sign.length;
    return true;
  }

  private unsupported(what: string): Value {
    this.foreign ??= what;
    return null;
  }

  private value(): Value {
    if (this.accept("[")) return this.until("]", () => this.value()).items;
    if (this.accept("{")) return this.map();
    if (this.accept("(")) {
      const { items, comma } = this.until(")", () => this.value());
      return items.length === 1 && !comma ? (items[0] as Value) : tuple(items);
    }
    if (this.accept("...")) return this.unsupported("Python's `Ellipsis`");
    const found = this.string() ?? this.number() ?? WORDS.get(this.take(WORD));
    if (found === undefined) throw new NoLiteral();
    return found;
  }

  private until<Item>(closer: string, read: () => Item): { items: Item[]; comma: boolean } {
    if (++this.depth > LIMITS.depth) overLimit("depth");
    const items: Item[] = [];
    let comma = true;
    while (!this.accept(closer)) {
      if (!comma) throw new NoLiteral();
      items.push(read());
      comma = this.accept(",");
    }
    this.depth--;
    return { items, comma };
  }

  private map(): Value {
    const { items } = this.until("}", () => [this.value(), this.accept(":") ? this.value() : undefined] as const);
    const pairs = items.filter((item): item is [Value, Value] => item[1] !== undefined);
    if (pairs.length === 0 && items.length > 0) return this.unsupported("a Python set");
    if (pairs.length < items.length) throw new NoLiteral();
    const map: ValueMap = new Map();
    for (const [key, value] of pairs) map.set(findKey(map, hashable(key)) ?? key, value);
    return map;
  }

  /** Strings that stand side by side are one. */
  private string(): Value | undefined {
    let text: string | undefined;
    for (let written = this.take(STRING); written !== undefined; written = this.take(STRING)) {
      const [, prefix = "", quote = ""] = /^(\w*)("""|'''|.)/.exec(written) as RegExpExecArray;
      const inner = written.slice(prefix.length + quote.length, -quote.length);
      if (/b/i.test(prefix)) this.unsupported("Python's bytes");
      text = (text ?? "") + (/r/i.test(prefix) ? inner : this.unescaped(inner));
    }
    return text;
  }

  private unescaped(text: string): string {
    return unescapeText(text, (code) => {
      if (code === "N") this.unsupported("text with `\\N{…}`");
      if (/^[xuU]/.test(code)) throw new NoLiteral();
      return `\\${code}`;
    });
  }

  private number(): Value | undefined {
    const sign = this.take(/[-+]/y);
    const float = this.take(FLOAT);
    const digits = (float ?? this.take(INTEGER))?.replaceAll("_", "");
    if (digits === undefined) {
      if (sign) throw new NoLiteral();
      return undefined;
    }
    if (/[jJ]/.test(this.text.charAt(this.at))) {
      this.at++;
      return this.unsupported("a complex number");
    }
    if (float) return new Float(sign === "-" ? -Number(digits) : Number(digits));
    return integer(sign === "-" ? -BigInt(digits) : BigInt(digits));
  }
}

// Go's patterns (RE2) are found in SOPS files and in Kubernetes schemas. They set flags for a part of a pattern, which
// JavaScript cannot, so each flag is worked into the pieces that it applies to.

const POSIX: Readonly<Record<string, string>> = {
  alnum: "0-9A-Za-z",
  alpha: "A-Za-z",
  ascii: "\\x00-\\x7f",
  blank: "\\t ",
  cntrl: "\\x00-\\x1f\\x7f",
  digit: "0-9",
  graph: "\\x21-\\x7e",
  lower: "a-z",
  print: "\\x20-\\x7e",
  punct: "\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e",
  space: "\\t-\\r ",
  upper: "A-Z",
  word: "\\w",
  xdigit: "0-9A-Fa-f",
};
const PERL: Readonly<Record<string, string>> = { d: "\\d", s: "\\t\\n\\f\\r ", w: "\\w" };
const CONTROLS: Readonly<Record<string, string>> = { a: "\x07", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };
const ANCHORS: Readonly<Record<string, string>> = { A: "^", z: "$", b: "\\b", B: "\\B" };
/** No letter beyond this has another case. */
const LAST_CASED = 0x1e943;

/** A Go pattern as a `RegExp` that finds the same texts, or `undefined` if it is none. Groups capture nothing. */
export function goRegex(pattern: string): RegExp | undefined {
  try {
    return new RegExp(new Translator(pattern).all(), "v");
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

class Translator {
  private at = 0;
  private flags = "";
  /** The flags outside each open group. */
  private readonly outer: string[] = [];

  constructor(private readonly pattern: string) {}

  all(): string {
    let source = "";
    while (this.at < this.pattern.length) source += this.piece();
    return source;
  }

  private piece(): string {
    const quoted = this.take(/\\Q(.*?)(?:\\E|$)/sy);
    if (quoted) return Array.from(quoted[1] ?? "", (char) => `[${this.range(char, char)}]`).join("");
    const [switched, on = "", off = "", opens] = this.take(/\(\?([imsU]*)(?:-([imsU]+))?(?:(:)|\))/y) ?? [];
    if (switched) {
      if (opens) this.outer.push(this.flags);
      this.flags = [...(this.flags + on)].filter((flag) => !off.includes(flag)).join("");
      return opens ? "(?:" : "";
    }
    if (this.take(/\((?:\?P?<\w+>)?/y)) {
      this.outer.push(this.flags);
      return "(?:";
    }
    if (this.take(/\)/y)) {
      this.flags = this.outer.pop() ?? "";
      return ")";
    }
    const operator = this.take(/[|*+?]|\{\d+(?:,\d*)?\}/y)?.[0] ?? ANCHORS[this.take(/\\([AzbB])/y)?.[1] ?? ""];
    if (operator) return operator;
    if (this.take(/\^/y)) return this.flags.includes("m") ? "(?<=^|\\n)" : "(?:^)";
    if (this.take(/\$/y)) return this.flags.includes("m") ? "(?=\\n|$)" : "(?:$)";
    if (this.take(/\./y)) return this.flags.includes("s") ? "[\\s\\S]" : "[^\\n]";
    const [bracket, negated] = this.take(/\[(\^?)/y) ?? [];
    if (bracket) return `[${negated}${this.members()}]`;
    const named = this.namedClass();
    if (named) return named;
    const char = this.char();
    return `[${this.range(char, char)}]`;
  }

  /** What stands in square brackets, of which the first may be `]` itself. */
  private members(): string {
    let members = "";
    do {
      const [posix, negated, name = ""] = this.take(/\[:(\^?)(\w+):\]/y) ?? [];
      const cased = this.flags.includes("i") && /^(?:upper|lower)$/.test(name) ? "alpha" : name;
      const named = posix ? `[${negated}${POSIX[cased] ?? invalid()}]` : this.namedClass();
      const first = named ? "" : this.char();
      members += named ?? this.range(first, this.take(/-(?!\])/y) ? this.char() : first);
    } while (!this.take(/\]/y));
    return members;
  }

  private namedClass(): string | undefined {
    const perl = this.take(/\\([dswDSW])/y)?.[1];
    if (perl) return `[${perl < "a" ? "^" : ""}${PERL[perl.toLowerCase()]}]`;
    const [unicode, letter, caret, long, short] = this.take(/\\([pP])(?:\{(\^?)(\w+)\}|(\w))/y) ?? [];
    if (!unicode) return undefined;
    const name = long ?? short ?? "";
    const category = this.flags.includes("i") && /^L[ult]$/.test(name) ? "LC" : name;
    const property = /^(?:[A-Z][a-zC]?|Any)$/.test(category) && name !== "Yi" ? category : `Script=${name}`;
    return `\\${(letter === "P") === Boolean(caret) ? "p" : "P"}{${property}}`;
  }

  private char(): string {
    const [code, braced, hex, octal] =
      this.take(/\\(?:x\{([\da-f]+)\}|x([\da-f]{2})|(0[0-7]{0,2}|[1-7][0-7]{1,2}))/iy) ?? [];
    if (code) {
      const point = octal ? Number.parseInt(octal, 8) : Number.parseInt(braced ?? hex ?? "", 16);
      return point > 0x10ffff ? invalid() : String.fromCodePoint(point);
    }
    const [, backslash, char = invalid()] = this.take(/(\\?)(.)/suy) ?? [];
    if (!backslash) return char === "\\" ? invalid() : char;
    return /[a-z\d]/i.test(char) ? (CONTROLS[char] ?? invalid()) : char;
  }

  /** As a member of a class. */
  private range(first: string, last: string): string {
    const [from, to] = [first.codePointAt(0) as number, last.codePointAt(0) as number];
    let members = from === to ? escaped(from) : `${escaped(from)}-${escaped(to)}`;
    for (let point = from; this.flags.includes("i") && point <= Math.min(to, LAST_CASED); point++) {
      const char = String.fromCodePoint(point);
      for (const other of [char.toLowerCase(), char.toUpperCase()]) {
        if (other !== char && other.length === char.length) members += escaped(other.codePointAt(0) as number);
      }
    }
    return members;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.pattern);
    if (found) this.at = pattern.lastIndex;
    return found;
  }
}

function escaped(point: number): string {
  return `\\u{${point.toString(16)}}`;
}

function invalid(): never {
  throw new SyntaxError();
}

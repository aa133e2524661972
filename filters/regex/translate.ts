import { LIMITS, overLimit } from "../../src/diagnostics/index.js";
import { characterClass, ESCAPE, invalid, literal, membersOf } from "./characters.js";

/** A part of a pattern, in JavaScript's syntax. */
interface Piece {
  readonly source: string;
  readonly canBeEmpty: boolean;
}

const GLOBAL_FLAGS = /\(\?([aimsux]+)\)/y;
const COMMENTS = /(?:\(\?#[^)]*\))*/y;
const COMMENTS_AND_SPACE = /(?:\(\?#[^)]*\)|[ \t-\r]|#[^\n]*)*/y;
const QUANTIFIER = /(?:([*+?])|\{(?=[\d,])(\d*)(,?)(\d*)\})([?+]?)/y;
const CLASS = /\[(\^?)(?!(?<=\[)\^)((?:\\.|[^\\])(?:\\.|[^\\\]])*)\]/suy;
const REFERENCE = /\\(?![0-7]{3})([1-9]\d?)|\(\?P=([^)]*)\)/y;
const CAPTURE = /\((?:(?!\?)|\?P<([\p{XID_Start}_]\p{XID_Continue}*)>)/uy;
const LOOKAROUND = /\(\?<?[=!]/y;
const SCOPED_FLAGS = /\(\?([aimsux]*)(?:-([imsx]+))?:/y;
const ONE_CHARACTER = new RegExp(`${ESCAPE}|[^]`, "uy");

/**
 * A Python pattern, rewritten for JavaScript's `u` flag. Python's group 1 becomes the group `g1`. What would match
 * differently is refused.
 */
export class Translation {
  readonly source: string;
  readonly ignoreCase: boolean;
  readonly names = new Map<string, number>();
  groups = 0;
  /** Groups that a later turn of a repeat may pass by. Python then keeps their earlier text, and JavaScript does not. */
  readonly unsure = new Set<number>();
  /** It has a choice or a lazy repeat, so an empty match may hide a longer one. */
  mayPreferEmpty = false;

  private at = 0;
  private depth = 0;
  private readonly closed = new Set<number>();
  private readonly optional = new Set<number>();

  /** `flags` are Python's letters, such as `im`. */
  constructor(
    private readonly pattern: string,
    private flags: string,
  ) {
    for (let found = this.take(GLOBAL_FLAGS); found; found = this.take(GLOBAL_FLAGS)) this.flags += found[1];
    this.ignoreCase = this.has("i");
    this.source = this.choice().source;
    if (this.at < pattern.length) invalid("closes a bracket that is not open");
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private take(token: RegExp): RegExpExecArray | null {
    token.lastIndex = this.at;
    const found = token.exec(this.pattern);
    if (found) this.at = token.lastIndex;
    return found;
  }

  /** The numbers of the groups that have opened since there were `before` of them. */
  private groupsSince(before: number): number[] {
    return Array.from({ length: this.groups - before }, (_, index) => before + index + 1);
  }

  private markOptional(before: number): void {
    for (const group of this.groupsSince(before)) this.optional.add(group);
  }

  private choice(): Piece {
    const before = this.groups;
    const branches = [this.sequence()];
    while (this.take(/\|/y)) {
      this.mayPreferEmpty = true;
      this.markOptional(before);
      branches.push(this.sequence());
    }
    if (branches.length > 1) this.markOptional(before);
    return {
      source: branches.map(({ source }) => source).join("|"),
      canBeEmpty: branches.some((one) => one.canBeEmpty),
    };
  }

  private sequence(): Piece {
    const pieces: Piece[] = [];
    for (this.skipComments(); !/^[|)]?$/.test(this.pattern.charAt(this.at)); this.skipComments()) {
      if (this.take(QUANTIFIER)) invalid("has a repeat with nothing to repeat");
      const before = this.groups;
      pieces.push(this.repeated(this.atom(), before));
    }
    return { source: pieces.map(({ source }) => source).join(""), canBeEmpty: pieces.every((one) => one.canBeEmpty) };
  }

  private skipComments(): void {
    this.take(this.has("x") ? COMMENTS_AND_SPACE : COMMENTS);
  }

  private repeated(atom: Piece, before: number): Piece {
    this.skipComments();
    const [found, sign, from, comma, to, manner] = this.take(QUANTIFIER) ?? [];
    if (!found) return atom;
    if (manner === "+") invalid("has a possessive repeat, which is not supported");
    const least = sign ? Number(sign === "+") : Number(from);
    const most = sign ? (sign === "?" ? 1 : Infinity) : comma ? Number(to || Infinity) : least;
    if (most > 1) for (const group of this.groupsSince(before)) if (this.optional.has(group)) this.unsure.add(group);
    if (least === 0) this.markOptional(before);
    if (manner) this.mayPreferEmpty = true;

    const canBeEmpty = atom.canBeEmpty || least === 0;
    if (!atom.canBeEmpty || least === most) {
      return { source: `(?:${atom.source}){${least},${most === Infinity ? "" : most}}${manner}`, canBeEmpty };
    }
    // JavaScript drops a turn of a repeat that matches nothing, and Python keeps it. A choice has no such rule.
    if (most !== 1) invalid("repeats a part that can be empty, which is not supported");
    return { source: manner ? `(?:|${atom.source})` : `(?:${atom.source}|)`, canBeEmpty };
  }

  private atom(): Piece {
    const reference = this.take(REFERENCE);
    if (reference) return this.reference(Number(reference[1] ?? this.names.get(reference[2] as string)));
    if (this.pattern[this.at] === "(") return this.group();
    const [inBrackets, negated, body = ""] = this.take(CLASS) ?? [];
    if (inBrackets) return { source: characterClass(body, negated === "^", this.has("a")), canBeEmpty: false };

    const [written] = this.take(ONE_CHARACTER) as RegExpExecArray;
    if (written === "[" || written === "\\") invalid(`ends too soon after \`${written}\``);
    const anchor = this.anchor(written);
    if (anchor) return { source: anchor, canBeEmpty: true };
    if (written === ".") return { source: this.has("s") ? "[^]" : "[^\\n]", canBeEmpty: false };
    const isSet = /^\\[dsw]$/i.test(written);
    return { source: isSet ? characterClass(written, false, this.has("a")) : literal(written), canBeEmpty: false };
  }

  private anchor(written: string): string | undefined {
    const word = `[${membersOf("w", this.has("a"))}]`;
    const boundary = `(?<=${word})(?!${word})|(?<!${word})(?=${word})`;
    const anchors: Record<string, string> = {
      "^": this.has("m") ? "(?<=^|\\n)" : "^",
      $: this.has("m") ? "(?=\\n|$)" : "(?=\\n?$)",
      "\\A": "^",
      "\\Z": "$",
      "\\b": `(?:${boundary})`,
      "\\B": `(?!${boundary}|^$)`,
    };
    return anchors[written];
  }

  private reference(group: number): Piece {
    if (!this.closed.has(group)) invalid("refers to a group that does not come before");
    if (this.optional.has(group)) invalid("refers to a group that may not have matched, which is not supported");
    return { source: `\\k<g${group}>`, canBeEmpty: true };
  }

  private group(): Piece {
    const before = this.groups;
    const capture = this.take(CAPTURE);
    if (capture) {
      const group = ++this.groups;
      if (capture[1] && this.names.has(capture[1])) invalid(`has two groups named \`${capture[1]}\``);
      if (capture[1]) this.names.set(capture[1], group);
      const piece = this.enclosed(`(?<g${group}>`, this.flags);
      this.closed.add(group);
      return piece;
    }
    const [lookaround] = this.take(LOOKAROUND) ?? [];
    if (lookaround) {
      const { source } = this.enclosed(lookaround, this.flags);
      if (lookaround.endsWith("!")) this.markOptional(before);
      return { source, canBeEmpty: true };
    }
    const [, on = "", off = ""] =
      this.take(SCOPED_FLAGS) ?? invalid("has a `(?` of a kind that is not supported there");
    const flags = [...this.flags, ...on].filter((flag) => !off.includes(flag)).join("");
    if (flags.includes("i") !== this.ignoreCase) invalid("ignores case in one part only, which is not supported");
    return this.enclosed("(?:", on.includes("u") ? flags.replaceAll("a", "") : flags);
  }

  private enclosed(opening: string, flags: string): Piece {
    if (++this.depth > LIMITS.depth) overLimit("depth");
    const outerFlags = this.flags;
    this.flags = flags;
    const { source, canBeEmpty } = this.choice();
    if (!this.take(/\)/y)) invalid("opens a bracket that is not closed");
    this.flags = outerFlags;
    this.depth--;
    return { source: `${opening}${source})`, canBeEmpty };
  }
}

import { isJsonFile } from "../data/index.js";
import { type Place, Source } from "../diagnostics/index.js";
import { type Project, Templates } from "../project/index.js";
import { type Masked, maskPlain, maskTemplate } from "./mask.js";
import { Outline, type Span, type Written, type WrittenPair } from "./outline.js";
import { type Splice, spliced } from "./plan.js";

const LINE_END = /\r\n?|\n/g;

/**
 * Works out the splices that set, add or remove a key of a YAML or JSON file, and leave its other bytes. New values
 * are given as text. One of several lines is indented to its key, and is only for a map without brackets. What the
 * file's statements and aliases make of an edit is not known here: try it with `editedProject`.
 */
export class SourceEditor {
  readonly text: string;
  readonly json: boolean;
  readonly outline: Outline;
  private readonly lineEnd: string;

  private constructor(
    readonly source: Source,
    private readonly masked: Masked,
    /** What opens an expression, a statement or a comment. */
    readonly openers: readonly string[] = [],
  ) {
    this.text = source.text;
    this.json = isJsonFile(source.name);
    this.outline = new Outline(masked.text);
    this.lineEnd = this.text.match(LINE_END)?.[0] ?? "\n";
  }

  /** For a file that is no template, such as a conf. */
  static plain(source: Source): SourceEditor {
    return new SourceEditor(source, maskPlain(source));
  }

  /** For a values file, which may have expressions and statements. */
  static template(project: Project, source: Source): SourceEditor {
    const file = new Templates(project, []).of(source);
    const openers = Object.values(file.syntax.delimiters).map(([opener]) => opener);
    return new SourceEditor(source, maskTemplate(file, project.rules), openers);
  }

  /** The last top-level pair with this key. */
  top(key: string): WrittenPair | undefined {
    return this.outline.roots.flatMap(({ pairs }) => pairs).findLast((pair) => pair.key.text === key);
  }

  /** The pair whose key is at a place, such as that of a value's origin. */
  pairAt(place: Place): WrittenPair | undefined {
    return this.outline.pairs.get(this.offsetOf(place));
  }

  offsetOf({ line = 1, column = 1 }: Place): number {
    const breaks = line > 1 ? [...this.text.matchAll(LINE_END)][line - 2] : undefined;
    return (breaks ? breaks.index + breaks[0].length : 0) + column - 1;
  }

  slice({ at, end }: Span): string {
    return this.text.slice(at, end);
  }

  /** Whether an expression or a statement has a part in a value. */
  isComputed(value: Written): boolean {
    const { parent } = value;
    const from = parent?.kind === "pair" ? parent.key.end : value.at;
    const to = isInFlow(value) ? value.end : this.endOfLine(value.end);
    const next = value.kind === "blank" ? this.nextContent(to) : to;
    return this.masked.tags.some(({ at, end }) => at < next && end > from && !this.isInComment(at));
  }

  /** Gives a pair or an item another value. Its tag goes, and its anchor and the comment on its first line stay. */
  replace(value: Written, text: string): Splice[] {
    const { tag, anchor, parent } = value;
    const [first = "", ...more] = text.split("\n");
    const below = this.indented(more, parent?.kind === "pair" ? parent.at : (parent?.at ?? 0));
    const opener = parent?.kind === "pair" ? (parent.afterColon ?? parent.key.end) : value.at;
    const colon = parent?.kind === "pair" && parent.afterColon === undefined ? ":" : "";
    const start = Math.min(value.at, tag?.at ?? value.at, anchor?.at ?? value.at);
    const head = [...(anchor ? [this.slice(anchor)] : []), ...(first ? [first] : [])].join(" ");
    const lineEnd = this.endOfLine(opener);
    const startsBelow = !isInFlow(value) && value.at > lineEnd;
    const at = startsBelow || value.kind === "blank" || head === "" ? Math.min(opener, start) : start;
    const lead = at === start && /[\s[,]/.test(this.text[at - 1] ?? " ") ? "" : `${colon}${head && " "}`;
    if (!startsBelow && value.kind !== "block-text") {
      const after = this.endOfLine(value.end);
      return [{ at, end: value.end, text: lead + head }, ...(below ? [{ at: after, end: after, text: below }] : [])];
    }
    const comment = /[ \t]+#.*$|$/.exec(this.masked.text.slice(at, lineEnd))?.index ?? 0;
    return [
      { at, end: at + comment, text: lead + head },
      { at: lineEnd, end: Math.max(lineEnd, this.endOfLine(value.end)), text: below },
    ];
  }

  /** Adds a pair after another of the same map. `key` is as it is to be written. */
  addAfter(pair: WrittenPair, key: string, value: string): Splice {
    if (!pair.map.flow) return this.addLine(this.outsideBlocks(pair), pair.at, key, value);
    const entry = `${key}: ${value}`;
    if (!this.startsLine(pair.at)) return { at: pair.end, end: pair.end, text: `, ${entry}` };
    const rest = this.masked.text.slice(pair.end, this.endOfLine(pair.end));
    const line = this.lineEnd + this.text.slice(this.startOfLine(pair.at), pair.at) + entry;
    if (!/^[ \t]*,?[ \t]*(?:#.*)?$/.test(rest)) return { at: pair.end, end: pair.end, text: `,${line}` };
    const end = pair.end + rest.length;
    const kept = this.text.slice(pair.end, end);
    if (rest.trimStart().startsWith(",")) return { at: end, end, text: `${line},` };
    return { at: pair.end, end, text: `,${kept}${line}` };
  }

  /** Adds a pair at the end of a map, or with none at the end of the file's top map. */
  add(map: Written | undefined, key: string, value: string): Splice {
    const target = map ?? this.outline.roots.findLast(({ kind }) => kind === "map");
    const last = target?.pairs.at(-1);
    if (target?.flow && !last) return { at: target.end - 1, end: target.end - 1, text: `${key}: ${value}` };
    if (last && (map || target?.flow || this.masked.tags.length === 0)) return this.addAfter(last, key, value);
    const { length } = this.text;
    const text = this.json ? `{${key}: ${value}}` : this.entry(last?.at ?? 0, key, value);
    const gap = length === 0 || /[\r\n]$/.test(this.text) ? "" : this.lineEnd;
    return { at: length, end: length, text: gap + text + this.lineEnd };
  }

  /** Takes a pair out, with the comment after it. A map that it leaves empty stays a map. */
  remove(pair: WrittenPair): Splice[] {
    const { map } = pair;
    const index = map.pairs.indexOf(pair);
    const [previous, next] = [map.pairs[index - 1], map.pairs[index + 1]];
    if (map.flow) return this.removeInFlow(pair, previous, next);
    const alone = !previous && !next && map.parent !== undefined;
    if (!this.startsLine(pair.at)) return [{ at: pair.at, end: next?.at ?? pair.end, text: alone ? "{}" : "" }];
    if (!alone || this.isComputed(map)) return [this.wholeLines(pair)];
    if (map.parent?.kind !== "pair") return [{ at: pair.at, end: pair.end, text: "{}" }];
    const at = Math.max(map.parent.afterColon ?? 0, map.tag?.end ?? 0, map.anchor?.end ?? 0);
    return [{ at, end: at, text: " {}" }, this.wholeLines(pair)];
  }

  /** The editor of the text with these splices made. Removals of neighbours must be made one after the other. */
  after(splices: readonly Splice[], project?: Project): SourceEditor {
    const source = new Source(this.source.name, spliced(this.text, splices));
    return project ? SourceEditor.template(project, source) : SourceEditor.plain(source);
  }

  private removeInFlow(pair: WrittenPair, previous?: WrittenPair, next?: WrittenPair): Splice[] {
    const commaAfter = ({ end }: Span): number | undefined => {
      const at = this.nextContent(end);
      return this.masked.text[at] === "," ? at : undefined;
    };
    const own = commaAfter(pair);
    const comma = own ?? (previous && commaAfter(previous));
    const commas = comma === undefined ? [] : [{ at: comma, end: comma + 1, text: "" }];
    const rest = this.masked.text.slice(pair.end, this.endOfLine(pair.end));
    if (this.startsLine(pair.at) && /^[ \t]*,?[ \t]*(?:#.*)?$/.test(rest)) {
      const lines = this.wholeLines(pair);
      return [lines, ...commas.filter(({ at }) => at < lines.at || at >= lines.end)];
    }
    const between = (a: Span, b: Span): boolean => /^[ \t]*,[ \t]*$/.test(this.text.slice(a.end, b.at));
    if (next && between(pair, next)) return [{ at: pair.at, end: next.at, text: "" }];
    if (previous && between(previous, pair)) return [{ at: previous.end, end: pair.end, text: "" }];
    return [{ at: pair.at, end: pair.end, text: "" }, ...commas];
  }

  private wholeLines({ at, end }: Span): Splice {
    const [start, stop] = [this.startOfLine(at), this.endOfLine(end)];
    const after = /^(?:\r\n?|\n)?/.exec(this.text.slice(stop, stop + 2))?.[0].length ?? 0;
    // A last line without a line end takes the one before it.
    const before =
      after > 0 ? 0 : (/(?:\r\n?|\n)?$/.exec(this.text.slice(Math.max(start - 2, 0), start))?.[0].length ?? 0);
    return { at: start - before, end: stop + after, text: "" };
  }

  /** The end of a pair's last line, or of the line that closes the statements that are opened in it. */
  private outsideBlocks(pair: WrittenPair): number {
    let end = this.endOfLine(pair.end);
    let open = 0;
    for (const tag of this.masked.tags) {
      if (tag.at < pair.at || (tag.at >= end && open <= 0)) continue;
      open += tag.nesting;
      end = Math.max(end, this.endOfLine(tag.end));
    }
    return end;
  }

  private addLine(at: number, like: number, key: string, value: string): Splice {
    return { at, end: at, text: this.lineEnd + this.entry(like, key, value) };
  }

  /** A pair, indented as the key at `like` is. */
  private entry(like: number, key: string, value: string): string {
    const [first = "", ...more] = value.split("\n");
    return `${this.margin(like)}${key}:${first && ` ${first}`}${this.indented(more, like)}`;
  }

  private indented(lines: readonly string[], like: number): string {
    return lines.map((line) => this.lineEnd + (line && this.margin(like) + line)).join("");
  }

  private margin(offset: number): string {
    return " ".repeat(offset - this.startOfLine(offset));
  }

  private startsLine(offset: number): boolean {
    return this.text.slice(this.startOfLine(offset), offset).trim() === "";
  }

  private isInComment(offset: number): boolean {
    const before = this.masked.text.slice(this.startOfLine(offset), offset);
    return /(?:^|\s)#/.test(before.replace(/"(?:[^"\\]|\\.)*"?|'[^']*'?/g, "x"));
  }

  private nextContent(offset: number): number {
    const gap = /(?:\s|#.*)*/y;
    gap.lastIndex = offset;
    gap.test(this.masked.text);
    return gap.lastIndex;
  }

  private startOfLine(offset: number): number {
    return offset === 0 ? 0 : this.masked.text.lastIndexOf("\n", offset - 1) + 1;
  }

  private endOfLine(offset: number): number {
    const end = this.masked.text.indexOf("\n", offset);
    return end < 0 ? this.text.length : this.masked.text[end - 1] === "\r" && end > offset ? end - 1 : end;
  }
}

/** Whether a value stands inside brackets. */
export function isInFlow({ parent }: Written): boolean {
  return (parent?.kind === "pair" ? parent.map : parent)?.flow ?? false;
}

import { DEFAULT_RULES, lexYaml, type Rules, toText, type Value, yamlLibrary } from "../../data/index.js";
import { type AgcError, fail, lastAtOrBefore } from "../../diagnostics/index.js";
import { type Hole, type Part, placeAt } from "../../template/index.js";
import { type DataPiece, isHole, MarkedText } from "./marked-text.js";

/** A marker in an anchor, an alias or a tag. */
const IN_NAME = /[&*!][^\s&*!]*\x91/;
const IN_KEY = /\x92[^\n\x92]*:(?![^\s"'[{\x91])|\? /;
const WORD = /^\w[\w./-]*$/;

/** Every hole as the text that Jinja2 would have put there. One that failed stays: it may be in an unused override. */
export function pasteAll(parts: readonly Part[], json: boolean, rules: Rules): MarkedText {
  const pasted = (part: Part): Part =>
    isHole(part) && part.filling
      ? {
          text: toText(part.filling.value, rules),
          from: part.from,
          at: part.at,
          literal: false,
          reads: part.filling.reads,
        }
      : part;
  return new MarkedText(parts.map(pasted), json);
}

/**
 * A word in a value cannot change the YAML round it, so it can be pasted after the parse just as well. If every hole
 * is such a word, they all stay, and the text is the same as for other environments.
 */
export function markedWords(parts: readonly Part[]): MarkedText | undefined {
  const isWord = (value: Value | undefined): boolean =>
    typeof value === "number" ? value >= 0 : typeof value === "string" && WORD.test(value);
  if (!parts.every((part) => !isHole(part) || isWord(part.filling?.value))) return undefined;
  const marked = new MarkedText(parts, false);
  return IN_NAME.test(marked.text) || IN_KEY.test(marked.text) ? undefined : marked;
}

/**
 * Replaces each hole whose result is to be read as YAML (`jsonify`, a macro) with that result, if it stands by
 * itself. In quotes, a block scalar, a key or a longer scalar it stays a hole, and gives text.
 */
export function pasteFragments(parts: readonly Part[], json: boolean): MarkedText {
  const marked = new MarkedText(parts, json);
  const { holes, text } = marked;
  const inName = holes.length > 0 && IN_NAME.test(text);
  if (!inName && !holes.some((hole) => hole.filling?.yaml)) return marked;

  const positions = new Positions(marked);
  let index = -1;
  let changed = false;
  const pasted = parts.flatMap((part): readonly Part[] => {
    const replacement = isHole(part) ? positions.replacement(++index) : undefined;
    changed ||= replacement !== undefined;
    return replacement ?? [part];
  });
  // What was pasted may hold holes of its own, and may change how the text after it is read.
  return changed ? pasteFragments(pasted, json) : marked;
}

/** Whether a hole stands where its result would have been pasted. */
export function standsAlone(marked: MarkedText, hole: Hole): boolean {
  return new Positions(marked).standsAlone(marked.holes.indexOf(hole), "");
}

type TokenKind = "plain" | "name" | "other";

/** What kind of YAML each marker stands in. Only the lexer is asked: the text may not parse until pasting is done. */
class Positions {
  private readonly starts: number[] = [];
  private readonly kinds: TokenKind[] = [];

  constructor(private readonly marked: MarkedText) {
    const { CST } = yamlLibrary();
    let offset = 0;
    let scalar = false;
    let block = false;
    for (const lexeme of lexYaml(marked.text, "brackets")) {
      const type: string | null = scalar ? "body" : CST.tokenType(lexeme);
      scalar = type === "scalar";
      if (scalar || type === "doc-mode" || type === "flow-error-end") continue;
      this.starts.push(offset);
      const isName = type === "anchor" || type === "alias" || type === "tag";
      this.kinds.push(type === "body" && !block ? "plain" : isName ? "name" : "other");
      block = type === "block-scalar-header" || (block && type !== "body");
      offset += lexeme.length;
    }
    this.starts.push(offset);
  }

  replacement(index: number): readonly Part[] | undefined {
    const { holes, offsets } = this.marked;
    const hole = holes[index] as Hole;
    if (this.kinds[lastAtOrBefore(this.starts, offsets[index] as number)] === "name") return [nameOf(hole)];
    const { yaml, written, reads } = hole.filling ?? {};
    if (!yaml) return undefined;
    const text = yaml.map((part) => (isHole(part) ? "x" : part.text)).join("");
    if (!this.standsAlone(index, text)) return undefined;
    if (!written) return yaml;
    const piece: DataPiece = {
      from: hole.from,
      at: hole.at,
      literal: false,
      data: true,
      reads,
      text: this.laidOut(index, text, written),
    };
    return [piece];
  }

  standsAlone(index: number, fragment: string): boolean {
    const { text, offsets } = this.marked;
    const start = offsets[index] as number;
    const end = start + this.marked.marker(index).length;
    const token = lastAtOrBefore(this.starts, start);
    if (this.kinds[token] !== "plain") return false;

    const lead = this.lead(index);
    const before = lead.slice(Math.max(0, lead.length - (start - (this.starts[token] as number)))).trim();
    const after = (/^.*/.exec(text.slice(end, this.starts[token + 1]))?.[0] ?? "").trimEnd();
    const opensLine = this.onlyFragments(lead.trim());
    if (opensLine && /\n[ \t]*$/.test(fragment)) return true;
    if (!this.onlyFragments(after) || /^[ \t]*:(?:\s|$)/.test(text.slice(end + after.length, end + after.length + 80)))
      return false;
    return opensLine || /^[ \t]*\r?\n/.test(fragment) || (before === "" && after === "");
  }

  /** What stands before a marker on its line. */
  private lead(index: number): string {
    const start = this.marked.offsets[index] as number;
    return this.marked.text.slice(this.marked.text.lastIndexOf("\n", start) + 1, start);
  }

  private onlyFragments(text: string): boolean {
    return this.marked.split(text).every((part) => typeof part !== "string" && part.filling?.yaml);
  }

  /** A writer's lines start at the margin, where they would close the map they stand in. `indent` has seen to that. */
  private laidOut(index: number, text: string, written: "bare" | "indented"): string {
    if (written === "indented") return text;
    const lead = this.lead(index);
    const indent = " ".repeat(lead.length);
    const ownLine = /^[ -]*$/.test(lead) || /^[[{]/.test(text);
    return (ownLine ? "" : `\n${indent}`) + text.replace(/\n(?!\n)/g, `\n${indent}`);
  }
}

/** An anchor, alias or tag must be whole before the parse. */
function nameOf(hole: Hole): Part {
  const text = toText(hole.fill().value, DEFAULT_RULES);
  if (!/^[\w.:-]+$/.test(text)) {
    fail("this cannot be part of an anchor, alias or tag", {
      place: hole.from.place(hole.at),
      hint: "put text in quotes",
    });
  }
  return { text, from: hole.from, at: hole.at, literal: false };
}

/** An expression alone on its line breaks the parse when it was meant to give whole lines. That is the real error. */
export function blameLoneHole(error: AgcError, marked: MarkedText): AgcError {
  const line = error.diagnostics[0]?.place?.line ?? 0;
  const lone = marked.holes.find((hole) => {
    const place = placeAt(hole);
    return (
      Math.abs((place.line ?? 0) - line) <= 1 &&
      place.text?.slice(0, (place.column ?? 1) - 1).trim() === "" &&
      standsAlone(marked, hole)
    );
  });
  lone?.fill();
  const hint = lone && "`{{ }}` gives one value; for whole lines of YAML, add `| yamlify` or `| safe`";
  return error.map((one) => ({ ...one, message: marked.unmarked(one.message), hint: hint ?? one.hint }));
}

// Which stretches of an output are values. The rest is syntax that a template's author wrote or asked for.

import { bare, isUnquotedKey, Spelled, type Value } from "../../data/index.js";
import { lastAtOrBefore, Source } from "../../diagnostics/index.js";
import { gaveValue, Markup, type Piece, type Read, startsBlock } from "../../template/index.js";
import type { Format } from "./formats.js";
import { isRespelled, respelledIn } from "./joined-numbers.js";
import { isStructure } from "./watch.js";

/** Text in an output that a reader should get as it is. */
export interface Stretch {
  readonly piece: Piece;
  readonly start: number;
  readonly text: string;
  /** What else a reader may get: the values that it was made from, which the template may have escaped. */
  readonly sources: readonly string[];
  /** Whether it is wrong for a reader to take it for a number or the like, which is spelled otherwise. */
  readonly isText: boolean;
  /** It is indented lines, which may be structure. Only at the margin of a block of text must they be `sources`. */
  readonly isBlock?: boolean;
  /** It was reviewed as text, so it may not even be a part of what a reader spells otherwise. */
  readonly isSecret?: boolean;
}

const syntax = (): RegExp => /[^\p{L}\p{N}]/gu;
const LONGEST_LEAD = 1000;
const RECASING = new Set(["upper", "lower", "title", "capitalize"]);

/** `isSecret` tells the pieces that are one secret and nothing else, whatever filters made of it. */
export function stretchesOf(format: Format, pieces: readonly Piece[], isSecret?: (piece: Piece) => boolean): Stretch[] {
  const output = pieces.map(({ text }) => text).join("");
  const starts = startsOf(pieces);
  const single = pieces.flatMap((piece, index): Stretch[] => {
    const { text, printed, shape } = piece;
    const start = starts[index] as number;
    // The pieces of a data template have no `filters`: no `{{ }}` printed them.
    if (printed === undefined || !piece.filters || (format.isHarmless(text) && !isSecret?.(piece))) return [];
    const before = output.slice(Math.max(start - LONGEST_LEAD, 0), start);
    const lead = before.slice(before.lastIndexOf("\n") + 1);
    const whole = { piece, start, text, sources: [], isText: false };
    if (isStructure(printed, text, shape, { lead: () => lead })) {
      const lines = isSecret?.(piece) && !shape?.written ? bare(shape?.unindented ?? null) : null;
      return typeof lines === "string" ? [{ ...whole, sources: [lines], isBlock: true }] : [];
    }
    if (shape?.written || typeof bare(printed) !== "string") return [whole];

    const { texts, spelledBare, hasFile } = new Sources(piece.reads ?? []);
    const original = bare(shape?.unindented ?? printed) as string;
    if (hasFile && startsBlock(lead) && !isSecret?.(piece)) return [];
    if (texts.has(original) || isSecret?.(piece) || isQuotedValue(piece)) {
      const isText = !spelledBare.has(original);
      return [{ ...whole, sources: [original, ...texts], isText, isSecret: isSecret?.(piece) }];
    }
    const risky = [...texts].filter((one) => one !== "" && !format.isHarmless(one));
    const found = piece.filters.some((name) => RECASING.has(name)) ? inAnyCase(text, risky) : occurrences(text, risky);
    if (texts.has("") && piece.filters.includes("join") && /,\s*$/.test(text)) found.push([text.length, ""]);
    if (found.length > 0) {
      return found.map(([at, one]) => ({ ...whole, start: start + at, text: one, isText: !spelledBare.has(one) }));
    }
    // A filter has changed the values. Syntax that none of them has is the template's own.
    const all = [...texts].join("\0");
    const decoded = piece.filters?.some((name) => name.endsWith("b64decode")) ?? false;
    if (text === "" || texts.size === 0) return [];
    if (!decoded && text.match(syntax())?.some((character) => !all.includes(character))) return [];
    return [{ ...whole, sources: [...texts], isText: decoded || all.toLowerCase().includes(text.toLowerCase()) }];
  });
  const joined = format.name === "YAML" ? joinedNumbers(output, pieces, starts) : [];
  if (joined.length === 0) return single;
  const taken = new Uint8Array(output.length + 1);
  for (const { start, text } of joined) taken.fill(1, start, start + text.length);
  const isApart = ({ start, text }: Stretch): boolean => !taken.subarray(start, start + (text.length || 1)).includes(1);
  return [...single.filter(isApart), ...joined].sort((a, b) => a.start - b.start);
}

/** Where each piece starts in its output. */
export function startsOf(pieces: readonly Piece[]): number[] {
  let end = 0;
  return pieces.map(({ text }) => {
    end += text.length;
    return end - text.length;
  });
}

/** A template's own text is syntax, as in `default("[]")`, but for what nobody means so: `"1.10"`, `"fix #12"`. */
function isQuotedValue({ text, from }: Piece): boolean {
  if (!isRespelled(text) && !/^[^\n:]*[^\s:] +#\S[^\n]*$/.test(text)) return false;
  return from instanceof Source && (from.text.includes(`"${text}"`) || from.text.includes(`'${text}'`));
}

/** The numbers that several pieces make together, each with the last of those that was printed. */
function joinedNumbers(output: string, pieces: readonly Piece[], starts: readonly number[]): Stretch[] {
  return respelledIn(output, true).flatMap(({ start, text }) => {
    const parts = pieces.slice(lastAtOrBefore(starts, start), lastAtOrBefore(starts, start + text.length - 1) + 1);
    const piece = parts.findLast(({ printed, filters }) => printed !== undefined && filters);
    const isMeant = parts.length < 2 || parts.some(({ printed }) => printed instanceof Markup);
    return piece && !isMeant ? [{ piece, start, text, sources: [], isText: true }] : [];
  });
}

/** The texts that went into a printed value, by way of the template's own names too. */
class Sources {
  readonly texts = new Set<string>();
  /** Those that their author wrote without quotes: the keys `on` and `80`, or `0644`. */
  readonly spelledBare = new Set<string>();
  hasFile = false;
  private readonly seen = new Set<unknown>();

  constructor(reads: readonly Read[]) {
    this.follow(reads);
  }

  private follow(reads: readonly Read[]): void {
    for (const read of reads) {
      if (read.tested || this.seen.has(read)) continue;
      this.seen.add(read);
      const { binding, value, use } = read;
      if (use === "file" || use === "output") this.hasFile = true;
      if (!binding || (binding.item !== undefined && gaveValue(read))) this.addLoopedOrGiven(read);
      else if (binding.reads.some((one) => one.value === value) || typeof value === "string" || read.path.length === 1)
        this.follow(binding.reads);
      else this.add(value);
    }
  }

  private addLoopedOrGiven({ binding, value }: Read): void {
    const looped = binding?.reads ?? [];
    // A loop over what the template spells out gives its own text.
    if (binding && !looped.some(gaveValue)) return;
    this.add(value);
    if (typeof value === "string" && looped.some((read) => hasBareKey(read, value))) this.spelledBare.add(value);
  }

  private add(value: Value): void {
    const inner = bare(value);
    if (value instanceof Spelled) this.spelledBare.add(value.text);
    else if (typeof inner === "string") this.texts.add(inner);
    else if ((inner instanceof Map || Array.isArray(inner)) && !this.seen.has(inner)) {
      this.seen.add(inner);
      for (const [key, item] of inner.entries()) {
        this.add(item);
        if (inner instanceof Map && !isUnquotedKey(inner, key)) this.add(key);
      }
    }
  }
}

function hasBareKey({ value, binding }: Read, key: string): boolean {
  const map = bare(value);
  return (
    (map instanceof Map && isUnquotedKey(map, key)) || (binding?.reads.some((one) => hasBareKey(one, key)) ?? false)
  );
}

/** Where each of `wanted` stands in a text. None overlaps another, and a longer one comes first. */
function occurrences(text: string, wanted: readonly string[]): [at: number, text: string][] {
  const taken = new Uint8Array(text.length);
  const found: [number, string][] = [];
  for (const one of wanted.toSorted((a, b) => b.length - a.length)) {
    for (let at = text.indexOf(one); at >= 0; at = text.indexOf(one, at + one.length)) {
      if (taken.subarray(at, at + one.length).includes(1)) continue;
      taken.fill(1, at, at + one.length);
      found.push([at, one]);
    }
  }
  return found.sort(([a], [b]) => a - b);
}

/** The same after a filter that changes case. A letter whose other case is longer is not followed. */
function inAnyCase(text: string, wanted: readonly string[]): [at: number, text: string][] {
  const folded = (one: string): string => (one.toLowerCase().length === one.length ? one.toLowerCase() : one);
  return occurrences(folded(text), wanted.map(folded)).map(([at, { length }]) => [at, text.slice(at, at + length)]);
}

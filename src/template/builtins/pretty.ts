import { bare, compare, isTuple, numberOf, type Rules, repr, tuple, type Value } from "../../data/index.js";
import { LIMITS, overLimit } from "../../diagnostics/index.js";
import { joinTexts, SPACE, splitLines, textLength } from "./strings.js";

const WIDTH = 80;

/** Python's `pprint.pformat`. */
export function pretty(value: Value, rules: Rules): string {
  const inner = withSortedKeys(value, 0);
  if (typeof inner !== "string" || fits(repr(inner, rules), 0)) return layOut(inner, 0, 0, rules);
  const pieces = textPieces(inner, 1, 1, rules);
  return pieces.length > 1 ? `(${pieces.join("\n ")})` : repr(inner, rules);
}

function withSortedKeys(value: Value, depth: number): Value {
  if (depth > LIMITS.depth) overLimit("depth");
  const inner = bare(value);
  if (inner instanceof Map) {
    const entries = [...inner].sort(([a], [b]) => rank(a) - rank(b) || compare(a, b));
    return new Map(entries.map(([key, item]) => [key, withSortedKeys(item, depth + 1)]));
  }
  if (!Array.isArray(inner)) return inner;
  const items = inner.map((item) => withSortedKeys(item, depth + 1));
  return isTuple(inner) ? tuple(items) : items;
}

/** Keys of unlike kinds go by the name of their Python type. */
function rank(key: Value): number {
  const inner = bare(key);
  return inner === null ? 0 : numberOf(inner) !== undefined ? 1 : typeof inner === "string" ? 2 : 3;
}

function fits(text: string, taken: number): boolean {
  return textLength(text) + taken <= WIDTH;
}

/** `column` is where the value starts, and `after` how many closing brackets and commas follow it. */
function layOut(value: Value, column: number, after: number, rules: Rules): string {
  const flat = repr(value, rules);
  if (fits(flat, column + after)) return flat;
  if (typeof value === "string") return textPieces(value, column, after, rules).join(`\n${" ".repeat(column)}`) || flat;
  if (!Array.isArray(value) && !(value instanceof Map)) return flat;

  const entries: [string, Value][] =
    value instanceof Map
      ? Array.from(value, ([key, item]) => [`${repr(key, rules)}: `, item])
      : value.map((item) => ["", item]);
  const close = isTuple(value) && value.length === 1 ? ",)" : flat.slice(-1);
  const lines = entries.map(([label, item], index) => {
    const following = index === entries.length - 1 ? after + close.length : 1;
    return label + layOut(item, column + 1 + textLength(label), following, rules);
  });
  return flat.charAt(0) + joinTexts(lines, `,\n${" ".repeat(column + 1)}`) + close;
}

/** Long text as several literals, broken at line ends and then between words. */
function textPieces(text: string, column: number, after: number, rules: Rules): string[] {
  const words = new RegExp(`[^${SPACE}]+[${SPACE}]*|[${SPACE}]+`, "g");
  return splitLines(text, true).flatMap((line, lineIndex, lines) => {
    const pieces: string[] = [];
    let piece = "";
    line.match(words)?.forEach((word, index, all) => {
      const isLast = lineIndex === lines.length - 1 && index === all.length - 1;
      if (piece !== "" && !fits(repr(piece + word, rules), column + (isLast ? after : 0))) {
        pieces.push(piece);
        piece = "";
      }
      piece += word;
    });
    return [...pieces, piece].map((one) => repr(one, rules));
  });
}

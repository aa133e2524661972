import { bare, isTuple, type Rules, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { Markup, Undefined } from "../special-values.js";
import { asInteger, asMap, asNumber, checkTextLength, integerIn, textIn, wrongKind } from "./arguments.js";
import { toFloat } from "./exact.js";
import { formatFloat, isNegative } from "./float-format.js";
import { characterAt, convert, integerDigits, radixPrefix, truncated } from "./format-parts.js";
import { escapesOthers, escapeUnlessSafe } from "./markup.js";
import { align, sliceText, textLength } from "./strings.js";

const DIRECTIVE = /%(?:\(((?:[^()]|\([^()]*\))*)\))?([-+ #0]*)(\*|\d+)?(?:\.(\*|\d*))?[hlL]?(.?)/gs;

interface Directive {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly style: string;
}

/** Python's `format % values`. `original` is the value whose text `format` is. */
export function percentFormat(original: Value, format: string, values: Value, rules: Rules): Value {
  const escaping = escapesOthers(original, rules);
  const given = bare(values);
  const queue = isTuple(given) ? given : [values];
  let used = 0;
  let length = 0;
  const next = (): Value => (used < queue.length ? (queue[used++] as Value) : tooFew());
  const count = (written: string): number => (written === "*" ? asInteger(next(), "a `*` width") : Number(written));

  const text = format.replace(DIRECTIVE, (all, key, flags, writtenWidth, writtenPrecision, style) => {
    if (all === "%%") return "%";
    if (key !== undefined) used = queue.length;
    const width = writtenWidth === undefined ? 0 : count(writtenWidth);
    const precision = writtenPrecision === undefined ? undefined : Math.max(count(writtenPrecision), 0);
    const directive = { flags: width < 0 ? `${flags}-` : flags, width: Math.abs(width), precision, style };
    const piece = formatOne(key === undefined ? next() : named(values, key), directive, rules, escaping);
    length += piece.length;
    checkTextLength(length);
    return piece;
  });
  if (used < queue.length && !mayGoUnused(given)) fail("the format has fewer `%` places than there are values");
  return escaping ? new Markup(text) : text;
}

function tooFew(): never {
  return fail("the format has more `%` places than there are values", {
    hint: "give several values in round brackets, and write `%%` for a percent sign",
  });
}

/** Python takes whatever has items for a map of named values, of which none need be used. */
function mayGoUnused(values: Value): boolean {
  return values instanceof Map || values instanceof Undefined || (Array.isArray(values) && !isTuple(values));
}

function named(values: Value, key: string): Value {
  const value = asMap(values, "the values of a format with names").get(key);
  return value === undefined ? fail(`the format names \`${key}\`, which is not among its values`) : value;
}

function formatOne(value: Value, directive: Directive, rules: Rules, escaping: boolean): string {
  const { style, precision } = directive;
  if (style === "s" || style === "r" || style === "a") {
    const converted = convert(value, style, rules);
    const text = escaping ? escapeUnlessSafe(value, converted) : converted;
    return pad(precision === undefined ? text : sliceText(text, 0, precision), directive);
  }
  if (style === "c") return pad(oneCharacter(value), directive);
  const name = `the value for \`%${style}\``;
  if (style === "d" || style === "i" || style === "u")
    return formatInteger(typeof value === "number" ? value : truncated(asNumber(value, name)), directive);
  if (/[oxX]/.test(style)) return formatInteger(integerIn(value) ?? wrongKind(name, "an integer", value), directive);
  if (!/[efgEFG]/.test(style)) {
    fail("the format has a `%` that no known letter follows", { hint: "write `%%` for a percent sign" });
  }
  const float = toFloat(asNumber(value, name));
  return padNumber(float, "", formatFloat(float, style, precision, directive.flags.includes("#")), directive);
}

function oneCharacter(value: Value): string {
  const text = textIn(value) ?? characterAt(asInteger(value, "the value for `%c`"));
  return textLength(text) === 1 ? text : fail("`%c` takes one character");
}

function formatInteger(value: number | bigint, directive: Directive): string {
  const { flags, style, precision = 0 } = directive;
  const digits = align(integerDigits(value, style), ">", precision, "0");
  return padNumber(value, flags.includes("#") ? radixPrefix(style) : "", digits, directive);
}

function padNumber(value: number | bigint, prefix: string, digits: string, directive: Directive): string {
  const { flags, width } = directive;
  const lead = (isNegative(value) ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "") + prefix;
  const zeros = flags.includes("0") && !flags.includes("-");
  return zeros ? lead + align(digits, ">", width - lead.length, "0") : pad(lead + digits, directive);
}

function pad(text: string, { flags, width }: Directive): string {
  return width === 0 ? text : align(text, flags.includes("-") ? "<" : ">", width);
}

import { bare, describe, Float, numberOf, Spelled, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import type { Call } from "../callable.js";
import { checkTextLength, defined, textIn } from "./arguments.js";
import { toFloat } from "./exact.js";
import { formatFloat, isNegative } from "./float-format.js";
import { characterAt, integerDigits, radixPrefix } from "./format-parts.js";
import { align, sliceText } from "./strings.js";

const SPEC = /^(?:(.)?([<>=^]))?([-+ ])?(z)?(#)?(0)?(\d+)?([,_])?(?:\.(\d+))?([a-zA-Z%])?$/su;

type Spec = ReturnType<typeof readSpec>;

/** Python's `format(value, spec)`. */
export function formatValue(value: Value, written: string, call: Call): string {
  if (written === "") return call.text(value);
  const spec = readSpec(written);
  const text = textIn(value);
  const number = numberOf(defined(value));
  if (text !== undefined && (number === undefined || /^s?$/.test(spec.style))) return formatText(text, spec);
  if (number === undefined) return fail(`${describe(value)} takes no format after \`:\``);
  if (value instanceof Spelled && /^(?:.?[<>^])?(?:[1-9]\d*)?$/su.test(written)) {
    return align(value.text, spec.side ?? ">", spec.width, spec.fill);
  }
  const asFloat = bare(value) instanceof Float || /[efgEFG%]/.test(spec.style);
  return asFloat ? formatFraction(toFloat(number), spec) : formatInteger(number, spec);
}

function readSpec(written: string) {
  const [, fill, side, sign, plainZero, alternate, zeros, width = 0, separator, precision, style = ""] =
    SPEC.exec(written) ?? fail("the format after `:` is not one that Python knows");
  checkTextLength(Number(width));
  return {
    fill: fill ?? (zeros ? "0" : " "),
    side,
    sign,
    plainZero: plainZero !== undefined,
    alternate: alternate !== undefined,
    zeros: zeros !== undefined,
    width: Number(width),
    separator,
    precision: precision === undefined ? undefined : Number(precision),
    style,
  };
}

function unfit(kind: string): never {
  return fail(`the format after \`:\` does not suit ${kind}`);
}

function formatText(text: string, spec: Spec): string {
  const { sign, plainZero, alternate, separator, side = "<", style, precision } = spec;
  if (sign || plainZero || alternate || separator || side === "=" || !/^s?$/.test(style)) unfit("text");
  return align(sliceText(text, 0, precision), side, spec.width, spec.fill);
}

function formatInteger(value: number | bigint, spec: Spec): string {
  const { style, separator, alternate } = spec;
  const styles = separator === "," ? /^d?$/ : separator ? /^[bdoxX]?$/ : /^[bcdnoxX]?$/;
  if (!styles.test(style) || spec.precision !== undefined || spec.plainZero) unfit("an integer");
  if (style !== "c")
    return layOut(value < 0, alternate ? radixPrefix(style) : "", integerDigits(value, style), "", spec);
  return spec.sign || alternate ? unfit("a character") : layOut(false, "", "", characterAt(Number(value)), spec);
}

function formatFraction(value: number, spec: Spec): string {
  const { style, precision, alternate } = spec;
  if (!/^[efgnEFG%]?$/.test(style) || (style === "n" && spec.separator)) unfit("a float");
  const text =
    style === "%"
      ? `${formatFloat(value * 100, "f", precision, alternate)}%`
      : formatFloat(value, style.replace("n", "g"), precision, alternate);
  const negative = isNegative(value) && !(spec.plainZero && Number.parseFloat(text) === 0);
  const wholeEnd = text.search(/\D|$/);
  return layOut(negative, "", text.slice(0, wholeEnd), text.slice(wholeEnd), spec);
}

function layOut(negative: boolean, prefix: string, whole: string, rest: string, spec: Spec): string {
  const { fill, width, sign = "-", side = spec.zeros ? "=" : ">" } = spec;
  const lead = (negative ? "-" : sign.replace("-", "")) + prefix;
  const zeroWidth = side === "=" && fill === "0" ? width - lead.length - rest.length : 0;
  const body = grouped(whole, zeroWidth, spec) + rest;
  return side === "=" ? lead + align(body, ">", width - lead.length, fill) : align(lead + body, side, width, fill);
}

/** Digits in groups. Zeros that fill them out to `width` are grouped too. */
function grouped(digits: string, width: number, { separator, style }: Spec): string {
  if (separator === undefined || digits === "") return digits;
  const size = radixPrefix(style) ? 4 : 3;
  const padded = digits.padStart(width - Math.floor((width - 1) / (size + 1)), "0");
  const groups: string[] = [];
  for (let end = padded.length; end > 0; end -= size) groups.push(padded.slice(Math.max(end - size, 0), end));
  return groups.reverse().join(separator);
}

import { bare, Float, integer, numberOf, placeholdersIn, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { asChoice, asInteger, asNumber, defined, isGiven, isOn, type Maybe, textIn, wrongKind } from "./arguments.js";
import { scaledDigits, toFloat } from "./exact.js";
import { formatFloat, isNegative } from "./float-format.js";
import { truncated } from "./format-parts.js";
import { divide, multiply, negate, positive, power } from "./operators.js";
import { readFloat, readInteger } from "./read-number.js";

const SIZE_PREFIXES = "KMGTPEZY";
/** Rounding a float to more places than this changes nothing. */
const MOST_PLACES = 400;

export const NUMBER_FILTERS: Record<string, Native> = {
  abs: native(["x"], (_call, value: Value) => (isNegative(asNumber(value, "the value")) ? negate : positive)(value)),

  int: native(["value", "default?", "base?"], (call, value: Value, fallback: Value = 0, base: Value = 10) => {
    const inner = defined(value);
    const number =
      typeof inner === "string" ? (readInteger(inner, asInteger(base, "`base`")) ?? readFloat(inner)) : numberOf(inner);
    const read = number === undefined || Number.isNaN(number) ? undefined : integer(truncated(number));
    return orFallback(call, value, read, fallback);
  }),

  float: native(["value", "default?"], (call, value: Value, fallback: Value = new Float(0)) => {
    const float = floatIn(value);
    return orFallback(call, value, float === undefined ? undefined : new Float(float), fallback);
  }),

  round: native(["value", "precision?", "method?"], round),

  filesizeformat: native(["value", "binary?"], (_call, value: Value, binary: Maybe) =>
    fileSize(floatIn(value) ?? wrongKind("the value", "a number", value), isOn(binary)),
  ),
};

/** A placeholder is no number, but whoever reviews it takes it for one. */
function orFallback(call: Call, value: Value, read: Maybe, fallback: Value): Value {
  call.noteDefault(read === undefined && placeholdersIn(textIn(value) ?? "").length === 0);
  return read ?? fallback;
}

function floatIn(value: Value): number | undefined {
  const inner = defined(value);
  const number = typeof inner === "string" ? readFloat(inner) : numberOf(inner);
  return number === undefined ? undefined : toFloat(number);
}

function round(call: Call, value: Value, precision: Value = 0, method: Value = "common"): Value {
  const number = asNumber(value, "the value");
  const way = asChoice(method, "`method`", ["common", "ceil", "floor"]);
  if (way !== "common") {
    const factor = power(10, precision);
    const scaled = asNumber(multiply(value, factor), "the value");
    return divide(integer(truncated(typeof scaled === "bigint" ? scaled : Math[way](scaled))), factor, call.rules);
  }
  if (!isGiven(precision)) return roundToInteger(Number.isFinite(number) ? number : truncated(number), 0);
  const places = Math.max(Math.min(asInteger(precision, "`precision`"), MOST_PLACES), -MOST_PLACES);
  if (!(bare(value) instanceof Float)) return roundToInteger(number, Math.min(places, 0));
  if (!Number.isFinite(number)) return bare(value);
  const rounded = Number(`${isNegative(number) ? "-" : ""}${scaledDigits(number, places)}e${-places}`);
  return Number.isFinite(rounded) ? new Float(rounded) : fail("the rounded number is too large for a float");
}

function roundToInteger(number: number | bigint, places: number): Value {
  const size = scaledDigits(number, places) * 10n ** BigInt(-places);
  return integer(number < 0 ? -size : size);
}

function fileSize(bytes: number, binary: boolean): string {
  const base = binary ? 1024n : 1000n;
  if (bytes === 1) return "1 Byte";
  if (bytes < base) return `${truncated(bytes)} Bytes`;
  let index = 0;
  let unit = base * base;
  for (; index < SIZE_PREFIXES.length - 1 && !(bytes < unit); index++) unit *= base;
  const prefix = SIZE_PREFIXES.charAt(index);
  const size = formatFloat((Number(base) * bytes) / Number(unit), "f", 1);
  return `${size} ${binary ? `${prefix}i` : prefix.replace("K", "k")}B`;
}

import { hexEscape, type Rules, repr, toText, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { magnitude } from "./exact.js";

/** What `%` and `str.format` have in common. */

const RADIX: Record<string, number> = { b: 2, o: 8, x: 16, X: 16 };
const LAST_CODE_POINT = 0x10ffff;

/** Python's `str`, `repr` or `ascii`, by its first letter. */
export function convert(value: Value, conversion: string, rules: Rules): string {
  if (conversion === "s") return toText(value, rules);
  const shown = repr(value, rules);
  return conversion === "r" ? shown : shown.replace(/\P{ASCII}/gu, hexEscape);
}

/** The size of an integer in the base that `style` names. */
export function integerDigits(value: number | bigint, style: string): string {
  const digits = (typeof value === "number" ? Math.abs(value) : magnitude(value)).toString(RADIX[style]);
  return style === "X" ? digits.toUpperCase() : digits;
}

/** `0x` and its kin, which the flag `#` asks for. */
export function radixPrefix(style: string): string {
  return style in RADIX ? `0${style}` : "";
}

export function characterAt(codePoint: number): string {
  if (codePoint < 0 || codePoint > LAST_CODE_POINT) fail("no character has this number");
  return String.fromCodePoint(codePoint);
}

/** The whole part of a number. */
export function truncated(value: number | bigint): bigint {
  if (typeof value === "bigint") return value;
  return Number.isFinite(value) ? BigInt(Math.trunc(value)) : fail("infinity and NaN cannot be made an integer");
}

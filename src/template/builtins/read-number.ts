import { integer } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { strip } from "./strings.js";

const PREFIX_BASES: Record<string, number> = { "0b": 2, "0o": 8, "0x": 16 };
const DIGITS = String.raw`\d+(?:_\d+)*`;
const FLOAT = new RegExp(String.raw`^[-+]?(?:${DIGITS}(?:\.(?:${DIGITS})?)?|\.${DIGITS})(?:e[-+]?${DIGITS})?$`);
/** Python's own limit. Longer text takes quadratic time. */
const MOST_DIGITS = 4300;

/** Python's `int(text, base)`, or `undefined` for text that is no integer. Base 0 goes by the prefix. */
export function readInteger(text: string, base: number): number | bigint | undefined {
  const [, sign, unsigned = ""] = /^([-+]?)(.*)$/s.exec(normalized(text)) as RegExpExecArray;
  const prefixBase = PREFIX_BASES[unsigned.slice(0, 2)];
  const radix = base === 0 ? (prefixBase ?? 10) : base;
  const digits = prefixBase === radix ? unsigned.replace(/^.._?/, "") : unsigned;
  if (radix < 2 || radix > 36 || !/^[0-9a-z]+(?:_[0-9a-z]+)*$/.test(digits)) return undefined;
  if (digits.length > MOST_DIGITS) fail(`this is over the limit of ${MOST_DIGITS} digits in an integer read from text`);
  let total = 0n;
  for (const digit of digits.replaceAll("_", "")) {
    const worth = Number.parseInt(digit, radix);
    if (Number.isNaN(worth)) return undefined;
    total = total * BigInt(radix) + BigInt(worth);
  }
  return integer(sign === "-" ? -total : total);
}

/** Python's `float(text)`, or `undefined` for text that is no number. */
export function readFloat(text: string): number | undefined {
  const written = normalized(text);
  if (FLOAT.test(written)) return Number(written.replaceAll("_", ""));
  if (/^[-+]?inf(?:inity)?$/.test(written)) return written.startsWith("-") ? -Infinity : Infinity;
  return /^[-+]?nan$/.test(written) ? Number.NaN : undefined;
}

function normalized(text: string): string {
  return strip(text)
    .toLowerCase()
    .replace(/(?!\d)\p{Nd}/gu, asciiDigit);
}

/** Unicode keeps each script's digits in a run from zero to nine. */
function asciiDigit(digit: string): string {
  const code = digit.codePointAt(0) as number;
  let zero = code;
  while (/\p{Nd}/u.test(String.fromCodePoint(zero - 1))) zero--;
  return String((code - zero) % 10);
}

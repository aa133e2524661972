import { floatText } from "../float.js";
import { Float, integer, Literal, type Value } from "../value.js";

const DATE =
  /^(\d{4})-(\d\d)-(\d\d)(?:[Tt ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d+)?(?:[Zz]|[-+][0-2]\d:[0-5]\d)?)?$/;

/** Whether a text is a date, with or without its time, as TOML writes one. */
export function isTomlDate(text: string): boolean {
  const [year, month = 0, day] = DATE.exec(text)?.slice(1).map(Number) ?? [];
  return year !== undefined && new Date(Date.UTC(2000 + (year % 400), month - 1, day)).getUTCMonth() === month - 1;
}

/** A valid TOML value that has no quotes. Integers are exact, numbers keep their spelling, and dates are text. */
export function readTomlLiteral(text: string): Value {
  if (text === "true" || text === "false") return text === "true";
  if (/^\d+[-:]/.test(text)) return new Literal(text, text);
  const digits = text.replaceAll("_", "");
  const isInteger = /^(?:0[xob]|[-+]?\d+$)/.test(digits);
  const value = isInteger ? integer(BigInt(digits)) : new Float(Number(digits.replace("inf", "Infinity")));
  const usual = value instanceof Float ? floatText(value.value) : String(value);
  // No other format reads `1_000` or `0b1` as a number, so a template must not print them so.
  return text === usual || /_|^0b|inf|nan/.test(text) ? value : new Literal(value, text);
}

import { floatText } from "../../data/index.js";
import { scaledDigits } from "./exact.js";
import { repeat } from "./strings.js";

/** No float has a digit other than zero this far after the point. */
const MOST_PLACES = 1100;
const DEFAULT_PRECISION = 6;

export function isNegative(value: number | bigint): boolean {
  return value < 0 || Object.is(value, -0);
}

/**
 * The size of a float in C's style `e`, `f` or `g`, or in Python's own if `style` is empty. A capital style gives
 * capitals. `alternate` keeps the point, and the zeros that `g` would drop.
 */
export function formatFloat(value: number, style: string, precision: number | undefined, alternate = false): string {
  const lower = style.toLowerCase();
  if (style !== lower) return formatFloat(value, lower, precision, alternate).toUpperCase();
  const size = Math.abs(value);
  const text = Number.isFinite(size) ? finite(size, style, precision, alternate) : floatText(size);
  return alternate ? text.replace(/^\d+(?=e|$)/, "$&.") : text;
}

function finite(size: number, style: string, precision: number | undefined, keepZeros: boolean): string {
  if (style === "" && precision === undefined) return floatText(size);
  const places = precision ?? DEFAULT_PRECISION;
  if (style === "f") return fixed(size, places);
  if (style === "e") return scientific(size, places);
  const digits = Math.max(places, 1);
  const exponent = exponentOf(size, digits - 1);
  const plain = exponent >= -4 && exponent < (style === "" ? digits - 1 : digits);
  const full = plain ? fixed(size, digits - 1 - exponent) : scientific(size, digits - 1);
  const text = keepZeros ? full : full.replace(/\.(\d*[1-9])?0*(?=e|$)/, (_all, kept) => (kept ? `.${kept}` : ""));
  return style === "" && /^\d+$/.test(text) ? `${text}.0` : text;
}

function digitsOf(size: number, places: number): string {
  return scaledDigits(size, Math.min(places, MOST_PLACES)) + repeat("0", places - MOST_PLACES);
}

function withPoint(digits: string, places: number): string {
  const padded = digits.padStart(places + 1, "0");
  return places === 0 ? padded : `${padded.slice(0, -places)}.${padded.slice(-places)}`;
}

function fixed(size: number, places: number): string {
  return withPoint(digitsOf(size, places), places);
}

function scientific(size: number, places: number): string {
  const exponent = exponentOf(size, places);
  const power = String(Math.abs(exponent)).padStart(2, "0");
  return `${withPoint(digitsOf(size, places - exponent), places)}e${exponent < 0 ? "-" : "+"}${power}`;
}

/** The power of ten of the first digit, once the number is rounded to `places` more digits. */
function exponentOf(size: number, places: number): number {
  const exponent = Number(size.toExponential(100).split("e")[1]);
  return digitsOf(size, places - exponent).length > places + 1 ? exponent + 1 : exponent;
}

import { fail } from "../../diagnostics/index.js";

/** Arithmetic on the exact values of floats, where JavaScript's own rounds differently from Python's. */

export type Ratio = readonly [numerator: bigint, denominator: bigint];

export function magnitude(value: bigint): bigint {
  return value < 0n ? -value : value;
}

export function bitLength(value: bigint): number {
  const hex = magnitude(value).toString(16);
  return hex.length * 4 + 28 - Math.clz32(Number.parseInt(hex.charAt(0), 16));
}

export function toFloat(value: number | bigint): number {
  const float = Number(value);
  return typeof value === "number" || Number.isFinite(float) ? float : fail("this integer is too large for a float");
}

/** A finite number as a fraction. */
function ratioOf(value: number | bigint): Ratio {
  if (typeof value === "bigint") return [value, 1n];
  let whole = value;
  let doublings = 0n;
  for (; !Number.isInteger(whole); doublings++) whole *= 2;
  return [BigInt(whole), 1n << doublings];
}

/** The nearest integer to a fraction that is not negative. A half goes to the even one. */
function nearest([top, bottom]: Ratio): bigint {
  const whole = top / bottom;
  const twiceRest = (top % bottom) * 2n;
  return twiceRest > bottom || (twiceRest === bottom && whole % 2n === 1n) ? whole + 1n : whole;
}

function scale([top, bottom]: Ratio, base: bigint, exponent: number): Ratio {
  const factor = base ** BigInt(Math.abs(exponent));
  return exponent < 0 ? [top, bottom * factor] : [top * factor, bottom];
}

/** The size of `value` times ten to the `places`, rounded half to even. */
export function scaledDigits(value: number | bigint, places: number): bigint {
  const [top, bottom] = ratioOf(value);
  return nearest(scale([magnitude(top), bottom], 10n, places));
}

const PRECISION = 53;
const LEAST_EXPONENT = -1074;

/** The float nearest to a fraction. */
export function nearestFloat([top, bottom]: Ratio): number {
  const size: Ratio = [magnitude(top), magnitude(bottom)];
  const guess = bitLength(top) - bitLength(bottom) - PRECISION;
  const [over, under] = scale(size, 2n, -guess);
  const exponent = Math.max(bitLength(over / under) > PRECISION ? guess + 1 : guess, LEAST_EXPONENT);
  const float = Number(nearest(scale(size, 2n, -exponent))) * 2 ** exponent;
  return top < 0n !== bottom < 0n ? -float : float;
}

const POINT = 256n;
const ONE = 1n << POINT;
const MOST_EXACT_EXPONENT = 1100;

/** `base ** exponent`, correctly rounded. JavaScript's is not: its `10 ** -5` is not `1e-5`. */
export function floatPower(base: number, exponent: number): number {
  if (base === 1 || (base === -1 && Math.abs(exponent) === Infinity)) return 1;
  const rough = base ** exponent;
  if (rough === 0 || !Number.isFinite(rough) || !Number.isFinite(base)) return rough;
  const size = ratioOf(Math.abs(base));
  const exact = Number.isInteger(exponent) && Math.abs(exponent) <= MOST_EXACT_EXPONENT;
  return Math.sign(rough) * nearestFloat(exact ? wholePower(size, exponent) : anyPower(size, ratioOf(exponent)));
}

function wholePower([top, bottom]: Ratio, exponent: number): Ratio {
  const times = BigInt(Math.abs(exponent));
  return exponent < 0 ? [bottom ** times, top ** times] : [top ** times, bottom ** times];
}

/** The logarithm of a number above zero, correctly rounded. It is the natural one unless a base is given. */
export function floatLog(value: number, base?: number): number {
  if (!Number.isFinite(value) || value === 1) return Math.log(value);
  return nearestFloat([anyLogarithm(ratioOf(value)), base === undefined ? ONE : anyLogarithm(ratioOf(base))]);
}

function anyLogarithm(ratio: Ratio): bigint {
  const twos = bitLength(ratio[0]) - bitLength(ratio[1]);
  return logarithm(scale(ratio, 2n, -twos)) + BigInt(twos) * logarithm([2n, 1n]);
}

/** As `exp(exponent * ln(base))`, in fixed point. */
function anyPower(base: Ratio, [top, bottom]: Ratio): Ratio {
  const ln2 = logarithm([2n, 1n]);
  const product = (anyLogarithm(base) * top) / bottom;
  const rest = product % ln2;
  let sum = 0n;
  for (let term = ONE, index = 1n; term !== 0n; term = (term * rest) / ONE / index++) sum += term;
  return scale([sum, ONE], 2n, Number(product / ln2));
}

/** Of a fraction between a half and two, by the series for `2 * atanh`. */
function logarithm([top, bottom]: Ratio): bigint {
  const step = ((top - bottom) * ONE) / (top + bottom);
  let sum = 0n;
  for (let term = step, odd = 1n; term !== 0n; term = (term * step * step) / ONE / ONE, odd += 2n) sum += term / odd;
  return 2n * sum;
}

import { bare, describe, Float, integer, isTuple, numberOf, type Rules, tuple, type Value } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { Markup } from "../special-values.js";
import { checkListLength, checkTextLength, defined, integerIn, textIn, wrongKind } from "./arguments.js";
import { bitLength, floatPower, nearestFloat, toFloat } from "./exact.js";
import { isNegative } from "./float-format.js";
import { asSafeAs, escapesOthers, escapeUnlessSafe } from "./markup.js";
import { percentFormat } from "./percent-format.js";
import { repeat } from "./strings.js";

/** How one operator works on two integers, and on two numbers of which one is a float. */
interface Arithmetic {
  readonly symbol: string;
  integers(a: bigint, b: bigint): bigint | Float;
  floats(a: number, b: number): number;
}

const MOST_BITS = 1_000_000;

const ADD: Arithmetic = { symbol: "+", integers: (a, b) => a + b, floats: (a, b) => a + b };
const SUBTRACT: Arithmetic = { symbol: "-", integers: (a, b) => a - b, floats: (a, b) => a - b };
const MULTIPLY: Arithmetic = { symbol: "*", integers: integerProduct, floats: (a, b) => a * b };
const DIVIDE: Arithmetic = {
  symbol: "/",
  integers: (a, b) => new Float(nearestFloat([a, divisor(b)])),
  floats: (a, b) => a / divisor(b),
};
const FLOOR_DIVIDE: Arithmetic = {
  symbol: "//",
  integers: (a, b) => (a - integerRest(a, b)) / b,
  floats: floatQuotient,
};
const MODULO: Arithmetic = { symbol: "%", integers: integerRest, floats: floatRest };
const POWER: Arithmetic = { symbol: "**", integers: integerPower, floats: checkedPower };

export function add(left: Value, right: Value, rules: Rules): Value {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left + right)) return left + right;
  const a = bare(left);
  const b = bare(right);
  if (typeof a === "string" || typeof b === "string") return addTexts(left, right, rules);
  if (!Array.isArray(a) || !Array.isArray(b)) return calculate(ADD, left, right);
  if (isTuple(a) !== isTuple(b)) {
    fail("`+` cannot join a list and a tuple", { hint: "add `| list` to the tuple" });
  }
  checkListLength(a.length + b.length);
  return sameKindAs(a, a.concat(b));
}

export function subtract(left: Value, right: Value, _rules?: Rules): Value {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left - right)) return left - right;
  return calculate(SUBTRACT, left, right);
}

export function multiply(left: Value, right: Value, _rules?: Rules): Value {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right)) {
    return left * right + 0;
  }
  return repeated(left, right) ?? repeated(right, left) ?? calculate(MULTIPLY, left, right);
}

export function divide(left: Value, right: Value, _rules?: Rules): Value {
  if (typeof left === "number" && typeof right === "number") return new Float(left / divisor(right));
  return calculate(DIVIDE, left, right);
}

export function floorDivide(left: Value, right: Value, _rules?: Rules): Value {
  if (typeof left === "number" && typeof right === "number" && left >= 0 && right > 0) {
    return (left - (left % right)) / right;
  }
  return calculate(FLOOR_DIVIDE, left, right);
}

export function modulo(left: Value, right: Value, rules: Rules): Value {
  if (typeof left === "number" && typeof right === "number" && left >= 0 && right > 0) return left % right;
  const format = bare(left);
  return typeof format === "string" ? percentFormat(left, format, right, rules) : calculate(MODULO, left, right);
}

export function power(left: Value, right: Value, _rules?: Rules): Value {
  return calculate(POWER, left, right);
}

export function negate(value: Value): Value {
  const number = operandOf("-", value);
  return number instanceof Float ? new Float(-number.value) : typeof number === "number" ? 0 - number : -number;
}

export function positive(value: Value): Value {
  return operandOf("+", value);
}

/** `items` as a tuple if `model` is one. */
export function sameKindAs(model: Value[], items: Value[]): Value[] {
  return isTuple(model) ? tuple(items) : items;
}

function operandOf(symbol: string, value: Value): number | bigint | Float {
  const inner = bare(value);
  if (inner instanceof Float) return inner;
  return integerIn(inner) ?? wrongKind(`the value after \`${symbol}\``, "a number", value);
}

function calculate({ symbol, integers, floats }: Arithmetic, left: Value, right: Value): Value {
  const a = defined(left);
  const b = defined(right);
  const x = numberOf(a);
  const y = numberOf(b);
  if (x === undefined || y === undefined) {
    const mixed = (typeof a === "string" || typeof b === "string") && (x ?? y) !== undefined;
    const hint = mixed ? "join text with `~`, or make it a number with `| int` or `| float`" : undefined;
    fail(`\`${symbol}\` cannot be used on ${describe(a)} and ${describe(b)}`, { hint });
  }
  if (a instanceof Float || b instanceof Float) return new Float(floats(toFloat(x), toFloat(y)));
  const result = integers(BigInt(x), BigInt(y));
  return result instanceof Float ? result : integer(result);
}

function addTexts(left: Value, right: Value, rules: Rules): Value {
  const a = textIn(left);
  const b = textIn(right);
  if (a === undefined || b === undefined) return calculate(ADD, left, right);
  checkTextLength(a.length + b.length);
  if (escapesOthers(left, rules) || escapesOthers(right, rules)) {
    return new Markup(escapeUnlessSafe(left, a) + escapeUnlessSafe(right, b));
  }
  return right instanceof Markup ? asSafeAs(left, a + b) : a + b;
}

function repeated(value: Value, count: Value): Value | undefined {
  const inner = bare(value);
  const times = Math.max(Number(integerIn(count)), 0);
  if (Number.isNaN(times)) return undefined;
  if (typeof inner === "string") return asSafeAs(value, repeat(inner, times));
  if (!Array.isArray(inner)) return undefined;
  const length = inner.length && inner.length * times;
  checkListLength(length);
  const items = new Array<Value>(length);
  for (let index = 0; index < length; index++) items[index] = inner[index % inner.length] as Value;
  return sameKindAs(inner, items);
}

function divisor<Kind extends number | bigint>(value: Kind): Kind {
  return value === 0 || value === 0n ? fail("division by zero") : value;
}

function checkBits(bits: number): void {
  if (bits > MOST_BITS) fail("this is over the limit of a million bits in one integer");
}

function integerProduct(a: bigint, b: bigint): bigint {
  checkBits(bitLength(a) + bitLength(b));
  return a * b;
}

function integerPower(a: bigint, b: bigint): bigint | Float {
  if (b < 0n) return new Float(checkedPower(toFloat(a), toFloat(b)));
  if (bitLength(a) <= 1) return a ** (b > 2n ? 2n + (b % 2n) : b);
  checkBits((bitLength(a) - 1) * Number(b));
  return a ** b;
}

function checkedPower(a: number, b: number): number {
  const result = floatPower(b < 0 && Number.isFinite(b) ? divisor(a) : a, b);
  if (Number.isFinite(result) || !Number.isFinite(a) || !Number.isFinite(b)) return result;
  return fail(Number.isNaN(result) ? "this power is a complex number" : "this power is too large for a float");
}

/** As in Python, the rest has the sign of the divisor. */
function integerRest(a: bigint, b: bigint): bigint {
  return ((a % divisor(b)) + b) % b;
}

function floatRest(a: number, b: number): number {
  const rest = a % divisor(b);
  if (rest === 0) return b < 0 ? -0 : 0;
  return rest < 0 === b < 0 ? rest : rest + b;
}

function floatQuotient(a: number, b: number): number {
  const rest = a % divisor(b);
  const quotient = (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
  if (quotient === 0) return isNegative(a / b) ? -0 : 0;
  const whole = Math.floor(quotient);
  return quotient - whole > 0.5 ? whole + 1 : whole;
}

import { Float, integer, type Value } from "../src/data/index.js";
import { fail } from "../src/diagnostics/index.js";
import { floatLog, floatPower, scaledDigits, toFloat } from "../src/template/builtins/exact.js";
import { formatFloat } from "../src/template/builtins/float-format.js";
import { asNumber, asText, isGiven, isOn, type Maybe, type Native, native } from "../src/template/index.js";

/** Each is 1024 times the one before. */
const UNITS = "BKMGTPEZY";

export const MATH_FILTERS: Record<string, Native> = {
  log: native(["x", "base?"], (_call, x: Value, written: Maybe) => {
    const [value, base] = [asFloat(x), written === undefined ? Math.E : asFloat(written)];
    if (value <= 0 || base <= 0 || base === 1) fail("`log` needs a number above 0, and a base above 0 that is not 1");
    return new Float(base === 10 ? floatLog(value, 10) : floatLog(value) / floatLog(base));
  }),

  pow: native(["x", "y"], (_call, x: Value, y: Value) => real(floatPower(asFloat(x), asFloat(y)))),

  root: native(["x", "base?"], (_call, x: Value, written: Value = 2) => {
    const base = asFloat(written);
    if (base === 0) fail("`base` cannot be zero");
    return real(base === 2 ? Math.sqrt(asFloat(x)) : floatPower(asFloat(x), 1 / base));
  }),

  human_readable: native(["size", "isbits?", "unit?"], (_call, value: Value, bits: Maybe, unit: Maybe) => {
    const size = asFloat(value);
    const named = isGiven(unit) ? asText(unit, "`unit`").toUpperCase() : undefined;
    const fits = (letter: string, step: number): boolean =>
      named === undefined ? size >= 1024 ** step : letter === named;
    const step = Math.max([...UNITS].findLastIndex(fits), 0);
    const word = isOn(bits) ? "bits" : "Bytes";
    const digits = formatFloat(Math.abs(size) / 1024 ** step, "f", 2);
    return `${size < 0 ? "-" : ""}${digits} ${step === 0 ? word : UNITS.charAt(step) + word.charAt(0)}`;
  }),

  human_to_bytes: native(["size", "default_unit?", "isbits?"], (call, value: Value, usual: Maybe, bits: Maybe) => {
    const [, digits = "", written] = /^\s*(\d*\.?\d*)\s*([a-z]+)?/i.exec(call.text(value)) ?? [];
    if (!/\d/.test(digits)) fail("a size starts with a number, as `1.5 GB` does");
    const unit = written ?? (isGiven(usual) ? asText(usual, "`default_unit`") : "B");
    const step = unit === "" ? -1 : UNITS.indexOf(unit.charAt(0).toUpperCase());
    const [letter, word] = isOn(bits) ? ["b", "bit"] : ["B", "byte"];
    if (step < 0 || (unit.length > 1 && unit[1] !== letter && !unit.toLowerCase().includes(word))) {
      fail(`this is not a unit of ${word}s`, { hint: `write one such as \`K\`, \`M${letter}\` or \`G${letter}\`` });
    }
    return integer(scaledDigits(Number(digits) * 1024 ** step, 0));
  }),
};

function asFloat(value: Value): number {
  return toFloat(asNumber(value, "the value"));
}

function real(value: number): Float {
  return Number.isFinite(value) ? new Float(value) : fail("the result is not a finite, real number");
}

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { printOrNull } from "../filters/render.js";

const ORACLE = fileURLToPath(new URL("expression-oracle.py", import.meta.url));
const SEED = Number(process.env.SEED ?? 1);
const SCALE = Number(process.env.SCALE ?? 1);

/** One of some pieces of source text, written with spaces between them. */
export const oneOf = (words) => fc.constantFrom(...words.split(" "));

/** A template literal whose gaps are arbitraries, or lists to choose from. */
export function source(texts, ...gaps) {
  const parts = gaps.map((gap) => (Array.isArray(gap) ? fc.constantFrom(...gap) : gap));
  return fc.tuple(...parts).map((chosen) => String.raw(texts, ...chosen));
}

export const several = (item, maxLength, between = "") =>
  fc.array(item, { maxLength, size: "max" }).map((items) => items.join(between));

/** A string literal made of up to `most` of these pieces. */
export const textOf = (pieces, most = 8) =>
  several(fc.constantFrom(...pieces), most).map((text) => JSON.stringify(text));
export const listOf = (item, most = 5) => source`[${several(item, most, ", ")}]`;
export const mapOf = (key, item, most = 4) => source`{ ${several(source`${key}: ${item}`, most, ", ")} }`;
export const between = (min, max) => fc.integer({ min, max }).map((number) => `(${number})`);

export const FLOAT = fc
  .oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -99999, max: 99999 }).map((number) => number / 1000),
    fc.integer({ min: -80, max: 80 }).map((number) => number / 8),
  )
  .map((number) => `(${number.toExponential()})`);

export function nested(scalar, key, depth) {
  if (depth === 0) return scalar;
  const inner = nested(scalar, key, depth - 1);
  return fc.oneof(scalar, listOf(inner, 4), mapOf(key, inner));
}

/**
 * Makes a test of each group of generated expressions: agc with `--compat` must print what Python prints, and fail
 * where it fails. `mayRefuse` is the share of a group that agc may refuse all the same. Python runs once for all.
 */
export function compareWithPython(groups, { args = [], runs = 150, mayRefuse = {} } = {}) {
  const samples = Object.entries(groups).map(([name, group]) => [
    name,
    fc.sample(group, { seed: SEED, numRuns: runs * SCALE }),
  ]);
  const wanted = new Map();
  beforeAll(() => {
    const all = [...new Set(samples.flatMap(([, expressions]) => expressions))];
    const output = execFileSync("/usr/bin/python3", [ORACLE, ...args], {
      input: JSON.stringify(all),
      maxBuffer: 1 << 28,
    });
    for (const [index, text] of JSON.parse(output).entries()) wanted.set(all[index], text);
  });
  test.each(samples)("%s", (name, expressions) => {
    const results = expressions.map((expression) => ({
      expression,
      python: wanted.get(expression),
      agc: printOrNull(expression, { compat: true }),
    }));
    const different = results.filter(({ python, agc }) => python !== agc);
    const refused = different.filter(({ agc }) => agc === null);
    const shortest = (some) => some.sort((a, b) => a.expression.length - b.expression.length).slice(0, 4);
    expect(shortest(different.filter(({ agc }) => agc !== null))).toEqual([]);
    expect(refused.length > (mayRefuse[name] ?? 0) * results.length ? shortest(refused) : []).toEqual([]);
    expect(results.filter(({ python }) => python !== null).length).toBeGreaterThan(results.length / 5);
  });
}

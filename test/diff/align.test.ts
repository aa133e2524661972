import fc from "fast-check";
import { expect, test } from "vitest";
import { align } from "../../src/diff/align.js";
import { countLines } from "../../src/diff/lines.js";

/** The edits' size, once it is sure that they turn `before` into `after`. */
function checkedSize(before, after) {
  const edits = align(before, after);
  const parts = edits.flatMap((edit, index) => [
    before.slice(edits[index - 1]?.before.end ?? 0, edit.before.start),
    after.slice(edit.after.start, edit.after.end),
  ]);
  expect([...parts, before.slice(edits.at(-1)?.before.end ?? 0)].flat().join("\n")).toBe(after.join("\n"));
  return countLines(edits);
}

const many = (line) => Array.from({ length: 50_000 }, (_, index) => `${line(index)}`);
const noise = (seed, kinds) => fc.sample(fc.noBias(fc.nat(kinds - 1)), { seed, numRuns: 50_000 }).map(String);

test("a short diff is as short as can be", () => {
  const common = (a, b) =>
    a
      .reduce(
        (above, x) => b.reduce((row, y, j) => row.concat(x === y ? above[j] + 1 : Math.max(row[j], above[j + 1])), [0]),
        Array(b.length + 1).fill(0),
      )
      .at(-1);
  const sequence = fc.array(fc.constantFrom(..."abcde"), { maxLength: 12 });
  const isShortest = (a, b) => checkedSize(a, b).removed === a.length - common(a, b);
  fc.assert(fc.property(sequence, sequence, isShortest), { seed: 1, numRuns: 500 });
});

test("large unrelated files get a correct diff", () => {
  expect(
    checkedSize(
      many((n) => `a${n}`),
      many((n) => `b${n}`),
    ),
  ).toEqual({ added: 50_000, removed: 50_000 });
  expect(
    checkedSize(
      many((n) => n),
      many((n) => -n + 49_999),
    ).added,
  ).toBe(49_999);
  for (const kinds of [2, 30, 50_000]) expect(checkedSize(noise(1, kinds), noise(2, kinds)).added).toBeGreaterThan(0);
});

test.each([
  ["new lines", (n) => n, (n) => (n % 10 === 0 ? `new ${n}` : n), 5000],
  ["swapped lines", (n) => n, (n) => (n % 10 < 2 ? n ^ 1 : n), 5000],
  ["lines that all repeat", (n) => n % 7, (n) => (n % 20 === 0 ? (n + 3) % 7 : n % 7), 2500],
])("many scattered changes of %s still get a fine diff", (_name, before, after, size) => {
  expect(checkedSize(many(before), many(after))).toEqual({ added: size, removed: size });
});

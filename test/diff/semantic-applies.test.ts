import fc from "fast-check";
import { expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { asData } from "../../src/diff/comparison.js";
import { formatDiff } from "../../src/diff/formats/diff.js";
import { comparison } from "./support.js";

/** Applies what `--semantic --format json` printed, knowing nothing of the new data. */
function apply(old, changes) {
  const own = changes.find(({ steps, kind }) => steps.length === 0 && kind !== "reordered");
  if (own) {
    expect(old).toEqual(own.before && parse(own.before));
    return own.after && parse(own.after);
  }
  const below = (step) =>
    changes.filter(({ steps }) => steps[0] === step).map((change) => ({ ...change, steps: change.steps.slice(1) }));
  if (Array.isArray(old)) return applyToList(old, changes, below);
  if (changes.length === 0) return old;
  const keys = new Set([...Object.keys(old), ...changes.map(({ steps }) => steps[0])]);
  return Object.fromEntries(
    [...keys].map((key) => [key, apply(old[key], below(key))]).filter(([, v]) => v !== undefined),
  );
}

function applyToList(old, changes, below) {
  const isNamed = (item, step) => {
    const [, key, value] = /^\[(\w+)=(.*)\]$/.exec(step) ?? [];
    return key !== undefined && item?.[key] === parse(value);
  };
  const ofKind = (wanted) => changes.filter(({ steps, kind }) => steps.length === 1 && kind === wanted);
  const isRemoved = (index) =>
    ofKind("removed").some(({ steps: [step] }) => step === `[${index}]` || isNamed(old[index], step));
  const order = changes.find(({ steps }) => steps.length === 0)?.order ?? [];
  const moved = [...order];
  const items = [...old.keys()]
    .filter((index) => !isRemoved(index))
    .map((index) => ({ kept: true, value: old[order.includes(index) ? moved.shift() : index] }));
  for (const { steps, index, after } of ofKind("added")) {
    items.splice(index ?? /^\[(\d+)\]$/.exec(steps[0])?.[1] ?? items.length, 0, { value: parse(after) });
  }
  const steps = [...new Set(changes.flatMap(({ steps }) => steps.slice(0, 1)))];
  return items.map(({ kept, value }, index) => {
    const inner = steps.filter((step) => step === `[${index}]` || isNamed(value, step)).flatMap(below);
    return kept
      ? apply(
          value,
          inner.filter(({ steps, kind }) => steps.length > 0 || kind !== "removed"),
        )
      : value;
  });
}

const scalar = fc.constantFrom(1, 2, "1", 1.5, "a", "b", "", true, "true", null, "a\nb\nc\nd\n", "a\nb\nx\nd");
const { data } = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 3 },
    scalar,
    fc.array(tie("data"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("name", "id", "v", "w"), tie("data"), { noNullPrototype: true }),
    fc.array(fc.record({ name: fc.constantFrom(..."abcde"), v: scalar }, { noNullPrototype: true }), { maxLength: 5 }),
  ),
}));

/** A copy in which, here and there, a value is replaced, and items are dropped, added or moved. */
function vary(value, dice, spare) {
  const roll = dice.next().value;
  if (roll === 0) return spare.next().value;
  if (value === null || typeof value !== "object") return value;
  const entries = Object.entries(value)
    .filter(() => dice.next().value > 0)
    .map(([key, item]) => [key, vary(item, dice, spare)]);
  if (!Array.isArray(value)) return Object.fromEntries(entries);
  const items = entries.map(([, item]) => item);
  if (roll < 4) items.splice(dice.next().value % 3, 0, roll === 1 ? spare.next().value : { name: `new${roll}` });
  return dice.next().value < 3 ? items.reverse() : items;
}

test("applying the changes to the old data gives the new", () => {
  const kinds = new Set();
  const holds = (list, dice, spare) => {
    const [before, after] = [{ k: list }, { k: vary(list, dice, spare) }];
    const compared = asData(comparison({ "a.yaml": stringify(before) }, { "a.yaml": stringify(after) }));
    const values = JSON.parse(formatDiff([compared], { format: "json" }))[0].files[0]?.values ?? [];
    for (const { kind } of values) kinds.add(kind);
    const changes = values.map((change) => ({ ...change, steps: change.path.match(/\[[^\]]*\]|\w+/g) }));
    expect(apply(before, changes)).toEqual(after);
  };
  const dice = fc.infiniteStream(fc.noBias(fc.nat(9)));
  fc.assert(fc.property(fc.array(data, { maxLength: 6 }), dice, fc.infiniteStream(data), holds), {
    seed: Number(process.env.SEED ?? 5),
    numRuns: Number(process.env.RUNS ?? 300),
  });
  expect([...kinds].sort()).toEqual(["added", "changed", "removed", "reordered"]);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { Source } from "../../src/diagnostics/index.js";
import { AgcError, openProject, render } from "../../src/index.js";
import { MARK, placedText, readAll, withText } from "../support/places.js";
import { sandbox } from "../support/sandbox.js";

const numRuns = Number(process.env.RUNS ?? 4000);
const seed = Number(process.env.SEED ?? 1);

test("any text at any kind of place reads back whole, or gets a warning or an error", async () => {
  const project = await openProject({ root: sandbox().root });
  const print = async ({ ending, template }, x) => {
    try {
      const { files, warnings } = await render(project, new Source(`a.${ending}.tpl`, template), { variables: { x } });
      return { output: [ending, Buffer.from([...files.values()][0].bytes).toString()], warnings };
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
    }
  };
  const cases = [];
  for (const { place, text } of fc.sample(fc.noBias(placedText), { seed, numRuns })) {
    const result = await print(place, text);
    if (result) cases.push({ ...place, text, ...result, marked: (await print(place, MARK)).output });
  }
  const [got, wanted] = [readAll(cases.map(({ output }) => output)), readAll(cases.map(({ marked }) => marked))];
  const verdicts = cases.map(({ template, text, warnings }, index) => ({
    label: JSON.stringify([template, text, warnings[0]?.message]),
    whole: JSON.stringify(got[index]) === JSON.stringify(withText(wanted[index], text)),
    warned: warnings.length > 0,
  }));
  expect(verdicts.filter(({ whole, warned }) => !whole && !warned).map(({ label }) => label)).toEqual([]);
  // Other readers differ from these in a few spellings, such as `y` and `1e3`.
  const needless = verdicts.filter(({ whole, warned }) => whole && warned);
  expect(needless.length).toBeLessThan(numRuns / 100);
  expect(verdicts.filter(({ whole }) => whole).length).toBeGreaterThan(numRuns / 4);
}, 300_000);

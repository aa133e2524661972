import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { AgcError, allConfs, compile, openProject, secrets, write } from "../../src/index.js";
import { ageKey } from "../secrets/fixtures.js";
import { MARK, PLACES, readAll, trickyText, withText } from "../support/places.js";
import { sandbox } from "../support/sandbox.js";

const numRuns = Number(process.env.RUNS ?? 300);
const seed = Number(process.env.SEED ?? 1);

/** `block` is YAML, with the secret in it, that a values file has put together. */
const BLOCK = "block: |-\n  b: {{ module.x }}\n  c: 1\n";
const SECRET_PLACES = [
  ...PLACES,
  ...[
    "a: |-\n  {{ x | indent(2) }}\n  post\nb: 1\n",
    "a:\n  {{ block | indent(2) }}\n",
    "a: |-\n  {{ block | indent(2) }}\n",
    "a:{{ ('b: ' ~ x) | nindent(2) }}\n",
  ].map((template) => ({ ending: "yaml", template })),
];

test("any secret at any kind of place comes out of reveal whole, or stops it", async () => {
  const key = await ageKey();
  vi.stubEnv("AGC_AGE_KEY", key.identity);
  const reveal = async ({ ending, template }, text) => {
    const box = sandbox({
      "conf_uat.yaml": "name: uat\nnumber: 1\n",
      "m/module.yaml": `x: !secret ${await key.seal(text)}\n${BLOCK}`,
      [`m/a.${ending}.tpl`]: template,
    });
    const project = await openProject({ root: box.root });
    await write(project, await compile(project, allConfs(project)));
    try {
      await secrets.reveal(await openProject({ root: box.root }), "uat");
      return [ending, box.read(`_revealed/uat/1/m/a.${ending}`)];
    } catch (error) {
      if (!(error instanceof AgcError)) throw error;
      expect(box.has("_revealed")).toBe(false);
    }
  };
  const marked = new Map();
  for (const place of SECRET_PLACES) marked.set(place, await reveal(place, MARK));
  const samples = fc.noBias(fc.record({ place: fc.constantFrom(...SECRET_PLACES), text: trickyText }));
  const revealed = [];
  for (const { place, text } of fc.sample(samples, { seed, numRuns })) {
    const output = await reveal(place, text);
    if (output) revealed.push({ place, text, output });
  }
  const got = readAll(revealed.map(({ output }) => output));
  const wanted = readAll(revealed.map(({ place }) => marked.get(place)));
  const cut = revealed.filter(({ text }, at) => JSON.stringify(got[at]) !== JSON.stringify(withText(wanted[at], text)));
  expect(cut.map(({ place, text }) => JSON.stringify([place.template, text]))).toEqual([]);
  expect(revealed.length).toBeGreaterThan(numRuns / 4);
}, 600_000);

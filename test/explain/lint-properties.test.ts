import { rmSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { lint } from "../../src/explain/lint/lint.js";
import { allConfs, compile, openProject } from "../../src/index.js";
import { project } from "../support/sandbox.js";
import { fix } from "./lint-support.js";

const SETTINGS = { seed: Number(process.env.SEED ?? 12), numRuns: Number(process.env.RUNS ?? 30) };
const KINDS = ["idle-override", "unused-file", "unused-value"];
const NAMES = ["a", "b", "c"];
const SUFFIXES = ["", "", "", "@prod", "@uat", "@prod-2", "@eu", "@prod+eu", "@!uat", "@uat,prod-2"];
const key = fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...SUFFIXES)).map((parts) => parts.join(""));
const keysTo = (value) =>
  fc.uniqueArray(fc.tuple(key, value), { selector: ([name]) => name, minLength: 1, maxLength: 5 });
const scalar = fc.constantFrom("1", "1", "1", "2", "!delete", "[1]");
const lines = (pairs, indent = "") => pairs.map(([name, value]) => `${indent}${name}: ${value}\n`).join("");

/** Scalars under `a`, `b` and `c`, and maps of such under `ma`, `mb` and `mc`. */
const values = (leaf, indent = "") =>
  fc.tuple(keysTo(leaf), keysTo(keysTo(leaf))).map(([scalars, maps]) => {
    const nested = maps.slice(0, 3).map(([name, pairs]) => `${indent}m${name}:\n${lines(pairs, `${indent}  `)}`);
    return lines(scalars, indent) + nested.join("");
  });

const USES = [
  (owner, name) => `{{ ${owner}${name} | default(0) }}`,
  (owner, name) => `{{ ${owner}m${name}.${name} | default(0) }}`,
  (owner, name) => `{{ ${owner}m${name} | default(0) | jsonify }}`,
  (owner, name) => `{{ ${owner}${name} is defined }}`,
  (owner, name) => `{{ ${owner}m${name} is defined }}`,
  (owner, name) => `{% for k in ${owner}m${name} | default({}) %}{{ k }}{% endfor %}`,
  (owner, name) => `{% if ${owner}m${name} is defined %}{% set x = ${owner}m${name} %}{{ x.get("a") }}{% endif %}`,
  (owner, name) => `{% if ${owner}m${name} is defined %}{{ "b" in ${owner}m${name} }}{% endif %}`,
  (owner, name) => `{% if env == "prod-2" %}{{ ${owner}${name} | default(0) }}{% endif %}`,
  (_, name) => `{% include "_partials/${name}" %}`,
];
const use = fc.tuple(fc.constantFrom(...USES), fc.constantFrom("", "", "project.", "conf."), fc.constantFrom(...NAMES));
const template = fc.array(use, { maxLength: 5 }).map((uses) => uses.map(([form, ...rest]) => form(...rest)).join("\n"));
const computed = fc.oneof(scalar, scalar, fc.constantFrom("{{ project.a | default(1) }}", "{{ conf.b | default(2) }}"));

const files = fc.record({
  "_base.yaml": values(scalar),
  "project.yaml": values(scalar),
  "m/module.yaml": values(computed),
  "m/sub/module.yaml": values(computed),
  "m/entries.yaml": fc
    .tuple(values(scalar, "  "), values(computed, "  "))
    .map(([all, one]) => `:T:\n${all}x:T:\n${one}y:T:\n`),
  "m/a.tpl": template,
  "m/sub/a.tpl": template,
  "m/_types/T.tpl": template,
});
const FIXED = {
  "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n_extends: _base.yaml\n",
  "conf_prod.yaml": "name: prod\nnumber: 1\n_extends: _base.yaml\n",
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
  ...Object.fromEntries(NAMES.map((name) => [`m/_partials/${name}`, `{{ ${name} | default(0) }}\n`])),
};

async function outputs(box, withRecords = false) {
  const opened = await openProject({ root: box.root });
  const builds = await compile(opened, allConfs(opened));
  return builds.map(({ files: made }) =>
    [...made]
      .filter(([path]) => withRecords || path !== "m/module.yaml")
      .map(([path, { bytes }]) => `${path} ${bytes}`),
  );
}

/** A generated project, less the keys that it cannot be built with. */
async function buildable(generated) {
  const box = project({ ...FIXED, ...generated });
  for (;;) {
    const error = await outputs(box).then(
      () => undefined,
      (thrown) => thrown,
    );
    if (!error) return box;
    const { file, line } = error.diagnostics.find(({ severity }) => severity === "error").place;
    fc.pre(file.endsWith(".yaml"));
    box.write({ [file]: without(box.read(file), line) });
  }
}

/** A line goes with all that is indented under it. A map that is left empty stays a map. */
function without(text, line) {
  const all = text.split(/(?<=\n)/);
  const depth = (index) => all[index]?.search(/\S/) ?? -1;
  const own = depth(line - 1);
  let end = line;
  while (depth(end) > own) end++;
  if (depth(line - 2) < own && depth(end) < own && own > 0) all[line - 2] = all[line - 2].replace("\n", " {}\n");
  return all.toSpliced(line - 1, end - line + 1).join("");
}

test("deleting any one thing that lint names leaves every output the same, and so does --fix", async () => {
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(files, fc.nat(), async (generated, pick) => {
      const box = await buildable(generated);
      const [before, whole] = [await outputs(box), await outputs(box, true)];
      const found = await lint(await openProject({ root: box.root }));
      // A long run tries every finding, and the usual one a finding of each kind.
      const kinds = KINDS.map((kind) => found.filter(({ id }) => id === kind));
      const tried = process.env.RUNS ? found : kinds.flatMap((all) => all[pick % all.length] ?? []);
      for (const { id, place } of tried) {
        const text = box.read(place.file);
        if (place.line) box.write({ [place.file]: without(text, place.line) });
        else rmSync(box.path(place.file));
        expect(await outputs(box), `${id} ${place.file}:${place.line}`).toEqual(before);
        box.write({ [place.file]: text });
        seen.add(id);
      }
      await fix(box);
      expect(await outputs(box, true)).toEqual(whole);
    }),
    { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 3), endOnFailure: true },
  );
  expect([...seen].sort()).toEqual(KINDS);
});

test("a planted unused value is always named", async () => {
  const where = fc.constantFrom("_base.yaml", "project.yaml", "m/module.yaml", "m/sub/module.yaml", "m/entries.yaml");
  await fc.assert(
    fc.asyncProperty(files, where, fc.constantFrom(...SUFFIXES), async (generated, file, suffix) => {
      const box = await buildable(generated);
      const text = file === "m/entries.yaml" ? `${box.read(file)}z:T:\n  ` : box.read(file);
      box.write({ [file]: `${text}planted${suffix}: 1\n` });
      const found = await lint(await openProject({ root: box.root }));
      expect(found.map(({ place }) => `${place.file}:${place.line}`)).toContain(`${file}:${text.split("\n").length}`);
    }),
    { ...SETTINGS, numRuns: Math.ceil(SETTINGS.numRuns / 3), endOnFailure: true },
  );
});

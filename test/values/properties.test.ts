import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { AgcError, compile, data, findConf, openProject } from "../../src/index.js";
import { anyText } from "../support/arbitrary.js";
import { project } from "../support/sandbox.js";

const SEED = Number(process.env.SEED ?? 1);
const runs = (usual) => ({ seed: SEED, numRuns: Number(process.env.RUNS ?? usual) });
const from = (...choices) => fc.constantFrom(...choices);

async function outcome(box, work) {
  const opened = await openProject({ root: box.root });
  return work(opened, findConf(opened, "prod-2")).catch((error) => {
    if (!(error instanceof AgcError)) throw error;
    return error;
  });
}

const key = fc
  .tuple(from("a", "b", "c"), from("", "", "@prod", "@prod-2", "@uat", "@uat,prod"))
  .map((parts) => parts.join(""));
const { map } = fc.letrec((tie) => ({
  map: fc.uniqueArray(
    fc.oneof(
      { weight: 6, arbitrary: fc.record({ key, value: tie("value"), order: fc.nat() }) },
      {
        weight: 1,
        arbitrary: fc.record({
          key: from('"@prod"', '"@prod-2"'),
          value: fc.constant([{ key: "a", value: "7", order: 0 }]),
          order: fc.nat(),
        }),
      },
    ),
    { selector: (pair) => pair.key, maxLength: 4 },
  ),
  value: fc.oneof(
    { maxDepth: 3 },
    from("1", "2", "null", "[1]", "!append [2]", "!delete ", "!replace {a: 5}", "{{ conf.number }}"),
    tie("map"),
  ),
}));

function yamlOf(pairs, shuffled) {
  const ordered = shuffled ? pairs.toSorted((a, b) => a.order - b.order) : pairs;
  return `{ ${ordered.map((pair) => `${pair.key}: ${Array.isArray(pair.value) ? yamlOf(pair.value, shuffled) : pair.value}`).join(", ")} }`;
}

test("the order of keys in a file never changes the resolved values", async () => {
  const box = project();
  let resolvedCount = 0;
  const valuesOf = async (text) => {
    box.write({ "project.yaml": text });
    const result = await outcome(box, (opened, conf) => data.resolvePath(opened, conf, "project"));
    return result instanceof AgcError ? "an error" : data.toPlain(result);
  };
  const property = fc.asyncProperty(map, async (pairs) => {
    const values = await valuesOf(yamlOf(pairs, false));
    resolvedCount += Number(values !== "an error");
    expect(await valuesOf(yamlOf(pairs, true))).toEqual(values);
  });
  await fc.assert(property, runs(400));
  expect(resolvedCount).toBeGreaterThan(200);
});

test("any text passes through a values file and yamlify unchanged", async () => {
  const box = project({
    "project.yaml":
      'whole: {{ conf.text }}\nquoted: "{{ conf.text }}"\nblock: |-\n  {{ conf.text }}\npasted: {{ [conf.text] | yamlify }}\n',
    "m/module.yaml": "again: {{ project.whole }}\njson: {{ project.quoted | jsonify }}\n",
    "m/out.yaml.tpl": "{{ [project.block, project.pasted[0], again, json] | yamlify }}",
  });
  const property = fc.asyncProperty(anyText, async (text) => {
    box.write({ "conf_prod-2.json": JSON.stringify({ name: "prod-2", number: 1, text }) });
    const [build] = await outcome(box, (opened, conf) => compile(opened, [conf]));
    expect(parse(Buffer.from(build.files.get("m/out.yaml").bytes).toString())).toEqual([text, text, text, text]);
  });
  box.sh("rm conf_prod-2.yaml");
  await fc.assert(property, runs(300));
});

test.each([false, true])("environments compiled together give what each gives alone (compat: %s)", async (compat) => {
  const scalar = from("1", "x", "{{ conf.a }}", "p-{{ conf.b }}", "'{{ conf.a }}'", "{{ conf.l }}");
  const part = fc.oneof(
    fc.tuple(scalar, scalar).map(([x, y]) => `\n  x: ${x}\n  l:\n    - ${y}`),
    fc.tuple(scalar, scalar).map(([x, y]) => `\n  x: ${x}\n  x@e2: ${y}`),
    scalar.map((x) => `\n{% if conf.a == 1 %}\n  - ${x}{% else %}\n  - ${x}{% endif %}`),
  );
  const conf = fc.record({ a: from(1, 2, "no", "a b"), b: from("u", "v") });
  const box = project({ "m/a.tpl": "{% if one.l is defined %}{% do one.l.append(env.name) %}{% endif %}{{ module }}" });
  const property = fc.asyncProperty(
    part,
    part,
    fc.array(conf, { minLength: 5, maxLength: 5 }),
    async (one, two, confs) => {
      box.write({ "m/module.yaml": `one:${one}\ntwo:${two}\n` });
      for (const [n, values] of confs.entries())
        box.write({ [`conf_e${n}.json`]: JSON.stringify({ name: `e${n}`, number: 1, l: [1], ...values }) });
      const built = async (names) => {
        const opened = await openProject({ root: box.root, compat });
        const builds = await compile(
          opened,
          names.map((name) => findConf(opened, name)),
        );
        return builds.map(({ files }) => [...files.values()].map(({ bytes }) => Buffer.from(bytes).toString()));
      };
      const names = confs.map((_, n) => `e${n}`);
      expect(await built(names)).toEqual((await Promise.all(names.map((name) => built([name])))).flat());
    },
  );
  await fc.assert(property, runs(60));
});

const noise = (...pieces) => fc.string({ unit: from(...pieces), maxLength: 7 });

function expectPlaced(result) {
  for (const { place } of result instanceof AgcError ? result.diagnostics : []) expect(place?.file).toBeDefined();
}

test("any key in a values file or an entries file gives a result or a placed error", async () => {
  const box = project({ "m/_types/T.txt.tpl": "{{ entry.name }}" });
  const keys = noise(
    "@",
    "@@",
    ":",
    ",",
    "-",
    ".",
    "/",
    "..",
    " ",
    "prod",
    "2",
    "a",
    "T",
    "Default",
    "out",
    "values",
    "<<",
    "{{ 'x' }}",
  );
  const values = from(
    "1",
    "{}",
    "{a: 1}",
    "[a]",
    "!delete",
    "",
    "{':out': ../..}",
    "{':values': [x]}",
    "{':out': {a: b}}",
  );
  const property = fc.asyncProperty(
    from("project.yaml", "m/entries.yaml"),
    keys,
    values,
    fc.boolean(),
    async (file, text, value, quoted) => {
      box.write({
        "project.yaml": "",
        "m/entries.yaml": "",
        [file]: `${quoted ? JSON.stringify(text) : text}: ${value}\n`,
      });
      expectPlaced(await outcome(box, (opened, conf) => compile(opened, [conf])));
    },
  );
  await fc.assert(property, runs(400));
});

test("any path gives a result or an error of agc's own", async () => {
  const box = project({ "project.yaml": "a: [{b: 1}]\n" });
  const paths = noise(".", "[", "]", '"', "'", "\\", "=", "-", "0", "9", "a", "b", "__proto__").map(
    (text) => `project${text}`,
  );
  const property = fc.asyncProperty(paths, async (path) => {
    expect(await outcome(box, (opened, conf) => data.resolvePath(opened, conf, path))).toBeDefined();
    expect(
      await outcome(box, (opened, conf) => compile(opened, [conf], { overlays: { set: [{ text: `${path}=1` }] } })),
    ).toBeDefined();
  });
  await fc.assert(property, runs(300));
});

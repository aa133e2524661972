import { expect, test } from "vitest";
import { ageKey } from "../secrets/fixtures.js";
import { project } from "../support/sandbox.js";
import { diagnose, KUBERNETES, POD } from "./support.js";

const at = ({ file, line }) => `${file}:${line}`;
const TEMPLATE = "m/a.yaml.tpl";
const DATA = `{#---\ndata: true\n---#}\n${POD}`;

test.each([
  ["a value", "x: 1\nn: two", "spec: {replicas: {{ n }} }", "m/module.yaml:2"],
  ["an override", "n: 1\nn@uat: two", "spec: {replicas: {{ n | jsonify }} }", "m/module.yaml:2"],
  ["a value that is passed on", "n: {{ project.n }}", "spec: {replicas: {{ n }} }", "project.yaml:1"],
  ["a value in longer text", "\nn: 1", "spec: {limits: {a: {{ n }}GB}}", "m/module.yaml:2"],
  ["two values", "a: 1\nb: x", "spec: {replicas: {{ a }}{{ b }} }", `${TEMPLATE}:4`],
  ["the template's text", "n: 1", "spec: {image: a{{ n }}, replicas: two}", `${TEMPLATE}:4`],
  ["a key of the template", "n: 1", "spec:\n  replicaz: {{ n }}", `${TEMPLATE}:5`],
  ["a scalar in a map", "s:\n  image: a\n  replicas: two", "spec: {{ s | jsonify }}", "m/module.yaml:3"],
  ["a key in a map", "s:\n  image: a\n  replicaz: 1", "spec:\n  {{ s | yamlify }}", "m/module.yaml:3"],
  ["an item", "e:\n- name: a\n- name: b\n  value: 1", "spec:\n  env: {{ e | jsonify }}", "m/module.yaml:4"],
  [
    "a turn of a loop",
    "e:\n  A: a\n  B: 1",
    "spec:\n  env:{% for k, v in e.items() %}\n  - {name: {{ k }}, value: {{ v }} }{% endfor %}",
    "m/module.yaml:3",
  ],
  [
    "a key in a loop",
    "s:\n  image: a\n  replicaz: 1",
    "spec:{% for k, v in s.items() %}\n  {{ k }}: {{ v }}{% endfor %}",
    "m/module.yaml:3",
  ],
  ["a partial", "", "{% include '_partials/spec' %}", "m/_partials/spec:2"],
  ["a macro", "", "{% macro m() %}\nspec: {replicas: two}{% endmacro %}\n{{ m() }}", `${TEMPLATE}:5`],
  [
    "a macro's argument",
    "\nn: two",
    "{% macro m(x) %}spec: {replicas: {{ x }} }{% endmacro %}{{ m(n) }}",
    "m/module.yaml:2",
  ],
])("a failure from %s", async (_, values, template, place) => {
  const files = { "project.yaml": "n: two", "m/module.yaml": values, "m/_partials/spec": "spec:\n  replicas: two\n" };
  const all = await diagnose({ ...KUBERNETES, ...files, [TEMPLATE]: `${POD}${template}\n` });
  expect(all.filter(({ severity }) => severity === "error").map((one) => at(one.place))).toEqual([place]);
});

test.each([
  ["spec:\n  replicas: {{ n }}", "m/module.yaml:2"],
  ["spec: {{ s }}", "m/module.yaml:5"],
  ["spec:\n  replicas: 1\n  replicas@uat: two", `${TEMPLATE}:9`],
  ["spec:\n  image: a\n  replicaz: {{ s.image }}", `${TEMPLATE}:9`],
])("a failure in a data template: %j", async (body, place) => {
  const values = "\nn: two\ns:\n  image: a\n  replicas: two\n";
  const all = await diagnose({ ...KUBERNETES, "m/module.yaml": values, [TEMPLATE]: DATA + body });
  expect(all.map((one) => at(one.place))).toEqual([place]);
});

test("a failure in a base is placed there", async () => {
  const base = { "m/_partials/base.yaml": `${POD}spec:\n  replicas: two\n` };
  const all = await diagnose({
    ...KUBERNETES,
    ...base,
    [TEMPLATE]: "{#---\nbase: _partials/base.yaml\n---#}\nspec: {image: a}",
  });
  expect(all.map((one) => at(one.place))).toEqual(["m/_partials/base.yaml:5"]);
});

test("an entry's failure is on its own line", async () => {
  const [only, ...more] = await diagnose({
    ...KUBERNETES,
    "m/entries.yaml": ":Pod: {n: 1}\na:Pod:\nb:Pod:\n  n: two\n",
    "m/_types/Pod.yaml.tpl": `${POD}spec: {replicas: {{ n }} }\n`,
  });
  expect([at(only.place), ...only.notes.map((note) => `${note.message} ${at(note.place)}`), ...more]).toEqual([
    "m/entries.yaml:4",
    "printed at m/_types/Pod.yaml.tpl:4",
    "made for m/entries.yaml:3",
    "in the output at m/Pod/b.yaml:4",
  ]);
});

const WRONG = {
  ...KUBERNETES,
  "m/module.yaml": "n: 1\nn@prod: two\n",
  [TEMPLATE]: `${POD}{% if env == "prod-2" %}\n\n{% endif %}spec: {replicas: {{ n }} }\n`,
};

test("the same failure in many environments is reported once, annotated on its line, and nothing is written", () => {
  const box = project(WRONG, { GITHUB_ACTIONS: "true", AGC_CONF: "" });
  const err = box.fails("build", "--all");
  expect(err.match(/^\S+ error:/gm)).toEqual(["m/module.yaml:2:1: error:"]);
  expect(err).toContain("in prod, prod-2");
  expect(err.match(/^::.*?::/gm)).toEqual(["::error file=m/module.yaml,line=2,col=1,title=agc::"]);
  expect(box.has("_builds")).toBe(false);
});

test("a rebuild that skips modules checks them all the same", () => {
  const box = project({ ...KUBERNETES, [TEMPLATE]: `${POD}spec: {replicas: 1}\n`, "n/a.tpl": "" });
  box.ok("build");
  box.write({ "_schemas/v2.json": KUBERNETES["_schemas/v2.json"].replace("replicas", "count") });
  expect(box.fails("build")).toContain(`${TEMPLATE}:4:8: error: Pod has no field`);
});

test("reveal shows no secret in a failure, and gives none to a program", async () => {
  const key = await ageKey();
  const box = project(
    {
      ...KUBERNETES,
      ".agcrc.yaml": `validate:
  kubernetes: [_schemas]
  rules: [_rules.yaml]
  programs: [{files: "*.yaml", run: [sh, -c, 'cat "$@" >> "$HOME/seen"', "-"]}]`,
      "_rules.yaml": `- {files: "*", assert: "'hunter' not in text", message: "has {{ text }}", level: warning}`,
      "m/module.yaml": `pw: !secret ${await key.seal("hunter2")}\n`,
      [TEMPLATE]: `${POD}spec: {image: {{ pw }} }\n`,
    },
    { AGC_AGE_KEY: key.identity },
  );
  box.ok("build");
  const passed = box.agc("reveal");
  expect(passed).toMatchObject({ code: 0, err: expect.stringContaining("warning") });
  box.write({ [TEMPLATE]: `${POD}spec: {policy: {{ pw }} }\n` });
  box.ok("build");
  const failed = box.fails("reveal");
  expect(failed).toContain("m/module.yaml:1");
  expect(passed.err + failed + box.read("../seen")).not.toContain("hunter2");
});

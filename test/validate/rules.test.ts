import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { said } from "./support.js";

const FILES = {
  ".agcrc.yaml": "validate: {rules: [_rules/a.yaml]}",
  "m/module.yaml": "n: 1\nenv: {A: b}\nleast: 2\n",
  "m/a.yaml.tpl": "kind: Service\n---\nkind: Deployment\nspec:\n  paused: true\n  replicas: {{ n }}\n",
  "m/b.txt": "hello",
};
const rule = (fields) => JSON.stringify([{ files: "*.yaml", message: "no", ...fields }]);
const check = (fields, more = {}) => said({ ...FILES, "_rules/a.yaml": rule(fields), ...more });
const when = 'doc.kind == "Deployment"';

test.each([
  [
    { when, assert: "doc.spec.replicas >= least", message: "{{ doc.spec.replicas }} in {{ path }}" },
    "m/module.yaml:1: 1 in m/a.yaml",
  ],
  [{ when, assert: "doc.spec.replicas > 0 and not doc.spec.paused" }, "m/a.yaml.tpl:5: no"],
  [{ when, assert: "false", level: "warning" }, "m/a.yaml.tpl:3: warning no"],
  [{ when: "doc.spec.paused", assert: "false" }, "m/a.yaml.tpl:3: no"],
  [{ when: "doc.spec.replicas > 0", assert: "false" }, "m/a.yaml.tpl:3: no"],
  [{ when: "not doc.spec.paused", assert: "false" }, "m/a.yaml.tpl:1: no"],
  [{ when: 'doc.a.b == 1 or doc.kind == "Service"', assert: "false" }, "m/a.yaml.tpl:1: no"],
  [{ when: 'env.base == "uat"', assert: "least > 2" }, "m/module.yaml:3: no"],
  [{ assert: 'module.env.A == "c"' }, "m/module.yaml:2: no"],
  [{ files: ["b.txt"], assert: "'hello' not in text" }, "m/b.txt:1: no"],
  [{ files: ["b.txt"], assert: "'bye' in text" }, "m/b.txt: no"],
  [{ files: "*.txt", assert: "doc is mapping" }, "m/b.txt:1: no"],
  [{ assert: "text is not search('paus.d')" }, "m/a.yaml.tpl:5: no"],
  [{ assert: "'replicas: 1' not in text" }, "m/module.yaml:1: no"],
  [{ when: 'doc.a > 1 or doc.a.startswith("x") or doc.kind == "Service"', assert: "false" }, "m/a.yaml.tpl:1: no"],
  [{ when: 'doc.a + 1 > 2 or doc.kind == "Service"', assert: "false" }, "m/a.yaml.tpl:1: no"],
  [{ when: 'doc.kind == "Service" and (doc.a | int > 2 or not doc.b * 2)', assert: "false" }, "m/a.yaml.tpl:1: no"],
  [{ when, assert: "docs | selectattr('kind', 'eq', 'Ingress') | list" }, "m/a.yaml.tpl:3: no"],
])("%j fails", async (fields, failure) => {
  expect(await check(fields)).toEqual([failure]);
});

test.each([
  { when, assert: "docs | map(attribute='kind') | list == ['Service', 'Deployment']" },
  { assert: "docs | selectattr('spec.replicas', 'gt', 0) | map(attribute='kind') | list == ['Deployment']" },
  { assert: "docs | rejectattr('spec.paused') | map(attribute='kind') | list == ['Service']" },
  { assert: "1 in docs | map(attribute='spec.replicas')" },
  { files: "*", assert: "doc.kind is defined" },
  { when: "(doc.a + 1 > 2 or doc.kind == ' or true or ') and true", assert: "false" },
  { when: "doc.nothing.at.all", assert: "false" },
  { when, assert: "not doc.spec.hostNetwork | default(false)" },
])("%j holds", async (fields) => {
  expect(await check(fields)).toEqual([]);
});

test.each(["agc", "jinja2", "ansible"])(
  "a key that an assert lacks fails the rule in the dialect %s",
  async (dialect) => {
    const fields = { when, assert: "doc.spec.nope != 1", message: "is {{ doc.spec.nope }}!" };
    const [failure] = await check(fields, { ".agcrc.yaml": `${FILES[".agcrc.yaml"]}\ndialect: ${dialect}` });
    expect(failure).toContain("m/a.yaml.tpl:4: is ! (if it may be missing");
  },
);

test("a rule that looks for a word can be held against a file that is no text", async () => {
  const picture = { "m/a.jpg": Buffer.from([0xff, 0xd8, 0xff, 0]) };
  expect(await check({ files: "*", assert: "'TODO' not in text" }, picture)).toEqual([]);
});

test("a rule sees the values of an output's entry", async () => {
  const entries = { "e/entries.yaml": "a:T: {n: 1}\nb:T: {n: 2}\n", "e/_types/T.txt.tpl": "{{ n }}" };
  const fields = { files: "e/**/*.txt", assert: "n < 2", message: "{{ entry.name }}" };
  expect(await check(fields, entries)).toEqual(["e/entries.yaml:2: b"]);
});

test.each([
  ["- {files: a, asert: b, message: c}", "_rules/a.yaml:1: unknown key of a rule `[0].asert` (did you mean `assert`?)"],
  ["files: a", "_rules/a.yaml:1: this must be a list"],
  ["- {files: a, assert: b, message: c, level: info}", "must be one of error, warning"],
  ["- files: '*.yaml'\n  message: m\n  assert: doc.kind ==\n", "_rules/a.yaml:3: "],
  ["- files: '*.yaml'\n  message: m\n  assert: true\n  when: doc.kind | lowr\n", "_rules/a.yaml:4: "],
  ["- files: nothing\n  message: m\n  assert: doc.kind ==\n", "_rules/a.yaml:3: "],
  ["- files: '*.yaml'\n  assert: true\n  message: a {{ b\n", "_rules/a.yaml:3: "],
])("a broken rule is an error: %j", async (text, failure) => {
  expect((await said({ ...FILES, "_rules/a.yaml": text }))[0]).toContain(failure);
});

test("a rule reads the names of a module that a rebuild has skipped", () => {
  const box = project({ ...FILES, "_rules/a.yaml": rule({ assert: "least == 2" }) });
  box.ok("build");
  box.ok("build");
  box.write({ "_rules/a.yaml": rule({ assert: "least == 3" }) });
  expect(box.fails("build")).toContain("m/module.yaml:3:1: error: no");
});

test.each([
  ['dco.kind == "Service"', "`dco`, which no module has (did you mean `doc`?)"],
  ['doc.kind == "Job" or laest > 1', "`laest`, which no module has (did you mean `least`?)"],
  ["laest is defined", "`laest`, which no module has (did you mean `least`?)"],
  ["hardened", "`hardened`, which no module has (if it may be missing, give it a `| default(…)`)"],
])("`when: %s` warns once of its unknown name", async (when, warning) => {
  expect(await check({ when, assert: "doc.kind" })).toEqual([`_rules/a.yaml:1: warning \`when\` reads ${warning}`]);
});

test.each([
  ["a key", "doc.knd or env.nothing or module.nothing", {}],
  ["a name with a default", "hardened | default(false) or hardened is defined", {}],
  ["a name of another module", "hardened", { "o/module.yaml": "hardened: false", "o/a.txt": "" }],
  ["a name of another environment", "hardened", { "m/module.yaml": "n: 1\nhardened@prod: true" }],
  ["a name of an entry", "hardened or entry", { "e/entries.yaml": "a:T: {hardened: 1}", "e/_types/T.txt.tpl": "" }],
  ["a global", "range(2) | list | length > 2", {}],
])("`when` may lack %s", async (_, when, more) => {
  expect(await check({ when, assert: "false" }, more)).toEqual([]);
});

test("the document of a `.env` file is its variables", async () => {
  const fields = { files: "*.env", when: "doc.DEBUG", assert: "doc.DEBUG == 'off'" };
  expect(await check(fields, { "m/a.env.tpl": "A=1\nDEBUG=on\n" })).toEqual(["m/a.env.tpl:2: no"]);
});

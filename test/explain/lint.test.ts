import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { findings, fix } from "./lint-support.js";

const VALUES = "m/module.yaml";
const LABELLED = {
  "conf_prod.yaml": "name: prod\nnumber: 1\n_labels: [eu]\n",
  "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n",
};

/** The findings must be just the lines that end in `# unused` or `# idle`. */
async function expectMarked(files, options) {
  const ids = { unused: "unused-value", idle: "idle-override" };
  const marked = Object.entries(files).flatMap(([file, text]) =>
    text.split("\n").flatMap((line, index) => {
      const id = ids[/(?:#|\/\/) (unused|idle)\r?$/.exec(line)?.[1]];
      return id ? `${id} ${file}:${index + 1}` : [];
    }),
  );
  expect((await findings(project(files), options)).sort()).toEqual(marked.sort());
}

describe("unused values", () => {
  test.each([
    ["a: 1\nb: 2 # unused", "{{ a }}"],
    ["a: 1\nb: {{ module.a }} # unused", ""],
    ["db:\n  host: a\n  port: 1 # unused", "{{ db.host }}"],
    ["db: # unused\n  host: a\n  port: 1", ""],
    ["db:\n  host: a\n  port: 1 # unused", "{% set d = db %}{% macro m(x) %}{{ x.host }}{% endmacro %}{{ m(d) }}"],
    ["db:\n  host: a\n  port: 1 # unused", "{{ db.get('host') }} {{ db.none | default(1) }}"],
    ["db:\n  host: a\n  port: 1", "{{ db | yamlify }}"],
    ["db:\n  host: a\n  port: 1", "{{ db | length > 0 }}"],
    ["db:\n  host: a\n  port: 1", "{% for key in db %}{% endfor %}"],
    ["db:\n  host: a\n  port: 1", "{{ [db] | length }}"],
    ["all:\n  a:\n    x: 1\n    y: 2 # unused", "{% for key, one in all.items() %}{{ one.x }}{% endfor %}"],
    ["list:\n- {a: 1, b: 2}", "{{ list[0].a }}"],
    ["size:\n  uat: 1\n  prod: 2\n  qa: 3 # unused", "{{ size[env.base] }}"],
    ["a: 1", "{% if env == 'prod-2' %}{{ a }}{% endif %}"],
    ["a: 1\na@prod: 2 # unused", "{% if env == 'uat' %}{{ a }}{% endif %}"],
    ["a: 0\na@uat: 1\na@prod: 2", "{{ a }}"],
    ["a: 1 # unused\na@prod: 2 # unused", ""],
    ["db: {a: 1}\ndb@prod: # unused\n  b: 2", "{{ db.a }}"],
    ["a: {{ 1 if env == 'uat' else nothing }}\na@prod: 1", ""],
    ["a: 1", "{{ a is defined }}"],
    ["a: 1", "{{ 'a' in module }}"],
    ["a: 1", "{#---\nwhen: a == 1\n---#}\n"],
    ["a: x", "{#---\noutputs: [{{ a }}]\n---#}\n"],
    ["a: 1\nb: 2 # unused", "{#---\ndata: true\n---#}\nx: {{ a }}\ny: 1"],
    ["_ignores: [x]\n_executable: [y]", ""],
    ["x: &x 1\ny: *x", "{{ y }}"],
    ["x: &x\n  a: 1\n  b: 2 # unused\ny:\n  <<: *x", "{{ y.a }}"],
    ["x: &x {a: 1}\ny: *x\nz: *x # unused", "{{ y.a }}"],
    ["{% for n in [1, 2] %}\nk{{ n }}: 1\nj{{ n }}: 1 # unused\n{% endfor %}", "{{ k2 }}"],
    ["a: 1 # agc: keep\nb: # agc: keep\n  c: 1\nd:\n  e: 1 # agc: keep\n  f: 1 # unused", ""],
    ["a: 1 # unused\nb:\n  c: 1 # unused\n  # agc: keep\n  d: 1\n  e: 1\nf: 1 # unused", ""],
  ])("%j with %j", (values, template) =>
    expectMarked({ [VALUES]: values, "m/a.yaml.tpl": template.replace(/^(?!\{#)/, "# ") }),
  );

  test.each([
    ["a file's name", { [VALUES]: "a: x", "m/{{ a }}.txt": "" }],
    ["a statement", { "project.yaml": "a: true\nb: 1 # unused", [VALUES]: "{% if project.a %}{% endif %}" }],
    ["another module", { [VALUES]: "a: 1\nb: 2 # unused", "z/a.tpl": "{{ modules.m.a }}" }],
    ["all modules", { [VALUES]: "a: 1", "z/a.tpl": "{{ modules | length }}" }],
    [
      "_script",
      {
        "project.yaml": "a: 1",
        "_script/module.yaml": "b: 1\nc: 1 # unused",
        "_script/a.tpl": "{{ b }}{{ project.a }}",
        [VALUES]: "",
      },
    ],
    [
      "a sub-folder",
      { [VALUES]: "a: 1\nb: 1", "m/s/module.yaml": "a: 2\nc: 1 # unused", "m/s/a.tpl": "{{ a }}{{ b }}" },
    ],
    [
      "an include",
      {
        [VALUES]: "db:\n  {% include '_partials/db' %}\n",
        "m/_partials/db": "a: 1\nb: 2 # unused\n",
        "m/a.tpl": "{{ db.a }}",
      },
    ],
    ["a file that is copied too", { [VALUES]: "{% include 'db.yaml' %}", "m/db.yaml": "a: 1\n" }],
    [
      "a file that is read as text too",
      { [VALUES]: "{% include '_partials/a' %}", "m/_partials/a": "a: 1\n", "m/a.tpl": "{% include '_partials/a' %}" },
    ],
    ["JSON", { "m/module.jsonc": '{\n"a": 1,\n"b": 2, // unused\n"c": 3 // agc: keep\n}', "m/a.tpl": "{{ a }}" }],
    [
      "a branch that a process variable decides",
      {
        [VALUES]: "a:\n  b: 1\nc:\n  d: 1\n  e: 1 # unused\nf: 1 # unused",
        "m/a.tpl": "{{ c.d }}{% if getenv('UNSET', '') %}{{ a | yamlify }}{% include '_partials/p' %}{% endif %}",
        "m/_partials/p": "",
      },
    ],
    ["a schema", { [VALUES]: "a: 1\nb: 1 # unused", "m/module.schema.json": '{"required": ["a"]}' }],
    [
      "a schema's other means",
      {
        [VALUES]: "a: 1\nb: 1 # unused",
        "m/module.schema.json": '{"$ref": "../_a.json"}',
        "_a.json": '{"required": ["a"]}',
      },
    ],
    [
      "a rule",
      {
        ".agcrc.yaml": "validate: {rules: [_rules.yaml]}",
        "_rules.yaml": "- {files: a, when: a, assert: b, message: '{{ c }}'}",
        [VALUES]: "a: 1\nb: 1\nc: 1\nd: 1 # unused",
        "m/a": "",
      },
    ],
    [
      "confs",
      {
        "conf_base.yaml": "name: base\nnumber: 1\n_skip: true\na: 1\nb: 1 # unused\n",
        "conf_old.yaml": "name: old\nnumber: 1\n_skip: true\nonly: 1\n",
        "conf_uat.yaml": "name: uat\nnumber: 1\nenv: uat\n_labels: [eu]\n_extends: conf_base.yaml\nc: 1 # unused\n",
        "m/a.tpl": "{{ conf.a | default(0) }}",
      },
    ],
    [
      "an environment that is skipped",
      {
        "conf_old.yaml": "name: old\nnumber: 1\n_skip: true\n",
        "conf_broken.yaml": "name: broken\nnumber: 1\n_skip: true\n",
        [VALUES]: "a: 1\nb: 1\nb@old: 2\nb@broken: 3",
        "m/a.tpl": "{{ b }}{{ a if env == 'old' else nothing if env == 'broken' else '' }}",
      },
    ],
    [
      "entries",
      {
        [VALUES]: "port: 1",
        "m/entries.yaml":
          ":Default:\n  owner: a\n  old: 1 # unused\n:T:\n  host: {{ entry.name }}\na:T:\n  :team: x\n  :values: v.yaml\n  port: 2\nb:T:\n  spare: 1 # unused\nc:T@prod:\n",
        "m/v.yaml": "owner: b\nmore: 1 # unused\n",
        "m/_types/T.tpl": "{{ port }} {{ entry.values.owner }} {{ host }}",
      },
    ],
    [
      "a list of entries",
      {
        "m/entries.yaml": "a:T: {x: 1}",
        "m/_types/T.tpl": "",
        "m/a.tpl": "{% for e in entries %}{{ e.values.x }}{% endfor %}",
      },
    ],
    [
      "compat",
      {
        ".agcrc.yaml": "compat: true",
        "project.yaml": "a: 1\nl: []\nb: 1 # unused",
        [VALUES]: "c: {{ project.a }}\nd: 1 # unused\nme@example: 1\ne: 1\ne@prod: 1 # idle",
        "m/a.tpl": "{{ project.l.append(c) }}{{ module['me@example'] }}{{ e }}",
      },
    ],
    [
      "the Ansible dialect",
      {
        ".agcrc.yaml": "dialect: ansible",
        [VALUES]: 'a: 1\nb: "{{ a }}"\nc: 1\nd: {x: "{{ e }}"}\ne: 1\nf: 1 # unused\n',
        "m/a.tpl": "{{ b }} {{ lookup('vars', 'c') }} {{ d | to_json }}",
      },
    ],
  ])("with %s", (_, files) => expectMarked(files));

  test("what --set and --values cover is not judged by them", () =>
    expectMarked(
      { [VALUES]: "a: 1\na@prod: 2", "m/a.tpl": "{{ a }}{{ b }}", "v.yaml": "m: {c: 1}" },
      { overlays: { set: [{ text: "m.a=5" }, { text: "m.b=5" }], values: ["v.yaml"] } },
    ));
});

describe("idle overrides", () => {
  test.each([
    "a: 1\na@prod: 1 # idle",
    "a: 1\na@prod: 2 # idle\na@prod,uat: 2",
    "a: 1\na@prod,uat: 2\na@prod: 2 # idle",
    "a: {x: 1}\na@prod: {x: 2} # idle\na@uat,prod: {x: 2}",
    "a: 1\na@prod: 2\na@uat: 2",
    "a: 1\na@prod: 2\na@prod-2: 2 # idle",
    "a: 1\na@prod: 2\na@prod-2: 1",
    "a: 1\na@prod,uat: 2\na@prod-2: 3",
    "a: 1\na@!uat: 2 # idle\na@prod: 3",
    "a: 1\na@prod+eu: 1 # idle",
    "a: 1\na@eu: 2\na@uat: 2 # idle",
    "a: 1\na@uat: 2 # idle\na@eu: 2",
    "a: 1\na@prod,uat: 2\na@prod: 2 # idle",
    "a@prod: 1\na@eu: 2\na@prod+eu: 2",
    "a@prod: 1\na@eu: 2\na@prod+eu: 1",
    "a: 1\na@gone: 2 # idle",
    "a: 1.0\na@prod: 1.00\nb: 1\nb@prod: '1'",
    "a: {{ 1 + 1 }}\na@prod: 2 # idle",
    "a: {{ getenv('NO_SUCH_VARIABLE', 'x') }}\na@prod: x",
    "a: {{ 1 if env == 'uat' else nothing }}\na@prod: 1",
    "a: {x: 1, y: 1}\na@prod:\n  x: 1 # idle\n  y: 2",
    "a: {x: 1, y: 1}\na@prod: # idle\n  x: 1\n  y: 1",
    "a: {x: 1, y: 1}\na@prod: !replace\n  x: 1",
    "a: {x: 1}\na@prod: !replace # idle\n  x: 1",
    "a: {x: 1}\na@prod: {} # idle\nb@prod: {}",
    "a: [1]\na@prod: !append [] # idle\nb: [1]\nb@prod: !append [2]\nb@prod-2: !append [3]",
    "a: [{name: x, n: 1}]\na@prod: !merge:name\n- name: x\n  n: 2",
    "a:\n- name: x\n  name@prod: x # idle",
    "a: 1\na@prod: !delete\nb@prod: !delete # idle",
    'a: 1\nb: 1\n"@prod":\n  a: 1 # idle\n  b: 2\n"@uat": # idle\n  a: 1',
    "x: &x {n: 2}\na: {n: 1}\na@prod: *x\nb: {n: 1}\nb@prod:\n  <<: *x",
    "a: 1\na@prod: &x 1\nb: *x",
    "a: 1\na@prod: 1 # agc: keep",
    "me@example.test: 1",
  ])("%j", (values) => expectMarked({ ...LABELLED, [VALUES]: values, "m/a.tpl": "{{ module | yamlify }}" }));

  test.each([
    [
      "environments that have no conf",
      { ".agcrc.yaml": "environments: [dr-1]", [VALUES]: "a: 1\na@dr: 2", "m/a.tpl": "{{ a }}" },
    ],
    ["a sub-folder", { [VALUES]: "a: 1", "m/s/module.yaml": "a@prod: 1 # idle\na@uat: 2", "m/s/a.tpl": "{{ a }}" }],
    [
      "a data template",
      { "m/a.yaml.tpl": "{#---\ndata: true\n---#}\na: 1\na@prod: 1 # idle\na@uat: 2\n---\n'@prod': {b: 1}\n" },
    ],
    [
      "entries",
      {
        [VALUES]: "b: 1",
        "m/entries.yaml":
          ":T: {a: 1}\nx:T:\n  a@prod: 1 # idle\n  b@prod: !delete\n  :team@prod: y\n  '@uat': {':out': o}\ny:T:\ny:T@prod: !delete\n",
        "m/_types/T.tpl": "{{ a }}{{ b | default(0) }}",
      },
    ],
  ])("with %s", (_, files) => expectMarked(files));

  test.each([
    [
      "a: 1   # one\r\na@prod: 1 # same\r\n\r\n# two\r\nb: {x: 1, x@uat: 1, x@prod: 1}\r\n",
      "a: 1   # one\r\n\r\n# two\r\nb: {x: 1}\r\n",
    ],
    ["a: 1\na@prod: 1\na@uat: 1", "a: 1"],
    ["a: {w@uat: !delete , x@uat: !delete , y@uat: !delete , z@uat: !delete }\n", "a: { }\n"],
    ["a:\n  x: 1\n  x@uat: 1\nb@uat: !delete\nc@uat: !delete\nd@uat: !delete", "a:\n  x: 1"],
    ["a:\n  x@prod: !delete\n  y@uat: !delete\nb: 1\n", "a: {}\nb: 1\n"],
    ["a: {x: 1}\n{% if true %}\na@prod:\n  x: 1\n{% endif %}\n", "a: {x: 1}\n{% if true %}\n{% endif %}\n"],
    ["\ufeffa: 1\na@prod: 1\n", "\ufeffa: 1\n"],
  ])("--fix makes %j into %j", async (before, after) => {
    const box = project({ [VALUES]: before, "m/a.tpl": "{{ module | yamlify }}" });
    await fix(box);
    expect(box.read(VALUES)).toBe(after);
    expect(await findings(box)).toEqual([]);
  });

  test("--fix keeps an override whose removal would change an output", async () => {
    const values = "a@prod: 1\nb: 1\na@prod-2: 2\n";
    const box = project({
      "conf_prod.yaml": "name: qa\nnumber: 1\n",
      [VALUES]: values,
      "m/a.tpl": "{{ module | jsonify }}",
    });
    expect((await fix(box)).removed).toEqual([]);
    expect(box.read(VALUES)).toBe(values);
  });
});

test("partials and types that nothing uses", async () => {
  const box = project({
    "m/a.tpl": "{% include '_partials/used' %}{% if env == 'prod' %}{{ read_file('_partials/text') }}{% endif %}",
    "m/entries.yaml": ":Defaults: {}\na:Used:\nb:Copied@prod:\n",
    ...Object.fromEntries(
      ["_partials/used", "_partials/text", "_partials/old", "_partials/README.md", "_partials/.gitkeep"]
        .concat("_types/Used.tpl", "_types/Copied/a", "_types/Defaults.tpl", "_types/Old.a.tpl", "_types/Old.b.tpl")
        .map((path) => [`m/${path}`, ""]),
    ),
    "m/_partials/kept": "{# agc: keep #}",
    "_partials/deep/old": "",
    "_types/Folder/a.tpl": "",
    "n/_partials/makes-it-a-module.tpl": "",
    "n/copied": "",
  });
  expect(await findings(box)).toEqual(
    ["_partials/deep/old", "_types/Folder", "m/_partials/old", "m/_types/Old.a.tpl"].map(
      (file) => `unused-file ${file}`,
    ),
  );
});

test("types in sub-folders are judged one by one, and one that an entry names for a later environment is needed", async () => {
  const types = ["k8s/Used.tpl", "k8s/Old.a.tpl", "k8s/Gone/a.tpl", "Later.tpl"];
  const box = project({
    ".agcrc.yaml": "environments: [qa]",
    "m/entries.yaml": "a:k8s/Used:\nb:Later@qa:\n",
    ...Object.fromEntries(types.map((path) => [`_types/${path}`, ""])),
  });
  expect(await findings(box)).toEqual(["unused-file _types/k8s/Gone", "unused-file _types/k8s/Old.a.tpl"]);
});

test("`# agc: keep` exempts a check from any of its lines, and from above", () => {
  const rule = (mark) => `- files: a\n  assert: true${mark}\n  message: x\n`;
  const keep = " # agc: keep";
  return expect(
    findings(
      project({
        ".agcrc.yaml": `validate:\n  rules: [_a.yaml]\n  programs:${keep}\n  - {files: a, run: [a]}\n  - {files: b, run: [b]}\n`,
        "_a.yaml": `${rule("")}${rule(keep)}${rule("")}${keep.trim()}\n${rule("")}${rule("")}`,
      }),
    ),
  ).resolves.toEqual(["unused-check _a.yaml:1", "unused-check _a.yaml:7"]);
});

test("checks that match no output", async () => {
  const box = project({
    ".agcrc.yaml": `validate:
  schemas:
    a.json: _s.json
    b.json: _s.json
    c.json: _s.json # agc: keep
  rules: [_rules.yaml]
  programs:
    - {files: a.json, run: [never-run]}
    - {files: [b, c], run: [never-run]}
`,
    "_s.json": "{}",
    "_rules.yaml": "- {files: a.json, assert: false, message: x}\n- {files: '*.yaml', assert: true, message: x}\n",
    "m/a.json.tpl": "{#---\nwhen: env == 'prod'\n---#}\n{}",
  });
  expect(await findings(box)).toEqual(
    [".agcrc.yaml:4", ".agcrc.yaml:9", "_rules.yaml:2"].map((at) => `unused-check ${at}`),
  );
});

test("the command", () => {
  const box = project({ [VALUES]: "a: 1\na@prod: 1\nb: 1\n", "m/a.tpl": "{{ a }}" });
  const text = box.run("agc", ["lint"], { env: { GITHUB_ACTIONS: "true" } });
  expect(text).toMatchObject({ code: 1, err: "2 findings; `agc lint --fix` removes the idle overrides\n" });
  expect(text.out).toContain(`${VALUES}:3:1: warning: nothing reads \`b\` [unused-value]\n`);
  expect(text.out).toContain(`::warning file=${VALUES},line=2,col=1,title=agc::`);

  const fixed = box.agc("lint", "--fix", "--format", "json");
  expect(fixed).toMatchObject({ code: 1, err: expect.stringContaining(`removed ${VALUES}:2`) });
  expect(JSON.parse(fixed.out)).toEqual([
    { id: "unused-value", file: VALUES, line: 2, column: 1, message: "nothing reads `b`" },
  ]);

  box.write({ "m/a.tpl": "{{ a }}{{ b }}" });
  expect(box.agc("lint")).toEqual({ code: 0, out: "", err: "no findings\n" });
  box.write({ "m/a.tpl": "{{ c }}" });
  expect(box.fails("lint")).toContain("m/a.tpl:1");
  expect(box.fails("lint", "-e", "uat")).toContain("every environment");
});

test("a rule whose `when` holds in no environment is unused, unless that says what is forbidden", async () => {
  const rule = (when, assert = "true", files = "*.yaml") =>
    `- {files: "${files}", when: ${when}, assert: ${assert}, message: m}`;
  await expect(
    findings(
      project({
        ".agcrc.yaml": "validate: {rules: [_rules/a.yaml]}",
        "m/a.yaml.tpl": "kind: Pod",
        "_rules/a.yaml": [
          rule("doc.knd == 'Pod'"),
          rule("doc.kind == 'Pod' and env == 'prod-2'"),
          rule("doc.kind == 'Job'", "false"),
          `${rule("doc.kind == 'Job'")} # agc: keep`,
          rule("doc.kind == 'Pod'", "true", "*.json"),
          rule(`"getenv('AGC_TEST_STRICT', '') == 'yes'"`),
        ].join("\n"),
      }),
    ),
  ).resolves.toEqual(["unused-check _rules/a.yaml:1", "unused-check _rules/a.yaml:5"]);
});

import { describe, expect, test } from "vitest";
import { Source } from "../../src/diagnostics/index.js";
import { data, openProject, render } from "../../src/index.js";
import { resolveFiles } from "../../src/render/index.js";
import { prepare } from "../support/engine.js";
import { sandbox } from "../support/sandbox.js";

async function rendered(name, template, values = "", options = {}) {
  const project = await openProject({ root: sandbox().root, ...options });
  const { files, warnings } = await render(project, new Source(`${name}.tpl`, template), {
    files: [new Source("v.yaml", values)],
  });
  return { text: Buffer.from([...files.values()][0].bytes).toString(), warnings };
}

async function resolved(text, options = {}) {
  const project = await openProject({ root: sandbox().root, ...options });
  const { values, warnings } = await resolveFiles(project, { files: [new Source("v.yaml", text)] });
  return { values: data.toPlain(values), warnings };
}

describe("a printed value", () => {
  test.each([
    ["a.yaml", "note: {{ x }}", '"fix #12"', "`fix`"],
    ["a.yaml", "note: {{ x }}", '"&a"', "null"],
    ["a.yaml", "note: {{ x }}", '""', "null"],
    ["a.yaml", "note: {{ x }}", '"a\\nb: c"', "a second key"],
    ["a.yaml", "note: {{ x | upper }}", '"fix #12"', "`FIX`"],
    ["a.yaml", "note: {{ x | b64decode }}", "YSAjYg==", "`a`"],
    ["a.yaml", "tag: {{ x }}", '"1.10"', "`1.1`"],
    ["a.yaml", "tag: {{ x | replace('v', '') }}", "v1.10", "`1.1`"],
    ["a.yaml", "tag: {{ x }}", '"no"', "`false`"],
    ["a.yaml", "tag: {{ x }}", '"0123"', "`83`"],
    ["a.yaml", "{% for k in x %}{{ k }}: 1{% endfor %}", '{"no": 1}', "`false`"],
    ["a.yaml", "a: [{{ x | join(', ') }}]", '[a, "b, c"]', "a second item"],
    ["a.yaml", "a: '{{ x | jsonify }}'", `["it''s"]`, '`["it\'s"]`'],
    ["a.yaml", "v: {{ x.major }}.{{ x.minor }}", "{major: 1, minor: 10}", "`1.1`"],
    ["a.yaml", "- {{ x }}:22", "2222", "`133342`"],
    ["a.yaml", "v: {{ lost | default('1.10') }}", "1", "`1.1`"],
    ["a.yaml", "v: {{ '1.10' if x else '1.9' }}", "true", "`1.1`"],
    ["a.yaml", "{% set t = 'fix #12' %}a: {{ t }}", "1", "`fix`"],
    ["a.yaml", "a: {{ x | indent(2) }}", '"b\\nc"', "`b c`"],
    ["a.yaml", "zip: 0{{ x }}", "123", "`83`"],
    ["a.yaml", "- [00{{ x }}]", '"17"', "`15`"],
    ["a.yaml", "{% filter upper %}note: {{ x }}{% endfilter %}", '"fix #12"', "`FIX`"],
    ["a.yaml", "{% filter replace('a', 'b') %}a: {{ x }}{% endfilter %}", '"fix #12"', "`fix`"],
    ["a.yaml", "{% macro m() %}a: {{ x }}{% endmacro %}{{ m() | title }}", '"fix #12"', "`Fix`"],
    ["a.json", '{"path": "{{ x }}"}', "'C:\\temp'", '"C:\\temp", with a tab in it'],
    ["a.json", '{"v": {{ x }} }', '"1.10"', "`1.1`"],
    ["a.toml", "[hosts.{{ x }}]\nport = 1", "a.test", "`a`"],
  ])("in %s, %j with %s warns that a reader gets %s", async (name, template, value, gets) => {
    const { warnings } = await rendered(name, template, `x: ${value}`);
    expect(warnings).toMatchObject([
      { place: { file: `${name}.tpl`, line: 1 }, hint: expect.stringContaining("jsonify") },
    ]);
    expect(warnings[0].message.split(" gets ")[1]).toBe(gets);
  });

  test.each([
    ["tag: {{ x }}", "1.10"],
    ["tag: {{ x }}", "0644"],
    ["tag: {{ x | string }}", "0644"],
    ["tag: {{ x }}", '"80"'],
    ["tag: {{ x }}", '"true"'],
    ["tag: {{ x }}", "null"],
    ["tag: 1.10\nb: {{ x }}.9\nc: {{ x }}.0\nd: '{{ x }}.10'\ne: {{ x }}:80\nf: {{ x }}.10.1", "1"],
    ["a: |\n  cron {{ x }}:30\n  b {{ 'c\\nd' | indent(2) }}\n", "10"],
    ["a: '0{{ x }}'\nb: 0644\nc: 10{{ x }}\nd: 0{{ x | safe }}\ne: at 0{{ x }}", "644"],
    ["mode: 0{{ x }}\nvolume: {defaultMode: 0{{ x }} }", "644"],
    ["{% filter upper %}note: '{{ x }}'{% endfilter %}", '"fix #12"'],
    ["{% macro m() %}b: 1\nc: 2{% endmacro %}a:\n  {{ m() | indent(2) }}\n{{ m() }}", "1"],
    ["{% macro m() -%}\n  b: 1\n  c: 2\n{%- endmacro %}a:\n  {{ m() }}", "1"],
    ["{% macro m() %}b: 1\n- c: 2{% endmacro %}- {{ m() }}", "1"],
    ['{% macro m() %}{\n"b": 1\n}{% endmacro %}a:\n  {{ m() }}', "1"],
    ["mode: {{ lost | default('0644') }}", "1"],
    ["a: {{ x | yamlify }}\nb: {{ x | string }}", "!Ref Vpc"],
    ['tag: "{{ x }}"', '"1.10"'],
    ["cmd: run {{ x }}", '""'],
    ["a: 1\n{{ x }}\nb: 2", '""'],
    ["a:\n    {{ x | indent(4) }}", '"b: 1\\nc: 2"'],
    ["a: {{ x | nindent(2) }}", '"b: 1\\nc: 2"'],
    ["a: {{ x | safe }}", '"[1, 2]"'],
    ["a: {{ x }}", '{b: "c #d"}'],
    ["a: {{ x | quote }}", '"b #c"'],
    ["a: |\n  {{ x }}\n", '"b #c\\n"'],
    ["{% set j = x | jsonify %}a: {{ j }}\nb: {{ j }}", `'a "b" #c'`],
    [`a: "{{ x | replace('"', '\\\\"') }}"`, `'say "hi"'`],
    [`a: ["{{ x | join('", "') }}"]`, '["b #c", "1.10"]'],
    ["a: [{{ x | join(', ') }}]", "[b, c]"],
    ["a: {{ 'yes' if x == 'no' else 'no' }}", '"no"'],
    ["a: {{ x | ternary('yes', 'no') }}", "true"],
    ["a: {{ lost | default('[]') }}", "1"],
    ["a: {{ '%.2f' | format(x) }}", "1.5"],
    ["{% for v in ['yes', '[]'] %}- {{ v }}\n{% endfor %}", "1"],
    ["{% set v = 'yes' %}a: {{ v }}", "1"],
    ["{% for k, v in x.items() %}{{ k }}: {{ v }}\n{% endfor %}", "{on: push, 1.10: a}"],
    ["{% macro m(v) %}b: '{{ v }}'\nc: 1{% endmacro %}{{ m(x) | trim }}", '"a #b"'],
  ])("%j with %s is as meant", async (template, value) => {
    expect((await rendered("a.yaml", template, `x: ${value}`)).warnings).toEqual([]);
  });

  test.each([
    ["b: 1\nc: 2", "m()"],
    ["b:\n  c: 2\n", "m() | trim"],
    ["- b\nc: 2", "m()"],
  ])("a macro's lines %j, which %s leaves unindented, warn", async (body, call) => {
    const { warnings } = await rendered("a.yaml", `{% macro m() %}${body}{% endmacro %}a:\n  {{ ${call} }}\n`);
    expect(warnings).toMatchObject([
      { message: expect.stringContaining("only the first line"), hint: expect.stringContaining("indent(2)") },
    ]);
  });

  test("a tag that is lost warns", async () => {
    const { warnings } = await rendered("a.yaml", "a: {{ x }}", "x: !Ref Vpc");
    expect(warnings).toMatchObject([{ message: "this value is printed without its tag `!Ref`", place: { line: 1 } }]);
  });

  test("each line that loses a value warns once, and other files and dialects never", async () => {
    const template = "{% for v in x %}- {{ v }}\n- '{{ v }}'\n- {{ v }}\n{% endfor %}";
    const values = 'x: [a, "b #c", "1.10"]';
    expect((await rendered("a.yaml", template, values)).warnings.map(({ place }) => place.line)).toEqual([1, 3]);
    expect((await rendered("a.conf", template, values)).warnings).toEqual([]);
    expect((await rendered("a.yaml", template, values, { compat: true })).warnings).toEqual([]);
  });
});

describe("a writer's lines", () => {
  test.each([
    ["a:\n  {{ x | yamlify }}", "a:\n  b: 1\n  c: 2"],
    ["a:\n  - {{ x | to_nice_yaml | trim }}", "a:\n  - b: 1\n    c: 2"],
    ["a:\n  {{ x | yamlify | indent(2) }}", "a:\n  b: 1\n  c: 2"],
    ["a:\n  {{ x | yamlify | replace('c', 'd') }}", "a:\n  b: 1\n  d: 2"],
    ["{% set y = x | yamlify %}a:\n  {{ y }}", "a:\n  b: 1\n  c: 2"],
    ["a: |\n  {{ x | to_toml }}", "a: |\n  b = 1\n  c = 2"],
  ])("stand under the first in %j", async (template, text) => {
    expect(await rendered("a.yaml", template, "x: {b: 1, c: 2}")).toEqual({ text, warnings: [] });
  });

  test("stay as they are in other outputs", async () => {
    expect((await rendered("a.txt", "  {{ x | yamlify }}", "x: {b: 1, c: 2}")).text).toBe("  b: 1\nc: 2");
  });

  test("are indented in a block of a values file, where the usual `indent` is too much", async () => {
    const start = "{% set x = {'b': 1, 'c': 2} %}\n";
    expect(
      await resolved(`${start}t: |\n  a:\n    {{ x | yamlify }}\n  d:\n    {{ x | yamlify | indent(2) }}\n`),
    ).toEqual({
      values: { t: "a:\n  b: 1\n  c: 2\nd:\n  b: 1\n  c: 2\n" },
      warnings: [],
    });
    const { warnings } = await resolved('{% set pem = "A\\nB" %}\ncert: |\n  {{ pem | indent(2) }}\n');
    expect(warnings).toMatchObject([{ message: expect.stringContaining("2 spaces too many"), place: { line: 3 } }]);
  });

  test("`nindent` warns at the start of a values file's block, and not under a key in it", async () => {
    const block = (lines) => resolved(`{% set pem = "A\\nB" %}\ncert: |\n${lines}  {{ pem | nindent(2) }}\n`);
    expect((await block("")).warnings).toMatchObject([{ message: expect.stringContaining("`nindent` puts 2 spaces") }]);
    expect((await block("  key:\n")).warnings).toEqual([]);
  });
});

test.each([
  ["{% if x %}{% endif %}", '"False"', "false"],
  ["{{ 1 if not x else 2 }}", '"no"', "false"],
  ["{% if x and true %}{% endif %}", '"off"', "false"],
  ["{% if x or false %}{% endif %}", '"null"', "false"],
  ["{{ x | ternary(1, 2) }}", '"false"', "false"],
  ["{#---\nwhen: x\n---#}\n", '"false"', "false"],
  ["{{ x | selectattr('tls') | list }}", '[{tls: "no"}]', "false"],
  ["{% for c in x %}{% endfor %}", '"[1]"', "like a list"],
  ["{{ x | join(',') }}", '"{}"', "like a map"],
  ["{{ x or 'on' }}{% if x | bool %}{% endif %}", '"off"', undefined],
  ["{% if x %}{% endif %}", "off", undefined],
])("%s with %s warns of text that only looks %s", async (template, value, looks) => {
  const { warnings } = await rendered("a", template, `x: ${value}`);
  expect(warnings.map(({ message }) => /only looks (.*?),/.exec(message)[1])).toEqual(looks ? [looks] : []);
  expect((await rendered("a", template, `x: ${value}`, { compat: true })).warnings).toEqual([]);
});

test("a comment in a values file may hold braces that are no expression", async () => {
  const text = "# like {{.Name}} in Go\na: {{ 1 + 1 }} # or {{ toYaml .x | nindent 2 }}, or {{\nb: {{ 'c #d' }}\n";
  expect((await resolved(text)).values).toEqual({ a: 2, b: "c #d" });
  for (const wrong of ['a: "b #{{.Name}}"', "a: |\n  # {{.Name}}\n"])
    await expect(resolved(wrong)).rejects.toThrow("v.yaml:");
  expect(prepare(text, { compat: true }).renderValues).toThrow("main:1");
});

test("a merge conflict is named, unless it is in `raw`", async () => {
  const conflict = "a: 1\r\n<<<<<<< HEAD\r\nb: 1\r\n=======\r\nb: 2\r\n>>>>>>> topic\r\n";
  await expect(rendered("a", conflict)).rejects.toThrow("a.tpl:2: this is a merge conflict");
  await expect(resolved(conflict)).rejects.toThrow("v.yaml:2: this is a merge conflict");
  await expect(resolved(`${conflict}c: {{ 1 }}`)).rejects.toThrow("v.yaml:2: this is a merge conflict");
  expect((await rendered("a", `{% raw %}${conflict}{% endraw %}`)).text).toBe(conflict);
});

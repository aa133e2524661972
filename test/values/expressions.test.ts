import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { refused, resolved } from "../support/values.js";

const ODD = 'a: b #c "d" {{ e }}\n- f';
const SET = `{% set odd = ${JSON.stringify(ODD)} %}{% set map = {"a": 1, "b": [2]} %}\n`;

describe("an expression cannot break the YAML around it", () => {
  test.each([
    ["v: {{ odd }}", ODD],
    ["v: <{{ odd }}>", `<${ODD}>`],
    ["v: '{{ odd }}'", ODD],
    ["v: |\n  {{ odd }}\n", `${ODD}\n`],
    ["v: [{{ odd }}, {{ 1 }}]", [ODD, 1]],
    ["v:\n  {{ odd }}: 1", { [ODD]: 1 }],
    ["v: {{ '007' }}", "007"],
    ["v: {{ 'a: <b>' | escape }}", "a: &lt;b&gt;"],
    ["v: {{ 1 }}{{ 0 }}", "10"],
    ['v: "{{ 1 }}"', "1"],
    ["v: {{ map }}", { a: 1, b: [2] }],
    ["v: {{ none }}", null],
    ["v: !!int '{{ 1 }}0'", 10],
    ["v: !Ref {{ 'Vpc' }}", { Ref: "Vpc" }],
    ["v: 1 # {{ nope }}", 1],
    ["v:\n  {{ 'me@uat' }}: 1", { "me@uat": 1 }],
    ["v:\n  x@{{ 'uat' }}: 1\n  x@{{ 'prod' }}: 2", { x: 1 }],
    ["v:\n  <<: {{ map }}\n  a: 9", { a: 9, b: [2] }],
    ["x: &a{{ 1 }} [3]\nv: *a{{ 1 }}", [3]],
    ["v: \x910\x92\nw: {{ 1 }}", "\x910\x92"],
  ])("%j", (line, value) => expect(resolved(SET + line).v).toEqual(value));
});

describe("results that are read as YAML", () => {
  const MACRO = "{% macro m(x) %}k: {{ x }}\nn: 1{% endmacro %}\n";
  test.each([
    ["v: {{ map | jsonify }}", { a: 1, b: [2] }],
    ["v: {{ map | yamlify }}", { a: 1, b: [2] }],
    ["v:\n  {{ map | yamlify }}\n  c: 3", { a: 1, b: [2], c: 3 }],
    ["v:\n  - {{ map | yamlify | indent(4) }}", [{ a: 1, b: [2] }]],
    ["v:\n  c: 3\n  {{- map | yamlify | nindent(2) }}", { c: 3, a: 1, b: [2] }],
    ["v: {{ {'me@uat': 1} | jsonify }}", { "me@uat": 1 }],
    ["v:\n{% filter indent(2, true) %}k: {{ odd }}\nn: {{ '1.0' }}{% endfilter %}", { k: ODD, n: "1.0" }],
    ["v: {% filter upper %}{{ 'a #b' }}{% endfilter %}", "A #B"],
    ["v: {{ '[1, 2]' | safe }}", [1, 2]],
    [`${MACRO}v:\n  {{ m(odd) | indent(2) }}`, { k: ODD, n: 1 }],
    ["v: '{{ map | jsonify }}'", '{"a": 1, "b": [2]}'],
    ["v: is {{ map | jsonify }}", 'is {"a": 1, "b": [2]}'],
    ["v: |-\n  {{ map | yamlify }}", "a: 1\nb:\n  - 2"],
  ])("%j", (line, value) => expect(resolved(SET + line).v).toEqual(value));

  test("an include's own expressions stay values, and its errors have its place", () => {
    const box = project({
      "project.yaml": 'v:\n  {% include "_p.yaml" with x="a: b" %}\n',
      "_p.yaml": "k: {{ x }}\nk@prod: 1\n",
    });
    expect(box.ok("inspect", "project.v.k")).toBe("a: b\n");
    box.write({ "_p.yaml": "k: 1\nk: 2\n" });
    expect(box.fails("inspect")).toMatch(/^_p.yaml:2:1: error: duplicate key `k`/);
  });

  test("a syntax error is not blamed on an expression in a block scalar, and shows no marker", () => {
    expect(refused("b: 1\ns: |\n  {{ project.b }}\nd: x: y\n")).toMatch(/^project.yaml:4:.*invalid YAML/);
    expect(refused('m: |{{ "a" }}\n')).toContain("|{{ }}");
  });

  test("a plain expression where whole lines were meant gets a hint", () => {
    expect(refused(`${SET}a: 1\n{{ map }}\nb: 2\n`)).toContain("| yamlify");
    expect(refused("a: 1\n{{ nope | yamlify }}\nb: 2\n")).toContain("project.yaml:2:4: error: `nope` is undefined");
  });
});

describe("a file reads itself", () => {
  test("in any order, after overrides and --set", () => {
    const text = "db:\n  url: x://{{ project.db.host }}:{{ project.port + 1 }}\n  host: a\n  host@prod: b\nport: 1\n";
    expect(resolved(text, "-e", "prod", "--set", "project.port=8").db.url).toBe("x://b:9");
  });

  test("with the loop's variables as they were", () => {
    const text = "{% for n in [1, 2] %}\nk{{ n }}: {{ project.base + n * loop.index }}\n{% endfor %}\nbase: 10\n";
    expect(resolved(text)).toEqual({ k1: 11, k2: 14, base: 10 });
  });

  test("in a key", () => {
    expect(resolved("{{ project.name }}-a: 1\nm: { {{ project.name }}: 2 }\nname: x\n")).toEqual({
      "x-a": 1,
      m: { x: 2 },
      name: "x",
    });
  });

  test("an override that is not used raises nothing, nor does the value that it hides", () => {
    expect(resolved("a: {{ nope }}\na@uat: 1\nb@prod: {{ fail('no') }}\n")).toEqual({ a: 1 });
  });

  test.each([
    [
      "a: {{ project.b }}\nb: {{ project.a }}\n",
      "project.yaml:1:1: error: this is a cycle: project.a -> project.b -> project.a",
    ],
    ["m: {a: {{ project.m }}}\n", "cycle: project.m.a -> project.m.a"],
    [
      "a: 1\n{% if project.a %}b: 1{% endif %}\n",
      "project.yaml:2:7: error: this is a cycle: a values file cannot read itself in a statement",
    ],
    ["a: 1\nb: {{ project.a | jsonify }}\n", "project.yaml:2:"],
    ["a: 1\n{{ project.a | yamlify }}\nb: 1\n", "read as YAML"],
    ["k{{ project | length }}: 1\n", "the key depends on itself"],
  ])("%j is refused", (text, message) => expect(refused(text)).toContain(message));

  test.each([
    ["v: {{ '010' }}", 8],
    ["v: {{ 1 }}.{{ 5 }}", 1.5],
    ["v: '{{ 1 }}'", "1"],
    ["v: {{ 'n' }}{{ 'o' }}", false],
    ["v:\n  {{ '010' }}: 1", { 8: 1 }],
    ["v: \"\\{{ 'n' }}\"", "\n"],
    ["v: |{{ 1 }}\n  x\n\n", " x\n"],
    ["x: &{{ 'a' }} 1\nv: *a", 1],
  ])("under compat a word is as if pasted: %j", (text, value) => expect(resolved(text, "--compat").v).toEqual(value));

  test("but not under compat, where expressions are pasted", () => {
    expect(resolved("a: {{ '1' }}{{ '0' }}\nb: {{ '[1]' }}\nc: |\n  x\n", "--compat")).toEqual({
      a: 10,
      b: [1],
      c: "x",
    });
    expect(refused("a: 1\nb: {{ project.a }}\n", "--compat")).toContain("project.yaml:2:");
  });
});

describe("modules", () => {
  test("read each other, as long as no value needs itself", () => {
    const box = project({
      "a/module.yaml": "name: a\npeer: {{ modules['my-app'].port }}\n",
      "my-app/module.yaml": "{% if a.name == 'a' %}\nport: 80\n{% endif %}\n",
    });
    expect(box.ok("inspect", "a.peer")).toBe("80\n");
    expect(box.ok("inspect", "modules['my-app'].port")).toBe("80\n");
  });

  test("a cycle among them is spelled", () => {
    const box = project({ "a/module.yaml": "x: {{ b.y }}\n", "b/module.yaml": "y: {{ a.x }}\n" });
    expect(box.fails("build")).toMatch(/cycle: (a.x -> b.y -> a.x|b.y -> a.x -> b.y)/);
    box.write({ "a/module.yaml": "{% if b.y %}x: 1{% endif %}\n", "b/module.yaml": "{% if a.x %}y: 1{% endif %}\n" });
    expect(box.fails("build")).toContain("cycle: a -> b -> a");
  });

  test("hide globals, but never `agc`", () => {
    const box = project({
      "env/module.yaml": "conf: own\nagc: 1\n",
      "env/a.tpl": "{{ env.conf }} {{ conf }} {{ agc.env }} {{ agc.conf.number }} {{ agc.modules.env.agc }}",
    });
    box.ok("build");
    expect(box.read("_builds/uat/1/env/a")).toBe("own own uat 1 1");
  });

  test("may be JSON with comments and expressions", () => {
    const box = project({
      "m/module.jsonc": '{\n  // note\n  "a": {{ conf.number }}, "url": "http://{{ conf.name }}", "a@prod": 2,\n}',
    });
    expect(JSON.parse(box.ok("inspect", "m", "--json"))).toEqual({ a: 1, url: "http://uat" });
  });

  test("and stay JSON for all that", () => {
    const box = project({ "m/module.json": '{"a": {{ "x" }}, "n": 1e3, {{ "k" }}: 1}' });
    expect(JSON.parse(box.ok("inspect", "m", "--json"))).toEqual({ a: "x", n: 1000, k: 1 });
    box.write({ "m/module.json": '{"a": {{ 1 }},\n"b": tru}' });
    expect(box.fails("build")).toMatch(/^m\/module.json:2:6: error: invalid JSON/);
  });

  test("a plain name in a values file gets a hint", () => {
    expect(project({ "m/module.yaml": "a: 1\nb: {{ a }}\n" }).fails("build")).toContain("`module.a`");
  });
});

test("an expression that waits sees a list as it was then, also from inside another that waits", () => {
  const values = [
    "{% set seen = [] %}",
    "{% do seen.append(1) %}a: {{ [project.c, seen | list] }}",
    "{% do seen.append(2) %}b: {{ [project.z, seen | list] }}",
    "{% do seen.append(3) %}c: {{ [project.b, seen | list] }}",
    "{% do seen.append(4) %}z: 0",
  ].join("\n");
  const shown = project({ "project.yaml": values }).ok("inspect", "project.a", "--json");
  expect(JSON.parse(shown)).toEqual([
    [
      [0, [1, 2]],
      [1, 2, 3],
    ],
    [1],
  ]);
});

test("`unique` finds equal maps, whatever their order and spelling", () => {
  const values =
    'l: [{a: 1, b: [true]}, {b: [1.0], a: true}, {a: yes}, {a: "yes"}, {a: 2}]\nn: {{ project.l | unique | length }}';
  expect(project({ "project.yaml": values }).ok("inspect", "project.n")).toBe("3\n");
});

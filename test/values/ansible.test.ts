// The rules of the Ansible dialect. test/external holds the same rules against Ansible itself.

import { expect, test } from "vitest";
import { findings } from "../explain/lint-support.js";
import { renderRole, role } from "../support/roles.js";
import { project } from "../support/sandbox.js";

test.each([
  ["a lone name keeps its type", "{{ 'a' if x else 'b' }}", 'x: "{{ t }}"\nt: no', "b"],
  ["text that looks like a list becomes one", "{{ x | length }}", 'x: "[{{ 1 }}, 22]"', "2"],
  ["what `to_json` gives stays text", "{{ x | length }}", 'x: "{{ [1] | to_json }}"', "3"],
  ["a variable runs only when it is read", "ok", 'x: "{{ nope | nofilter }}"', "ok"],
  ["`!unsafe` is never run", "{{ x }}", 'x: "{{ u }}"\nu: !unsafe "{{ nope }}"', "{{ nope }}"],
  ["null prints as nothing", "[{{ x }}] {{ [x] }}", "x:", "[] [None]"],
  ["undefined chains", "{{ a.b.c | default(1) }} {{ a is string }}", "", "1 False"],
  ["final newlines stay", "{% if 1 %}\na{% endif %}\n", "", "a\n"],
  ["a `#jinja2:` line sets the syntax", "#jinja2: lstrip_blocks: True\n  {% if 1 %}a{% endif %}", "", "a"],
  ["agc's own functions are no names", "{{ confirm | default('no') }} {{ getenv is defined }}", "", "no False"],
  [
    "keys that Python takes for one are one",
    "{{ m }}",
    "m: {1: a, true: b, '1': c, 2: d, 02: e}",
    "{1: 'b', '1': 'c', 2: 'e'}",
  ],
  ["the same holds through `<<`", "{{ m }}", "m: {<<: {1: a}, true: b}", "{1: 'b'}"],
  ["the tag `!` is no tag", "{{ [a, b] }}", 'a: ! 12\nb: ! "no"', "[12, False]"],
  ["it is not Python 2", "{{ m.iteritems is defined }} {{ m.has_key | default(0) }}", "m: {a: 1}", "False 0"],
  ["old roles can still call its methods", "{{ m.iteritems() | list }}", "m: {a: 1}", "[('a', 1)]"],
  ["text that is too short to split keeps its class", "{{ s.split(',')[0] | type_debug }}", 's: ""', "AnsibleUnicode"],
  ["a random part stops nothing else", "{{ x.a }}", 'x: {a: 1, n: "{{ 9 | random }}"}', "1"],
  [
    "a seed picks what Python picks",
    "{{ 60 | random(seed='n1') }} {{ 'bac' | shuffle(seed='text') | join }}",
    "",
    "58 bca",
  ],
  [
    "a `#jinja2:` line sets the line end",
    "#jinja2: newline_sequence: '\\r\\n'\na\n{{ x }}\n",
    'x: "1\\n2"',
    "a\r\n1\n2\r\n",
  ],
  ["a time is ISO 8601 in JSON", "{{ x | to_json }}", "x: 2031-04-09 10:00:00", '"2031-04-09T10:00:00"'],
  ["`sequence` counts", "{{ lookup('sequence', '1-5/2:h%02d', 'start=0 count=2') }}", "", "h01,h03,h05,0,1"],
  ["Python 2's tag for text is dropped", "{{ [x] | to_yaml }}", "x: !!python/unicode a", "[a]\n"],
  ["a class has a name", "{{ x.__class__.__name__ }}", "x: []", "list"],
  ["`flattened` joins lists", "{{ q('community.general.flattened', [[1], [[2]]], 3) }}", "", "[1, 2, 3]"],
  [
    "a refused part stops nothing else",
    "{{ db.user }}",
    "db: {user: a, password: \"{{ lookup('password', 'f') }}\"}",
    "a",
  ],
])("%s", async (_, template, defaults, expected) => {
  expect(await renderRole(role(template, defaults))).toBe(expected);
});

test.each([
  ["{{ lookup('pipe', 'id') }}", "", "the lookup `pipe` is not supported: it runs a command"],
  ["{{ x | to_yaml }}", 'x: {a: "{{ omit }}"}', "`omit` cannot be printed"],
  ["{{ [omit] }}", "", "`omit` cannot be printed"],
  ["{{ [].__class__ == [].__class__ }}", "", "Python classes cannot be compared"],
  ["{{ [1, 2] | shuffle(seed='') }}", "", "`shuffle` is not supported without a seed"],
  ["{{ x }}", "x: !vault abc", "defaults/main.yml:1: a value under `!vault` cannot be read"],
  ...[
    "{{ x.n }}",
    "{{ x }}",
    "{{ x | to_json }}",
    "{{ x | to_yaml }}",
    "{{ 1 if x.n }}",
    "{{ x.n is string }}",
    "{{ x.n | type_debug }}",
    "{{ x.n == 1 }}",
    "{{ x.n is none }}",
  ].map((template) => [template, 'x: {n: "{{ 9 | random }}"}', "defaults/main.yml:1: `random` is not supported"]),
])("%s is refused", async (template, defaults, message) => {
  await expect(renderRole(role(template, defaults))).rejects.toThrow(message);
});

test("an imported macro's result is used wherever its text and its data give the same", async () => {
  const macros = { "templates/m.j2": "{% macro show(x) %}{{ x }}\n{% endmacro %}{% macro no() %}False{% endmacro %}" };
  const using = (text) => renderRole(role(`{% from 'm.j2' import show, no %}${text}`, "", macros));
  expect(await using("{{ show([80]) | from_yaml }} {{ show({}) | from_json }} {{ no() | bool }} {{ no() }}")).toBe(
    "[80] {} False False",
  );
  for (const text of ["{{ show([none]) | from_yaml }}", "{{ show([]) }}", "{{ 1 if no() }}", "{{ no() | length }}"])
    await expect(using(text)).rejects.toThrow("looks like a list, a map or a boolean");
});

test("what a build only passes along does not stop a trace", async () => {
  const files = {
    ".agcrc.yaml": "dialect: ansible\nwriteModuleYaml: false",
    "m/module.yaml": "key: !vault abc",
    "_m.j2": "{% macro ports() %}[80]{% endmacro %}",
    "m/a.tpl":
      "{% from '_m.j2' import ports %}{% set p = ports() %}{{ p | from_yaml }} {{ key | default('') is vault_encrypted }}",
  };
  expect(await findings(project(files))).toEqual([]);
});

// The rules of the Ansible dialect. test/external holds the same rules against Ansible itself.

import { expect, test } from "vitest";
import { renderRole, role } from "../support/roles.js";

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
  ["a random part stops nothing else", "{{ x.a }}", 'x: {a: 1, n: "{{ 9 | random }}"}', "1"],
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

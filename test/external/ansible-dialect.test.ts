// Whole roles through `render --dialect ansible` and through Ansible's own Templar.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { beforeAll, expect, test } from "vitest";
import { renderRoleOrNull, role } from "../support/roles.js";
import { oneOf, several, source } from "./expressions.js";

const ORACLE = fileURLToPath(new URL("render-with-ansible.py", import.meta.url));
const SEED = Number(process.env.SEED ?? 1);
const RUNS = 120 * Number(process.env.SCALE ?? 1);
const any = (...texts) => fc.constantFrom(...texts);
const quoted = (text) => text.map((one) => JSON.stringify(one));
const roles = (template, defaults = any(""), more = {}) =>
  fc.tuple(template, defaults, fc.record(more)).map((parts) => role(...parts));

const PLAIN = `
n: 3
f: 1.50
t: yes
z: ~
s: text
d: 2031-04-09
o: 0644
l: [b, 1, A, a, null]
m: {k: v, 80: [1], e: ""}
u: !unsafe "{{ n }}"
bad: {ok: 1, missing: "{{ nope }}"}
j: "{{ m | to_json }}"
again: "{{ n }}"
same: {<<: {1.0: m}, 1: a, true: b, "1": c, 02: d, 2: e}
bang: ! 12
`;
const NAME = oneOf("n f t z s d o l m u bad j again nope m.k m.nope.deeper l[9] bad.ok same bang m.e.split(',')[0]");
const STEP = any(
  ...[
    "",
    "",
    "",
    " | string",
    " | to_json",
    " | to_nice_json",
    " | to_yaml",
    " | to_nice_yaml(2)",
    " | bool",
    " | int",
  ],
  ...[
    " | default('d')",
    " | default([1], true)",
    " | list",
    " | lower",
    " | trim",
    " ~ ''",
    " | ansible.builtin.to_json",
  ],
  ...[
    " is defined",
    " is string",
    " is mapping",
    " is sequence",
    " is iterable",
    " is number",
    " is none",
    " is vault_encrypted",
    " is sameas true",
  ],
  ...[
    " | type_debug",
    ".__class__.__name__",
    " | unique",
    " | select",
    " | map('string') | first",
    " | ternary(nope, l)",
    " | mandatory",
    " | length",
  ],
  ...[
    " | items",
    " | reverse",
    " | first",
    " | from_yaml",
    " == s",
    " in l",
    " | dict2items",
    " | join(',')",
    " | to_yaml(8)",
  ],
);
const EXPRESSION = source`${NAME}${STEP}${["", "", "", " | default('e')"]}`;
const TEXT = fc.oneof(
  source`{{ ${NAME} }}${["", "", "\n", " ", "\n\n"]}`,
  source`${["", "", "", "x", "[", " "]}{{ ${EXPRESSION} }}${["", "", "", "\n", "]", "\n\n", "{{ '' }}"]}`,
  source`{% if ${EXPRESSION} %}${["", "\n"]}${["True", "[1]", "{{ j }}", "a"]}${["", "\n"]}{% endif %}${["", "\n"]}`,
);
const SHOW = "{{ [x] }} {{ x }} {{ x | type_debug }}";

const PIECE = any(
  ...[
    "1",
    "-2",
    "1.",
    "01",
    "1_0",
    "0x1f",
    "1e3",
    ".5",
    "+ 1",
    "'a'",
    '"b" "c"',
    "'\\n\\d\\x41'",
    "r'\\n'",
    "u'é'",
    "'''a'b'''",
  ],
  ...[
    "true",
    "None",
    "null",
    "a",
    "[]",
    "()",
    "(1)",
    "(1,)",
    "{}",
    "{1: 2, 1.0: 3}",
    "{'a': [1,],}",
    "1 2",
    "'",
    "#",
    "1.2.3",
    "::1",
  ],
);
const LITERAL = source`${["[", "[", "[ ", "[\n", "{'k': "]}${several(PIECE, 2, ", ")}${["]", "]", ",]", " # c\n]", "}"]}${["", "", "", " ", "\n", "\n\n", "\n ", "\n \n", ",", ", 2", " # c", "\n# c", "x", ":80", "\n[2]"]}`;

const LINE = any(
  "a",
  "  ",
  "\n",
  "\n",
  "\r\n",
  "{% if 1 %}",
  "{% if 1 %}x{% endif %}",
  "{# c #}",
  "{{ z }}",
  "{{ 'v\n' }}",
  "{% include 'part.j2' %}",
  "{%- set a = 1 %}",
);
const FIRST_LINE = any(
  ...["", "", "", "\ufeff", "#jinja2: lstrip_blocks: True\n", '#jinja2:trim_blocks:False, lstrip_blocks: "no"\r\n'],
  "#jinja2: newline_sequence: '\\r\\n'\n",
  ...["#jinja2: keep_trailing_newline: True\n", "#jinja2: comment_start_string: '<#', comment_end_string: '#>'\n"],
);

const CHANGE = any(
  "{% set _ = l.append(0) %}",
  "{% set m = {} %}{{ m.__setitem__('a', l) }}{{ m }}",
  "{% set c = l %}{% set _ = c.pop() %}",
  "{{ l }}",
  "{{ copy }}",
  "{% include 'part.j2' %}",
  "{{ show() }}",
);
const SCOPES = several(
  fc.oneof(
    CHANGE,
    source`${["{% for i in [1, 2] %}"]}${several(CHANGE, 2)}{% endfor %}`,
    source`{% if n %}${CHANGE}{% endif %}`,
  ),
  3,
);

const LOOKUP = any(
  ...[
    "'env', 'PATH'",
    "'env', 'AGC_NOT_SET'",
    "'env', 'AGC_NOT_SET', default=n",
    "'env', 'AGC_NOT_SET', 'AGC_NOT_SET'",
  ],
  ...[
    "'vars', 'n'",
    "'vars', 'again', 's'",
    "'vars', 'nope'",
    "'vars', 'bad', default='d'",
    "'vars', 'l'",
    "'vars', '{{ \"s\" }}'",
  ],
  ...["'file', 'a.txt'", "'ansible.builtin.file', 'files/a.txt', lstrip=true, rstrip=false", "'file', 'none.txt'"],
  ...[
    "'file', 'none.txt', errors='ignore'",
    "'file', 'a.txt', wantlist=true",
    "'template', 'part.j2'",
    "'template', 'data.j2'",
  ],
  ...["'template', 'data.j2', convert_data=false", "'template', 'data.j2', template_vars={'n': 9}"],
  ...[
    "'dict', m",
    "'dict', {}",
    "'items', [1, [2]], 3",
    "'list', l, u",
    "'flattened', [[l], [[m]]], s",
    "'varnames', '^[st]$'",
  ],
);
const FILES = {
  "files/a.txt": any(" a {{ n }}\r\n\n"),
  "templates/part.j2": any("{{ s }} {{ ansible_managed }}\n"),
  "templates/data.j2": any('{"a": {{ again }}, "b": true}\n'),
};

const MACRO = any('["a"]', '{"a": 1}', "[a]", "True", "{{ l }}", "{{ j }}", "text");

const GROUPS = {
  expressions: roles(source`{{ ${EXPRESSION} }}`, any(PLAIN)),
  "what a text of a values file becomes": roles(any(SHOW), source`${[PLAIN]}x: ${quoted(TEXT)}`),
  "a variable that reads another": roles(
    any(SHOW),
    source`${[PLAIN]}y: ${quoted(TEXT)}${["\n"]}x: ${quoted(any("{{ y }}", "{{ y | default('d') }}", "{{ [y] }}", "{{ y is defined }}"))}`,
  ),
  "text that looks like data": roles(any(SHOW), source`y: !unsafe ${quoted(LITERAL)}${["\n"]}x: "{{ y }}"`),
  backslashes: roles(
    source`{{ x }} {{ 'a\\1\n' }}`,
    source`x: ${quoted(source`${["{{ 'a", "{% set a = 'a"]}${["\\1", "\\\\1", "\\n", "\\."]}${["' }}", "' %}{{ a }}"]}`)}`,
  ),
  "line ends": roles(
    source`${FIRST_LINE}${several(
      LINE.filter((line) => line !== "{% if 1 %}"),
      6,
    )}`,
    any("z:"),
    {
      "templates/part.j2": any("p\n", "  {% if 1 %}\np\n  {% endif %}\n\n", "#jinja2: trim_blocks: False\n{# c #}\n"),
    },
  ),
  "changes to a variable": roles(
    source`{% macro show() %}{{ l }}{% endmacro %}${SCOPES}`,
    any('n: 1\nl: [1, 2, 3, 4, 5, 6]\ncopy: "{{ l }}"'),
    { "templates/part.j2": any("{{ l }}") },
  ),
  lookups: roles(any(SHOW), source`${[PLAIN]}x: ${quoted(source`{{ ${oneOf("lookup query q")}(${LOOKUP}) }}`)}`, FILES),
  "later files and other names": roles(
    source`{{ ${any("m", "copy", "vars['copy']", "vars.n", "ansible_managed", "x is defined", "module is defined", "getenv is defined", "confirm is defined", "part.a", "m.keys()", "range(2)", "m.get('a', nope)", "dict(a=nope).keys()", "undef('why') | default(1)", "w", "mail")} }}`,
    any(
      'n: 1\nm: {a: 1}\ncopy: "{{ m }}"\nansible_managed: mine\nx: "{{ undef() }}"\nmail: {root@prod: 1}\nw: &w {<<: {a: "{{ n }}"}, b: 2}\npart: {a: 1, b: "{{ 9 | random }}"}',
    ),
    { "vars/main.yml": any("m: {b: 2}", '{"n": 1e3, "m": {"b": "{{ n }}"}}') },
  ),
  "macros and blocks in a values file": roles(
    any(SHOW),
    source`${[PLAIN]}x: ${quoted(source`{% ${["set a %}"]}${MACRO}{% endset %}${["{{ a }}", "-{{ a }}", "{{ a | length }}"]}`)}`,
  ),
  "imported macros that are read as YAML": roles(
    source`${["", "{{ j }}"]}{% from 'part.j2' import one with context %}{{ one() | from_yaml }}`,
    any(PLAIN),
    {
      "templates/part.j2": source`{% macro one() %}${any("[]", "[80]", "[a]", "{{ m | to_json }}", "True")}${["", "\n"]}{% endmacro %}`,
    },
  ),
  "seeded picks": roles(
    source`{{ ${any("60 | random(", "(2 ** 40) | random(", "9 | random(20, -3, ", "59 | random(start=1, step=5, ", "0 | random(", "l | random(", "s | random(", "l | shuffle(", "range(700) | shuffle(")}seed=${fc.oneof(quoted(fc.stringMatching(/^[a-z.é]{1,20}$/)), fc.bigInt({ min: 1n, max: 2n ** 70n }).map(String), any("-5", "s"))}) }}`,
    any(PLAIN),
  ),
  sequences: roles(
    fc.oneof(
      source`{{ q('sequence', '${["", "2-", "0x0a-", "010-"]}${["5", "0", "12"]}${["", "/2", "/0"]}${["", ":h%02d", ":%x", ":a"]}') }}`,
      source`{{ q('sequence', '${["", "start=0 ", "start=-2 ", "start=9 "]}${["end=4", "count=3", "count=0", "end=1 count=1"]}${["", " stride=2", " stride=-1"]}${["", " format=n%d", " x=1"]}') }}`,
    ),
  ),
  "imported macros": roles(
    source`${["", "{{ j }}", "{{ n }}"]}{% from 'part.j2' import one ${["", "with context "]}%}{{ one() }}`,
    any(PLAIN),
    { "templates/part.j2": source`{% macro one() %}${MACRO}{% endmacro %}` },
  ),
};

/** Whether Ansible converts such a result depends on what ran before, so agc refuses one that looks like data. */
const MAY_REFUSE = ["imported macros"];

const samples = Object.entries(GROUPS).map(([name, group]) => {
  const all = fc.sample(group, { seed: SEED, numRuns: RUNS });
  return [name, [...new Map(all.map((files) => [JSON.stringify(files), files])).values()]];
});
const wanted = new Map();

beforeAll(() => {
  const all = samples.flatMap(([, some]) => some);
  const output = execFileSync("/usr/bin/python3", [ORACLE], {
    input: JSON.stringify(all),
    maxBuffer: 1 << 28,
    stdio: "pipe",
  });
  for (const [index, text] of JSON.parse(output).entries()) wanted.set(all[index], text);
}, 300_000);

test.each(samples)("%s", async (name, some) => {
  const different = [];
  for (const files of some) {
    const [ansible, agc] = [wanted.get(files), await renderRoleOrNull(files)];
    const isRefused = agc === null && MAY_REFUSE.includes(name);
    if (ansible !== agc && !isRefused)
      different.push({ role: Object.values(files).join(" | ").replace(PLAIN, ""), ansible, agc });
  }
  expect(different.slice(0, 6)).toEqual([]);
  expect(some.filter((files) => wanted.get(files) !== null).length).toBeGreaterThan(some.length / 4);
});

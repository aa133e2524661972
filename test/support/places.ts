import { execFileSync } from "node:child_process";
import { join } from "node:path";
import fc from "fast-check";
import { anyText } from "./arbitrary.js";
import { REPO } from "./sandbox.js";

/** A template for each kind of place at which `x` can be printed, by the ending of its output. */
export const PLACES = Object.entries({
  yaml: [
    "a: {{ x }}\nb: 1\n",
    "a:\n  b: {{ x }}\n  c: 1\n",
    "a:\n  {{ x }}\nb: 1\n",
    "a: pre{{ x }}post\n",
    "a: {{ x }}{{ x }}\n",
    "a: {{ x }} # note\n",
    'a: "{{ x }}"\n',
    'a: "pre {{ x }} post"\n',
    "a: '{{ x }}'\n",
    "a:\n- {{ x }}\n- b\n",
    "a: [{{ x }}, b]\n",
    "a: {b: {{ x }} }\n",
    "{{ x }}: 1\nother: 2\n",
    '"{{ x }}": 1\n',
    "a: |-\n  pre\n  {{ x }}\n  post\nb: 1\n",
    "a: |-\n  {{ x }}\nb: 1\n",
    "a: >-\n  pre\n  {{ x }}.\n  post\n",
    "a: 1 # {{ x }}\nb: 1\n",
    "a: !!str {{ x }}\n",
    "{% macro m(v) %}b: {{ v }}\nc: 1{% endmacro %}a:\n  {{ m(x) | indent(2) }}\n",
    "{% set y = x %}{% for one in [y] %}- {{ one }}\n{% endfor %}",
    "a: [{{ ['b', x] | join(', ') }}]\n",
    "a: {{ 'pre' ~ x }}\n",
    "a: {{ x | default('b') }}\n",
    "a:\n  b: {{ x | yamlify }}\n  c: 1\n",
    "a:\n  {{ {'b': x, 'c': 1} | yamlify }}\n",
    "a:\n  - {{ {'b': x, 'c': 1} | to_nice_yaml }}\n",
    "a: {{ x | jsonify }}\n",
  ],
  json: ['{"a": "{{ x }}"}', '{"a": ["pre {{ x }} post", 1]}', '{"{{ x }}": 1}', '{"a": {{ x | jsonify }} }'],
  toml: [
    'a = "{{ x }}"\n',
    "a = '{{ x }}'\n",
    'a = """\n{{ x }}\n"""\n',
    "a = '''{{ x }}'''\n",
    "{{ x }} = 1\n",
    "[a.{{ x }}]\nb = 1\n",
    'a = ["{{ x }}", "b"]\n',
    "a = 1 # {{ x }}\n",
    "{{ {'a': x} | to_toml }}\n",
  ],
}).flatMap(([ending, templates]) => templates.map((template) => ({ ending, template })));

/** A text that every place takes as it is. */
export const MARK = "zqMARKqz";

const TRAPS = ["fix #12", "&a", "a\nb: c", "C:\\temp", "1.10", "no", "0123", "80", "a, b", "a.b", "it''s", " a", "a "];

export const trickyText = fc.oneof({ weight: 6, arbitrary: anyText }, fc.constantFrom(...TRAPS));

export const placedText = fc.record({ place: fc.constantFrom(...PLACES), text: trickyText });

/** What libyaml, json and tomllib make of `[ending, text]` pairs. */
export function readAll(outputs) {
  const oracle = join(REPO, "test/external/read-back-oracle.py");
  return JSON.parse(execFileSync("/usr/bin/python3", [oracle], { input: JSON.stringify(outputs), maxBuffer: 1 << 28 }));
}

/** What was read of an output with `MARK`, with a text in its place. */
export function withText(read, text) {
  return JSON.parse(JSON.stringify(read).replaceAll(MARK, () => JSON.stringify(text).slice(1, -1)));
}

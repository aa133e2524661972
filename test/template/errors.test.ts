import { describe, expect, test } from "vitest";
import { errorOf } from "../support/engine.js";

const values = { conf: { name: "perf" }, subnet: { uat: { id: 1 }, prod: { id: 2 } }, ports: [80], host: "web" };
const files = { bad: "fine\n  {{ gone }}", broken: "{% if %}", lib: "{% macro m() %}{{ host }}{% endmacro %}" };
const RAW_HINT =
  "  hint: if `${{ }}` is meant for another program, put it between `{% raw %}` and `{% endraw %}`, or set other `delimiters`";

function fails(cases, options = {}) {
  test.each(cases)("%s", (template, ...lines) => {
    expect(errorOf(template, { values, files, ...options })).toBe(lines.join("\n"));
  });
}

test.each([
  ["{{ my-app.port }}", "write `module['my-app']`, or `modules['my-app']` for a module"],
  ["{{ web.labels.part-of }}", "write `web.labels['part-of']`"],
])("%s is told how to read a name with a dash", (template, hint) => {
  expect(errorOf(template, { values: { "my-app": {}, web: { labels: { "part-of": 1 } } } })).toContain(hint);
});

describe("undefined", () => {
  fails([
    [
      "{{ lookup('env', 'HOME') }}",
      "main:1:4: error: `lookup` is undefined",
      "  hint: `getenv(name)` gives a process variable, and `read_file(path)` a file",
    ],
    ["{{ hots }}", "main:1:4: error: `hots` is undefined", "  hint: did you mean `host`?"],
    ["{{ subnet[conf.name].id }}", "main:1:4: error: `subnet[conf.name].id` is undefined: `subnet` has no `perf`"],
    ["{{ subnet['u' ~ 'at'].x }}", "main:1:4: error: `subnet['u' ~ 'at'].x` is undefined: `subnet.uat` has no `x`"],
    ["{% if gone.a %}{% endif %}", "main:1:7: error: `gone.a` is undefined: there is no `gone`"],
    ["{{ ports[3] }}", "main:1:4: error: `ports[3]` is undefined: `ports` has 1 item"],
    ["{{ host.port }}", "main:1:4: error: `host.port` is undefined: `host` is text, which has no `port`"],
    ["{% set a = [gone] %}\n{{ a }}", "main:1:13: error: `gone` is undefined"],
    ["{% for i in gone %}{% endfor %}", "main:1:13: error: `gone` is undefined"],
    ["{{ 1 == gone }}", "main:1:9: error: `gone` is undefined"],
    ["{{ gone is string }}", "main:1:4: error: `gone` is undefined"],
    ["{{ (1 if false).a }}", "main:1:5: error: this `if` is false and has no `else`, so it has no value"],
    [
      "{{ [conf] | map(attribute='nmae') | join }}",
      "main:1:13: error: a map has no `nmae`",
      "  hint: did you mean `name`?",
    ],
    [
      "{% macro m(a) %}{{ a }}{% endmacro %}\n{{ m() }}",
      "main:2:4: error: the macro uses `a`, which this call does not give",
      "  called from main:2:4",
    ],
    ["run: ${{ github.sha }}", "main:1:10: error: `github.sha` is undefined: there is no `github`", RAW_HINT],
    ["${{ a && b }}", "main:1:7: error: `&` has no meaning here", RAW_HINT],
  ]);
  fails(
    [
      [
        "{{ subnet.perf }}",
        "main:1:4: error: `subnet.perf` is undefined: `subnet` has no `perf`",
        "  hint: only perf@eu",
      ],
    ],
    {
      setting: { whyMissing: (_owner, key) => `only ${key}@eu` },
    },
  );
  fails([["a\r\nb\r\n {{ gone.a }}", "main:3:5: error: `gone.a` is undefined: there is no `gone`"]], { compat: true });
  fails([["{{ header\n{{ gone }}", "main:2:4: error: `gone` is undefined"]], { start: 10 });
});

describe("the way there", () => {
  fails([
    ["\n{% include 'bad' %}", "bad:2:6: error: `gone` is undefined", "  included from main:2:4"],
    ["{% import 'broken' as b %}", "broken:1:7: error: expected a value, found `%}`", "  imported from main:1:4"],
    [
      "{% from 'lib' import m %}{{ m() }}",
      "lib:1:19: error: `host` is undefined",
      "  called from main:1:29",
      "  hint: import this template `with context` to let it see that",
    ],
    [
      "{% include ['a', 'b'] %}",
      "main:1:4: error: there is no template `a` or `b`",
      "  hint: give its path from this file, the module, the root or one of the `templates.includePaths`",
    ],
    ["{% from 'lib' import n %}{{ n() }}", "main:1:22: error: `lib` has no `n`"],
  ]);
});

describe("syntax", () => {
  fails([
    ["a {{ host", "main:1:3: error: this `{{` has no `}}`"],
    ["{{ host }\nit's", "main:1:9: error: this `}` closes nothing"],
    ["{{ 'open }}", "main:1:4: error: this quote is never closed"],
    ["{{ [1 2] }}", "main:1:7: error: expected `,` or `]`, found `2`"],
    ["{# open", "main:1:1: error: this `{#` has no `#}`"],
    ["{% raw %}a", "main:1:1: error: this `raw` has no `endraw`"],
    ["{% if host %}\n{% else %}", "main:1:4: error: this `if` has no `endif`"],
    ["{% for p in ports %}\n{% endif %}", "main:2:4: error: expected `endfor` for the `for` on line 1, found `endif`"],
    ["{% endfor %}", "main:1:4: error: this `endfor` belongs to no open tag"],
    ["{% inclde 'a' %}", "main:1:4: error: there is no tag `inclde`", "  hint: did you mean `include`?"],
    ["{% set true = 1 %}", "main:1:8: error: `true` cannot be set"],
    ["{% break %}", "main:1:4: error: this `break` is not inside a loop"],
    ["{{ host | uper }}", "main:1:11: error: there is no filter `uper`", "  hint: did you mean `upper`?"],
    [
      "{{ host | defined }}",
      "main:1:11: error: there is no filter `defined`",
      "  hint: `defined` is a test: write `x is defined`",
    ],
  ]);
});

describe("running", () => {
  fails([
    ["{{ 1 +\n 2 // 0 }}", "main:2:4: error: division by zero"],
    ["{{ host() }}", "main:1:4: error: text cannot be called"],
    [
      "{{ host.upper }}",
      "main:1:1: error: the method `upper` cannot be printed",
      "  hint: to call it, write `upper()`",
    ],
    [
      "{{ host | indent(widht=2) }}",
      "main:1:11: error: `indent` has no parameter `widht`",
      "  hint: did you mean `width`?",
    ],
    ["{{ host | replace('a') }}", "main:1:11: error: `replace` needs `new`"],
    ["{% macro m(a) %}{% endmacro %}{{ m(1, 2) }}", "main:1:34: error: the macro `m` takes 1 argument, not 2"],
    ["{% set a, b = ports %}", "main:1:8: error: 2 names are set here, but the value has 1"],
    ["{% for i in 5 %}{% endfor %}", "main:1:13: error: an integer cannot be looped over"],
    [
      "{% for k in conf %}{% do conf.update(a=1) %}{% endfor %}",
      "main:1:13: error: keys were added to this map, or removed, while it was looped over",
      "  hint: loop over a copy: `| list`",
    ],
    ["{% block a required %}{% endblock %}", "main:1:4: error: the block `a` is required, and no template fills it"],
    [
      "{% autoescape true %}{% endautoescape %}",
      "main:1:4: error: `autoescape true` is not supported",
      "  hint: escape each value with `| e`",
    ],
  ]);
});

describe("limits", () => {
  const DEPTH = "error: this is over the limit of 200 levels of nesting, includes or macro calls";
  const TURNS = "error: this is over the limit of 50 million loop turns in one file";
  fails([
    ["{% include 'main' %}", `main:1:4: ${DEPTH}`, "  included from main:1:4"],
    ["{% extends 'main' %}", `main:1:4: ${DEPTH}`, "  extended from main:1:4"],
    [
      "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
      `main:1:19: ${DEPTH}`,
      "  called from main:1:19",
      "  called from main:1:42",
    ],
    ["{% for a in range(9999) %}{% for b in range(9999) %}x{% endfor %}{% endfor %}", `main:1:39: ${TURNS}`],
    ["{% for a in range(99999) %}{% for b in range(a) %}{% endfor %}{% endfor %}", `main:1:40: ${TURNS}`],
    [
      "{% for a in range(999) %}{{ 'x' * 999999 }}{% endfor %}",
      "main:1:26: error: this is over the limit of 256 MiB for one output",
    ],
  ]);

  test.each([
    ["brackets", `{{ ${"[".repeat(5000)}${"]".repeat(5000)} }}`],
    ["tags", "{% if 1 %}".repeat(5000)],
    ["operators", `{{ 1${" + 1".repeat(50_000)} }}`],
  ])("deeply nested %s", (_what, template) => expect(errorOf(template)).toContain(DEPTH));
});

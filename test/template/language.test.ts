import { describe, expect, test } from "vitest";
import { render } from "../support/engine.js";

const values = { n: 7, host: "web", ports: [80, 443], db: { user: "app", items: "key", 80: "http" } };

function renders(options, cases) {
  test.each(cases)("%s", (template, expected) => expect(render(template, { values, ...options })).toBe(expected));
}

describe("expressions", () => {
  renders({}, [
    ["{{ 1 + 2 * 3 }} {{ 7 - 2 - 1 }} {{ 8 / 2 * 2 }} {{ 2 ** 3 ** 2 }} {{ -n | abs }}", "7 4 8.0 64 7"],
    ["{{ 2 * 3 ~ 4 }} {{ not n in ports }} {{ 1 < n <= 7 }} {{ 9 > n > 8 }}", "64 true true false"],
    ["{{ [] or 'a' }} {{ host and n }} {{ 1 if 0 else 2 if 0 else 3 }} [{{ 1 if 0 }}]", "a 7 3 []"],
    ["{{ 0x1f }} {{ 1_000 }} {{ 1e3 }} {{ 9007199254740993 }}", "31 1000 1000.0 9007199254740993"],
    [String.raw`{{ 'a' "b" '\x41\u00e9\101\d' }} {{ '}}' }}`, String.raw`abAéA\d }}`],
    ["{{ {'a': {'b': 1,}}}} {{ (1,) }} {{ 1, 2 }} {{ () }}", '{"a": {"b": 1}} [1] [1, 2] []'],
    ["{{ ports[-1] }} {{ ports.0 }} {{ ports[::-1] }} {{ 'a😀b'[1] }} {{ host[1:] }}", "443 80 [443, 80] 😀 eb"],
    ["{{ db.items }} {{ db.items() | length }} {{ db[80] }} {{ 80 in db }}", "key 3 http true"],
    ["{{ ports.length }} {{ host.length }} {{ db.length }} {{ db.length is defined }}", "2 3 3 false"],
    ["{{ n is divisibleby 7 and n is not in ports }} {{ n is gt(9) }}", "true false"],
    ["{{ dict(a=1, **{'b': 2}) }} {{ range(*[1, 3]) | list }}", '{"a": 1, "b": 2} [1, 2]'],
    ["{% set größe = 1 %}{{ größe }}", "1"],
    ["{{ lost.a.b is defined }} {{ db.lost.b | default(1) }}", "false 1"],
    ["{% if false %}{{ n | unheard_of }}{% endif %}ok", "ok"],
  ]);
});

describe("loops", () => {
  renders({}, [
    ["{% for p in ports %}{{ loop.index }}/{{ loop.length }}{{ ',' if not loop.last }}{% endfor %}", "1/2,2/2"],
    ["{% for p in ports %}{{ loop.previtem | d('<') }}{{ loop.nextitem | d('>') }}{% endfor %}", "<44380>"],
    ["{% for i in [1, 1, 2] %}{{ loop.cycle('a', 'b') }}{{ loop.changed(i) }}{% endfor %}", "atruebfalseatrue"],
    ["{% for p in ports if p > 99 %}{{ loop.revindex }}{% endfor %}{% for p in [] %}{% else %}-{% endfor %}", "1-"],
    ["{% for k, v in {'id': 1} %}{{ k }}={{ v }}{% endfor %}", "id=1"],
    ["{% for a, (b, c) in [[1, 'xy']] %}{{ a }}{{ c }}{% endfor %}", "1y"],
    ["{% for i in [1, [2]] recursive %}{{ loop(i) if i is iterable else loop.depth }}{% endfor %}", "12"],
    [
      "{% for i in range(9) %}{% if i == 1 %}{% continue %}{% elif i == 3 %}{% break %}{% endif %}{{ i }}{% endfor %}",
      "02",
    ],
    ["{% set ns = namespace(go=true) %}{% for p in ports if ns.go %}{% set ns.go = false %}{{ p }}{% endfor %}", "80"],
    ["{% for p in ports %}{% filter upper %}a{% break %}{% endfilter %}b{% endfor %}", ""],
  ]);
});

describe("scopes", () => {
  renders({}, [
    ["{% for p in ports %}{{ n }}{% set n = p %}{{ n }} {% endfor %}{{ n }}", "780 7443 7"],
    ["{% if true %}{% set a = 1 %}{% endif %}{% if false %}{% set n = 0 %}{% endif %}{{ a }}{{ n }}", "17"],
    ["{% with n = 1, m = n %}{{ n }}{{ m }}{% endwith %}{{ n }}", "177"],
    ["{% set a, b = ports %}{% set c | upper %}{{ host }}{% endset %}{{ b }}{{ c }}", "443WEB"],
    ["{% set a = none %}{% for p in [1] %}{{ a is none }}{% endfor %}", "true"],
    ["{% macro m() %}{{ late }}{% endmacro %}{% set late = 1 %}{{ m() }}", "1"],
    [
      "{% set c = cycler(1, 2) %}{% set j = joiner('+') %}{% for i in 'abc' %}{{ j() }}{{ c.next() }}{% endfor %}",
      "1+2+1",
    ],
  ]);
});

describe("macros", () => {
  renders({}, [
    ["{% macro m(a, b=a) %}{{ a }}{{ b }}{% endmacro %}{{ m(1) }} {{ m(b=2, a=3) }}", "11 32"],
    ["{% macro m() %}{{ varargs }}{{ kwargs }}{% endmacro %}{{ m(1, k=2) }}", '[1]{"k": 2}'],
    ["{% macro m() %}<{{ caller(n) }}>{% endmacro %}{% call(x) m() %}{{ x + 1 }}{% endcall %}", "<8>"],
    [
      "{% macro m(a) %}{{ a | default(0) }}{% endmacro %}{{ m(lost) }}{{ m() }}{{ m.name }}{{ m.arguments }}",
      '00m["a"]',
    ],
    ["{% macro down(i) %}{{ i }}{{ down(i - 1) if i }}{% endmacro %}{{ down(2) }}", "210"],
  ]);
});

describe("other templates", () => {
  const files = {
    base: "{% block a %}A{% endblock %}{% for p in ports %}{% block b scoped %}{% endblock %}{% endfor %}",
    middle: "{% extends 'base' %}{% block a %}M{{ super() }}{% endblock %}",
    lib: "{% set version = 2 %}{% set _own = 3 %}{% macro see() %}{{ n | default('-') }}{% endmacro %}",
    part: "({{ n | default('-') }})",
    lines: "a: 1\n\nb: 2\n",
    nested: "x:\n  {% include 'lines' %}\n",
    empty: "",
  };
  renders({ files }, [
    ["{% extends 'middle' %}lost{% block a %}C{{ super() }}{{ super.super() }}{% endblock %}", "CMAA"],
    ["{% extends 'base' %}{% set x = '.' %}{% block b %}{{ p }}{{ x }}{{ self.a() }}{% endblock %}", "A80.A443.A"],
    ["{% if false %}{% extends 'base' %}{% endif %}own", "own"],
    ["{% import 'lib' as lib %}{{ lib.see() }}{{ lib.version }}{{ lib._own is defined }}", "-2false"],
    ["{% from 'lib' import see as look with context %}{{ look() }}", "7"],
    ["{% for n in [1] %}{% include 'part' %}{% endfor %}{% include 'part' without context %}", "(1)(-)"],
    ["{% include ['lost', 'part'] with n=n + 1 %}{% include 'lost' ignore missing %}{{ n }}", "(8)7"],
    ["top:\n  {% include 'nested' %}\nend", "top:\n  x:\n    a: 1\n\n    b: 2\nend"],
    ["  {% include 'part' %}  \r\nend", "  (7)\r\nend"],
    ["a\n  {% include 'empty' %}\n  {% include 'lost' ignore missing %}\nb", "a\nb"],
    ["  {% include 'lines' -%}\nc", "  a: 1\n\nb: 2\nc"],
    ["- {% include 'lines' %}\n", "- a: 1\n\nb: 2\n\n"],
  ]);
  renders({ files: { lib: "{% macro m() %}{{ agc.env }}{% endmacro %}" }, values: { agc: { env: "uat" } } }, [
    ["{% from 'lib' import m %}{{ m() }}", "uat"],
  ]);
  renders({ files, syntax: { trimBlocks: true, lstripBlocks: true } }, [
    ["{% if n %}\n  {% include 'part' %}\n{% endif %}\n", "  (7)\n"],
  ]);
});

describe("white space and delimiters", () => {
  renders({}, [
    ["a \n{%- if n -%}\n b {{- n -}} {#- c -#} d{% endif %}\r\n", "ab7d\r\n"],
    ["{% raw %}{{ a }}{% raw %}{% endraw %} {%- raw -%} {# {%- endraw %}", "{{ a }}{% raw %}{#"],
    ["${#list[@]} {# gone #}", "${#list[@]} "],
  ]);
  renders({ syntax: { trimBlocks: true, lstripBlocks: true } }, [
    ["  {% if n %}\r\n  a\n  {%+ endif +%}\n  {# c #}\n  {{ n }}\n", "  a\n  \n  7\n"],
  ]);
  const delimiters = { variable: ["<%=", "%>"], block: ["<%", "%>"], comment: ["<!--", "-->"] };
  renders({ syntax: { delimiters } }, [["<% if n %><%= n %> <!--- c --> {{ n }}<% endif %>", "7 {{ n }}"]]);
});

describe("--compat", () => {
  renders({ compat: true, files: { lines: "a\nb\n" } }, [
    ["{{ true }} {{ none }} {{ (1, 'a') }} [{{ lost }}] [{{ ports.length }}]\r\n\r\n", "True None (1, 'a') [] []\n"],
    ["{{ db.items is callable }} {{ db['items'] }} ${# gone #}", "True key $"],
    ["  {% include 'lines' %}\nc", "  a\nb\nc"],
    ["{{ ('a b' | safe).partition(' ') }}", "(Markup('a'), Markup(' '), Markup('b'))"],
    ["{% for a, b in {'id': 1} %}{{ a }}-{{ b }}{% endfor %}", "i-d"],
    ["{% for p in ports %}{{ n }}{% endfor %}{% set n = 1 %}", ""],
    ["{% for p in ports %}{% break %}{% else %}else{% endfor %}", "else"],
    ["{% set g = ports | map('string') %}{% for p in g %}{% break %}{% endfor %}{{ g | list }}", "['443']"],
    ["{% set m = {'a': 1, 'b': 2} %}{% for v in m.values() %}{% do m.update(b=3) %}{{ v }}{% endfor %}", "13"],
    [
      "{% for p in ports %}{{ loop is iterable }}{% endfor %} {{ range == range }} {{ joiner().sep }}",
      "TrueTrue True , ",
    ],
  ]);
});

describe("no way into JavaScript", () => {
  renders({ values: JSON.parse('{"m": {"__proto__": 1}}') }, [
    ["{{ ''.constructor is defined }} {{ range.call is defined }} {{ [].__proto__ is defined }}", "false false false"],
    ["{{ m.__proto__ }} {{ {'__proto__': {'a': 1}}.a is defined }} {{ constructor is defined }}", "1 false false"],
    ["{% set __proto__ = 1 %}{% set r, c, s, x = 'rcsx' %}{{ __proto__ }}{{ r }}{{ s }}", "1rs"],
    [String.raw`"); throw 1; ("\ {{ '\\"); throw 1; //\u2028' | length }}`, String.raw`"); throw 1; ("\ 17`],
  ]);
});

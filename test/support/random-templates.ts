/** Seeded random templates that are valid Jinja2, and mostly run without an error. */

export const VALUES = {
  n: 7,
  zero: 0,
  ratio: 2.5,
  word: "Hello wide World",
  odd: " é😀 <a&b>\n\n  it's\t",
  numbers: [3, 1, 2, 3],
  words: ["b", "A", "c a"],
  map: { one: 1, two: "2", items: [1], sub: { x: null } },
  users: [
    { name: "bo", age: 30, team: "x" },
    { name: "Al", age: 4, team: "y" },
    { name: "cy", age: 30, team: "x" },
  ],
  a: "A",
};

/** `<kind>` stands for one of the choices of that kind. Those of `LEAVES` hold no others. */
const LEAVES = {
  int: "0 ¦ 1 ¦ 2 ¦ 3 ¦ 10 ¦ n ¦ zero ¦ (-n) ¦ 0x1f ¦ 1_0 ¦ numbers[0] ¦ numbers.1 ¦ map.one ¦ true",
  small: "0 ¦ 1 ¦ 2 ¦ 3 ¦ 5 ¦ -1 ¦ -2",
  number: "ratio ¦ 0.1 ¦ 1e3 ¦ 2.675 ¦ 1e-7 ¦ n ¦ 9007199254740993 ¦ 1e22",
  text: `word ¦ odd ¦ a ¦ '' ¦ 'a' ¦ "b" 'c' ¦ ' x y ' ¦ '12' ¦ '1.5' ¦ 'a,b' ¦ '\\n\\x41\\q' ¦ words[0] ¦ map['two']`,
  truth: "true ¦ False ¦ none ¦ lost ¦ zero ¦ n ¦ word ¦ [] ¦ {}",
  list: "numbers ¦ words ¦ [] ¦ [1, 2] ¦ (2, 1) ¦ ['a'] ¦ [[1, 2], [3, 4]]",
  map: "map ¦ map.sub ¦ users[0] ¦ {} ¦ {'k': 1, 'B': 2} ¦ {1: 'x'}",
  any: "none ¦ lost ¦ map.lost ¦ n ¦ word ¦ numbers ¦ map ¦ ratio ¦ true",
  name: "a ¦ b ¦ c",
  field: "'name' ¦ 'age' ¦ 'team'",
  order: "== ¦ != ¦ < ¦ <= ¦ > ¦ >=",
  kind: "defined ¦ undefined ¦ none ¦ string ¦ number ¦ integer ¦ float ¦ mapping ¦ sequence ¦ iterable ¦ boolean ¦ true ¦ callable ¦ lower",
  turn: "index ¦ index0 ¦ first ¦ last ¦ length ¦ revindex ¦ revindex0 ¦ previtem ¦ nextitem ¦ depth ¦ cycle(1, 2) ¦ changed(a)",
  sign: " ¦  ¦ - ¦ +",
  trim: " ¦  ¦ -",
  gap: "· ¦ ·· ¦ \t ¦ \n ¦ \n·· ¦ ·\n\n ¦ \r\n ¦ x ¦ ",
  body: "x ¦ [{{ <name> }}] ¦ [{{ <name> }}] ¦ {% set <name> = <small> %} ¦ {{ ns.v }} ¦ {% set ns.v = ns.v + 1 %}",
  layout: "<gap> ¦ <gap><gap>",
};

const BRANCHES = {
  int: `<int> + <int> ¦ <int> - <int> * <int> ¦ <int> // <int> ¦ <int> % <int> ¦ (<int>) ** 2 ¦ (<int>) ¦ -(<int>)
    ¦ (<list>) | length ¦ (<text>) | count ¦ (<number>) | int ¦ (<text>) | int(<small>) ¦ (<int>) | abs ¦ (<text>).find(<text>)
    ¦ (<text>).count(<text>) ¦ (<text>) | wordcount ¦ users | sum(attribute='age') ¦ (<int> if <truth> else <int>)`,
  number: `<int> ¦ <number> + <number> ¦ <number> * <int> ¦ <number> / <int> ¦ <number> // <number> ¦ <number> % <number>
    ¦ <int> - <number> ¦ (<number>) | round(<small>) ¦ (<number>) | round(1, 'floor') ¦ (<text>) | float ¦ [<number>, <int>] | max`,
  text: `<any> ~ <any> ¦ (<text>) + (<text>) ¦ (<text>) * <small> ¦ (<text>)[<small>:] ¦ (<text>)[:<small>:<small>] ¦ (<text>)[<small>]
    ¦ (<text>) | upper ¦ (<text>) | title ¦ (<text>) | capitalize ¦ (<text>) | trim ¦ (<text>) | center(9) ¦ (<any>) | string
    ¦ (<text>) | indent(<small>, <truth>) ¦ (<text>) | replace(<text>, <text>) ¦ (<text>) | truncate(9, <truth>, leeway=0)
    ¦ (<text>) | wordwrap(5) ¦ (<text>) | reverse ¦ (<text>) | e ¦ (<text>) | safe ¦ (<text>) | urlencode ¦ (<any>) | tojson
    ¦ (<list>) | join(<text>) ¦ '%s|%5r' % (<any>, <any>) ¦ '%05.1f %d' | format(<number>, <int>) ¦ '{}-{x:>4}'.format(<any>, x=<int>)
    ¦ (<text>).strip() ¦ (<text>).lower() ¦ (<text>).zfill(5) ¦ (<text>).replace(<text>, <text>, <small>) ¦ (<int>) | filesizeformat`,
  truth: `<any> ¦ not <truth> ¦ <truth> and <truth> or <truth> ¦ <number> <order> <number> <order> <int> ¦ <text> <order> <text>
    ¦ <list> <order> <list> ¦ <any> == <any> ¦ <any> in <list> ¦ <text> not in <text> ¦ <any> in <map> ¦ ((<any>) is <kind>)
    ¦ ((<any>) is not <kind>) ¦ (<int> is divisibleby 2) ¦ ((<int>) is odd) ¦ (<text>).startswith(<text>) ¦ ((<any>) is in(<list>))`,
  list: `[<any>, <any>,] ¦ (<any>,) ¦ (<list>) + (<list>) ¦ (<list>) * <small> ¦ (<list>)[<small>:<small>] ¦ (<list>)[::-1]
    ¦ (<any>) | list ¦ (<list>) | sort(reverse=not (<truth>)) ¦ (<list>) | unique | list ¦ (<list>) | reverse | list ¦ range(*[<small>, 4]) | list
    ¦ (<list>) | batch(2, <any>) | list ¦ (<list>) | slice(2) | list ¦ (<list>) | map('string') | list ¦ (<list>) | select | list
    ¦ (<list>) | reject('<order>', <int>) | list ¦ users | map(attribute=<field>) | list ¦ users | groupby(<field>)
    ¦ users | selectattr(<field>, 'eq', <any>) | list ¦ users | sort(attribute=<field>) ¦ (<map>) | dictsort ¦ (<map>).items() | list
    ¦ (<map>).values() | list ¦ (<text>).split() ¦ (<text>).split(<text>) ¦ (<text>).splitlines() ¦ (<text>).partition(' ')`,
  map: "{'' ~ (<text>): <any>, <int>: <any>} ¦ dict(k=<any>, **users[1]) ¦ dict(<map>, z=<any>) ¦ (<map>).copy()",
  any: `<int> ¦ <number> ¦ <text> ¦ (<truth>) ¦ <list> ¦ <map> ¦ (<any> or <any>) ¦ (<any> and <any>) ¦ (<any> if <truth>)
    ¦ (<any>) | default(<any>, <truth>) ¦ (<list>) | first ¦ (<list>) | last ¦ (<list>) | min ¦ (<any>)[<any>] ¦ (<any>).one
    ¦ (<map>).get(<any>, <any>) ¦ (<any>) + (<any>) ¦ (<any>) * (<small>)`,
  body: `<body><body> ¦ <body><body><body> ¦ <body><body><body> ¦ {% set <name> = <name> ~ '+' %} ¦ {% set (z, <name>) = 8, <name> %}
    ¦ {% if <name> %}<body>{% endif %} ¦ {% if zero %}<body>{% elif <name> %}<body>{% else %}<body>{% endif %}
    ¦ {% for <name> in [1, 2] %}<body>{% endfor %} ¦ {% for <name> in numbers %}{{ loop.<turn> }}<body>{% endfor %}
    ¦ {% for i in numbers if i > ns.v %}<body>{{ loop.<turn> }}{% else %}<body>{% endfor %}
    ¦ {% for i in numbers %}<body>{% if i > <small> %}{% break %}{% endif %}<body>{% else %}<body>{% endfor %}
    ¦ {% for i in numbers %}{% if i > <small> %}{% continue %}{% endif %}<body>{% endfor %}
    ¦ {% for i in [[1], []] recursive %}<body>{{ loop.depth }}{{ loop(i) if i is iterable }}{% else %}<body>{% endfor %}
    ¦ {% with <name> = <name> %}<body>{% endwith %} ¦ {% set <name> %}<body>{% endset %} ¦ {% set <name> | upper %}<body>{% endset %}
    ¦ {% filter upper %}<body>{% endfilter %} ¦ {% autoescape false %}<body>{% endautoescape %}
    ¦ {% macro m(<name>, z=<name>) %}{{ z }}<body>{% endmacro %}<body>{{ m(<small>) }}
    ¦ {% macro v(p) %}{{ p }}{{ varargs }}{{ kwargs }}<body>{% endmacro %}{{ v(1, <name>, k=2) }}{{ v() }}
    ¦ {% macro w() %}<body>{{ caller(5) }}{% endmacro %}{% call(<name>) w() %}<body>{% endcall %}
    ¦ {% include 'part' %} ¦ {% include ['lost', 'part'] %} ¦ {% include 'lost' ignore missing %}
    ¦ {% import 'part' as p with context %}{{ p.<name> }}{{ p.show() }} ¦ {% from 'part' import show, <name> %}{{ show() }}
    ¦ {% block <block> %}<body>{% endblock %} ¦ {% block <block> scoped %}<body>{% endblock %}`,
  layout: `<layout><layout> ¦ <gap>{%<sign> if 1 <sign>%}<layout>{%<sign> endif <sign>%}<gap> ¦ <gap>{{<sign> 1 <trim>}}<gap>
    ¦ <gap>{#<sign> note <sign>#}<gap> ¦ <gap>{%<sign> raw <trim>%}<gap>{{<gap>{%<sign> endraw <sign>%}<gap>`,
};

const START = "{% set ns = namespace(v=0) %}";
const PART =
  "(<name>={{ <name> }}{% set <name> = 'p' %}{% macro show() %}{{ <name> }}{{ <name> }}{% endmacro %}{{ loop is defined }})";

export function seeded(seed) {
  let state = seed;
  return (count) => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
}

/** A template, the files that it may name, and its whitespace settings. */
export function randomCase(below) {
  let blocks = 0;
  const pick = (choices) => choices[below(choices.length)];
  const expand = (pattern, depth) =>
    pattern.replace(/<([a-z]+)>/g, (_, kind) => {
      if (kind === "block") return `b${blocks++}`;
      const branches = depth > 0 && BRANCHES[kind] && below(5) > 0;
      const choices = branches ? BRANCHES[kind].split(/\s+¦ /) : LEAVES[kind].split(" ¦ ");
      return expand(pick(choices).replaceAll("·", " "), depth - 1);
    });
  const base = expand(
    `${START}<body>{% block b0 %}<body>{% endblock %}{% block end %}{{ self.b0() }}{% endblock %}`,
    0,
  );
  const child = `${START}<body>{% extends 'base' %}<body>{% block end %}<body>{{ super() }}{% endblock %}<body>`;
  const pattern = pick(["{{ <any> }}", "{{ <any> }}", "{{ <text> }}", `${START}<body><body><body>`, child, "<layout>"]);
  return {
    template: expand(pattern, 1 + below(4)),
    files: { base, part: expand(PART, 0) },
    syntax: { trimBlocks: below(2) > 0, lstripBlocks: below(2) > 0, keepTrailingNewline: below(2) > 0 },
  };
}

import { describe, expect, test } from "vitest";
import { fromPlain, toPlain } from "../../src/data/index.js";
import { Lazy, NotReady } from "../../src/template/index.js";
import { complaint, prepare, render } from "../support/engine.js";

/** A map whose values are functions, called only when they are read. */
class LazyMap extends Lazy {
  constructor(makers) {
    super();
    this.makers = makers;
  }
  child(key) {
    return Object.hasOwn(this.makers, key) ? this.makers[key]() : undefined;
  }
  keys() {
    return Object.keys(this.makers);
  }
  force() {
    return new Map(this.keys().map((key) => [key, this.child(key)]));
  }
}

/** Pieces as they are, and holes in angle brackets: their YAML if they have any, else their value. */
function shown(parts) {
  const show = (filling) => (filling.yaml ? `yaml ${shown(filling.yaml)}` : JSON.stringify(toPlain(filling.value)));
  return parts.map((part) => part.text ?? `<${show(part.fill())}>`).join("");
}

describe("lazy values", () => {
  const unread = () => expect.unreachable();
  const values = { top: new LazyMap({ db: () => new LazyMap({ host: () => "h", 80: () => "http", unread }), unread }) };

  test("only the end of a chain is worked out", () => {
    const template = "{{ top.db.host }} {{ top.db[80] }} {{ top.db.get('x', 1) }} {{ 'db' in top }} {{ top.keys() }}";
    expect(render(`${template} {{ top.x is defined }}`, { values })).toBe('h http 1 true ["db", "unread"] false');
  });
});

describe("values files", () => {
  const values = { n: 1, text: "a: b\nc" };
  const files = {
    dumped: "k: {{ [n] | dump(1) }}",
    part: "k: {{ text }}\nj:\n  {{ 'x: 1\ny: 2' | safe | indent(2) }}\n",
  };
  const MACRO = "{% macro m(v) %}a: {{ v }}\nb: {{ [v] | dump }}{% endmacro %}";

  test.each([
    ["a: {{ n }}\nb: {{ [n, text] }}", 'a: <1>\nb: <[1,"a: b\\nc"]>'],
    ["{% set l = [1] %}{{ l }}{% do l.append(2) %}{{ l }}", "<[1]><[1,2]>"],
    ["{% set j = [n] | dump %}{{ j if n }} {{ j ~ '' }} {{ text | safe }}", '<yaml [1]> <"[1]"> <yaml a: b\nc>'],
    [`${MACRO}{{ m(n) }}`, "<yaml a: <1>\nb: <yaml [1]>>"],
    [`${MACRO}{{ m(text) | indent(2) }}`, '<yaml a: <"a: b\\nc">\n  b: <yaml ["a: b\\nc"]>>'],
    [`${MACRO}{{ m(n) | upper }}`, '<"A: 1\\nB: [1]">'],
    ["{% set s %}a: {{ n }}{% endset %}{{ s }}{% filter upper %}b: {{ n }}{% endfilter %}", '<"a: 1"><"B: 1">'],
    ["x:\n  {% include 'dumped' %}\n", "x:\n  k: <yaml [\n 1\n]>\n"],
    ["x:\n  {% include 'part' %}\n", 'x:\n  k: <"a: b\\nc">\n  j:\n    <yaml x: 1\n    y: 2>\n'],
  ])("%s", (template, expected) => expect(shown(prepare(template, { values, files }).renderValues())).toBe(expected));

  test("an error is kept until its hole is filled", () => {
    const [, failed, , macro] = prepare(
      "a: {{ 1 // 0 }}{% macro m() %}{{ lost }}{% endmacro %} {{ m() }}",
    ).renderValues();
    expect(complaint(() => failed.fill())).toBe("main:1:9: error: division by zero");
    const [inner] = macro.fill().yaml;
    expect(complaint(() => inner.fill())).toBe("main:1:34: error: `lost` is undefined\n  called from main:1:59");
  });

  test("pasted expressions fail at once, and give text", () => {
    expect(shown(prepare("{{ 1 }} {{ [true] }}", { compat: true }).renderValues())).toBe('<1> <"[True]">');
    expect(prepare("{{ 1 // 0 }}", { compat: true }).renderValues).toThrow("division by zero");
  });
});

describe("holes that wait", () => {
  function ownFile(template) {
    let parts = null;
    const whenReady = (make) => () => {
      if (!parts) throw new NotReady();
      return make();
    };
    const own = new LazyMap({ x: whenReady(() => "X"), last: whenReady(() => parts.at(-1).fill().value) });
    const prepared = prepare(template, { values: { own, list: [0] } });
    parts = prepared.renderValues();
    return { parts, values: prepared.values };
  }

  test.each([
    ["{% for i in 'ab' %}{{ own.x ~ i ~ loop.index }}{% endfor %}", '<"Xa1"><"Xb2">'],
    ["{% set v = 1 %}{% macro m() %}{{ v }}{% endmacro %}{{ own.x ~ v ~ m() }}{% set v = 2 %}", '<"X11">'],
    ["{% set ns = namespace(v=1) %}{{ own.x ~ ns.v }}{% set ns.v = 2 %}{{ own.x ~ ns.v }}", '<"X1"><"X2">'],
    ["{% set c = cycler(1, 2) %}{{ c.next() ~ own.x }}{{ c.next() }}", '<"1X"><2>'],
    ["{% set v = 1 %}{{ v ~ own.last ~ v }}{% set v = 2 %}{{ own.x ~ v }}", '<"1X21"><"X2">'],
  ])("%s", (template, expected) => expect(shown(ownFile(template).parts)).toBe(expected));

  test("see a changed list as it was, and leave it as it began", () => {
    const { parts, values } = ownFile("{% do list.append(1) %}{{ [own.x] + list }}{% do list.append(2) %}");
    expect(shown(parts)).toBe('<["X",0,1]>');
    expect(values.get("list")).toEqual([0]);
  });

  test("a statement cannot wait, and says where it stands", () => {
    expect(() => ownFile("a\n{% if own.x %}{% endif %}")).toThrow(expect.objectContaining({ at: 8 }));
  });
});

describe("tracing", () => {
  const options = { values: { db: { host: "h" }, key: "host" }, files: { part: "p\n{{ key }}\n" } };
  const template = "{% macro m(v) %}<{{ v }}>{% endmacro %}a\n  {% include 'part' %}\n{{ m(db[key]) }}";

  test("pieces make up the text, and each knows its line", () => {
    const { trace, render } = prepare(template, options);
    const lines = trace().map(({ text, from, at }) => `${from.place(at).file}:${from.place(at).line} ${text}`);
    expect(lines).toEqual([
      "main:1 a\n",
      "part:1   ",
      "part:1 p\n",
      "part:2   ",
      "part:2 host",
      "part:2 \n",
      "main:3 <h>",
    ]);
    expect(
      trace()
        .map(({ text }) => text)
        .join(""),
    ).toBe(render());
  });

  test("a piece lists what was read for it", () => {
    expect(
      prepare(template, { ...options, setting: { tracing: true } })
        .trace()
        .at(-1).reads,
    ).toMatchObject([
      { path: ["key"], local: false, value: "host" },
      { path: ["db", "host"], local: false, value: "h" },
      { path: ["v"], local: true, value: "h" },
    ]);
  });
});

test("a bare expression gives its value", () => {
  expect(prepare("[n + 1, {'a': n > 1}]", { values: { n: 1 } }).evaluate()).toEqual(fromPlain([2, { a: false }]));
  expect(complaint(prepare("n +").evaluate)).toBe("main:1:4: error: expected a value, found the end");
  expect(complaint(prepare("lost").evaluate)).toBe("main:1:1: error: `lost` is undefined");
});

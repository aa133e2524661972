import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import {
  COMPAT_RULES,
  checkYaml,
  DEFAULT_RULES,
  parseYaml,
  readYaml,
  toPlain,
  toText,
  writeJson,
  writeYaml,
} from "../../src/data/index.js";
import { Source } from "../../src/diagnostics/index.js";
import { checkFor } from "../../src/validate/syntax.js";
import { anyText } from "../support/arbitrary.js";

const read = (text, rules = DEFAULT_RULES) => readYaml(new Source("v.yaml", text), rules);

describe("scalars", () => {
  test.each([
    ["1.10", "1.10", "1.10"],
    ["7.0", "7.0", "7.0"],
    ["1e-3", "1e-3", "1e-3"],
    [".5", ".5", "0.5"],
    ["+5", "+5", "5"],
    ["7205759403792793611", "7205759403792793611", "7205759403792793611"],
    ["0644", "0644", '"0644"'],
    ["01.10", "01.10", '"01.10"'],
    ["1_000", "1_000", '"1_000"'],
    ["22:22", "22:22", '"22:22"'],
    ["2031-04-09", "2031-04-09", '"2031-04-09"'],
    ["1234e56", "1234e56", '"1234e56"'],
    ["0o644", "0o644", "420"],
    ["0x1F", "0x1F", "31"],
    ["True", "True", "true"],
    ["off", "off", "false"],
    ["oFF", "oFF", '"oFF"'],
    ["~", "", "null"],
    ["!Ref Vpc", "Vpc", '{"Ref": "Vpc"}'],
    ["!GetAtt db.Endpoint.Port", "db.Endpoint.Port", '{"Fn::GetAtt": ["db", "Endpoint.Port"]}'],
    ["!vault abc", "abc", '"abc"'],
  ])("%s prints as %j, is %s in JSON, and is written back as it was", (written, printed, json) => {
    const value = read(written);
    expect([toText(value, DEFAULT_RULES), writeJson(value), writeYaml(value)]).toEqual([printed, json, `${written}\n`]);
  });

  test.each([
    ["0644", "420"],
    ["22:22", "1342"],
    ["1_000", "1000"],
    ["1.10", "1.1"],
    ["1e3", "1e3"],
    ["1.0e+3", "1000.0"],
    ["0o644", "0o644"],
    ["NO", "False"],
    ["[~, 2031-04-09]", "[None, datetime.date(2031, 4, 9)]"],
    ["2001-12-14t21:59:43.10-5", "2001-12-14 21:59:43.100000-05:00"],
    ["{80: a, on: b}", "{80: 'a', True: 'b'}"],
  ])("under compat %s prints as %s", (written, printed) => {
    expect(toText(read(written, COMPAT_RULES), COMPAT_RULES)).toBe(printed);
  });
});

describe("writing", () => {
  test("keys keep their order and their quotes", () => {
    const text = "on: push\n9000: a\n'80': b\nlist:\n  - x: 1\n    y: !If\n      - c\n  - - 1\n    - {}\n";
    expect(writeYaml(read(text))).toBe(text);
  });

  test("lines are a literal block", () => {
    expect(writeYaml(new Map([["a", "x\n\n  y\n"]]))).toBe("a: |\n  x\n\n    y\n");
  });

  test.each(["1.1", "1.2"])("any text reads back unchanged as YAML %s, as a key, an item or alone", (version) => {
    const property = fc.property(anyText, anyText, fc.boolean(), (key, text, finalNewline) => {
      for (const value of [text, [text], new Map([[key, text]]), [new Map([[key, [text]]]), text]]) {
        const written = writeYaml(value, { finalNewline });
        expect(toPlain(read(written))).toEqual(toPlain(value));
        if (key !== "<<") expect(parse(written, { version })).toEqual(toPlain(value));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 700 });
  });
});

describe("reading", () => {
  test("of several merged maps the first wins, and own keys win over all", () => {
    const value = read("a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc: {z: 3, <<: [*a, *b]}");
    expect(writeJson(value.get("c"))).toBe('{"x": 1, "y": 1, "z": 3}');
  });

  test.each([
    ["a: 1\nb: 2\na: 3", "v.yaml:3: duplicate key `a`"],
    ["a: &a [*a]", "v.yaml:1: invalid YAML: no anchor `&a` is complete"],
    ["a:\n\tb: 1", "v.yaml:2: invalid YAML: tabs are not allowed"],
    ["a: !!int x", "`!!int` needs an integer"],
    ["a: {{ b }}", "a map cannot be a key"],
    ["db: {}:\n  host: x", "v.yaml:1: invalid YAML"],
    ["a: 1\n: 2", "v.yaml:2: invalid YAML: this `:` has no key"],
    ["%wheel: ALL", "v.yaml:1: invalid YAML: a line that starts with `%` is a directive"],
    ["a: 1\nb: x\x1b[0m", "v.yaml:2: invalid YAML: a control character (U+001B)"],
    ["a: 1\n\ufeffb: 2", "v.yaml:2: invalid YAML: a byte-order mark"],
    ["a: x\u2028b: y", "only some readers take U+2028 for a line break"],
    ["password: &abc@def", "this is an anchor with no value"],
    ["password: &abc:def x", "an anchor with `:` in its name"],
    ["a: 'it''", "missing closing 'quote"],
    ["a: |\tb", "text cannot follow"],
    ["? a\n- b", "this belongs to no key"],
    ["a: [?b]", "cannot start with `?`"],
  ])("%j is refused", (text, message) => expect(() => read(text)).toThrow(message));

  test.each([
    ["args: [kubectl, apply, -f, -]", { args: ["kubectl", "apply", "-f", "-"] }],
    ["- {a: -}\n- [-, b: c]", [{ a: "-" }, ["-", { b: "c" }]]],
    ["a: 'b'#c", { a: "b" }],
    ["a: &k b\n*k: c", { a: "b", b: "c" }],
    ['a: "b\\\n\n  c"', { a: "b\nc" }],
    ['a: "b\u2028c"', { a: "b\u2028c" }],
    ["a: |\n  b", { a: "b" }],
    ["a: &x 1\nb: [*x, &x 2, *x]\nc: *x", { a: 1, b: [1, 2, 2], c: 2 }],
  ])("%j is read as libyaml reads it", (text, data) => expect(toPlain(read(text))).toEqual(data));
});

describe("an output", () => {
  const warnings = (name, text) => {
    const found = [];
    checkFor(name)(new Source(name, text), (message, { place }) => found.push(`${place.line}: ${message}`));
    return found;
  };

  test.each([
    ["a: 1\n: b", "has no key"],
    ["a: \x07", "U+0007"],
    ["a: it\x92s", "U+0092"],
    ["a:\n  b: 1\n  b: >\n    2", "a.yaml:3: invalid YAML: duplicate key `b`"],
    ["a: *b", "no anchor `&b`"],
  ])("%j is refused", (text, message) => expect(() => warnings("a.yaml", text)).toThrow(message));

  test.each([
    ["a.yaml", "a: 1\nhost: {{ x }}", "2: YAML with a left-over `{{ }}`"],
    ["a.yaml", "a: 1\n[b]: c", "2: YAML with a list as a key"],
    ["a.yaml", "a: 'b'\n\t\nc: d", "2: YAML that libyaml and many other readers refuse: a tab"],
    ["a.yaml", "Makefile: |\n  \tb", "2: YAML that libyaml and many other readers refuse: a block"],
    ["a.yaml", "hosts: [::1]", "1: YAML that libyaml and many other readers refuse: a `:`"],
    ["a.yaml", 'a: "\\ud83d\\ude00"', "escaped as two halves"],
    ["a.yaml", "a: 1\nb: =", "2: YAML with an unquoted `=`"],
    ["a.yaml", "a: [b, <<]", "1: YAML with an unquoted `<<`"],
    ["a.yaml", "a: >\n  b\nc: 2031-02-30", "3: YAML with a date or time that does not exist"],
    ["a.yaml", "2031-04-09 25:00:00: a", "1: YAML with a date or time that does not exist"],
    ["a.yaml", "1: a\n01: b", "2: YAML with the keys `1` and `01`"],
    ["a.yaml", "a: {1.1: b, 1.10: c}", "1: YAML with the keys `1.1` and `1.10`"],
    ["a.yaml", "- on: a\n  yes: b", "2: YAML with the keys `on` and `yes`"],
    ["a.toml", "a = 1\nb = {c = 1,}", "2: TOML that the readers of version 1.0 refuse: a line break or a last comma"],
    ["a.toml", 'a = "\\e"', "1: TOML that the readers of version 1.0 refuse: the escape"],
    ["a.toml", "a = 10:30", "1: TOML that the readers of version 1.0 refuse: a time without seconds"],
    ["a.json", '{"a": {"b": 1,\n "c": ":", "\\u0062": 2}}', "2: JSON with the key `b` twice"],
  ])("%s with %j gets a warning", (name, text, message) => {
    expect(warnings(name, text)).toEqual([expect.stringContaining(message)]);
  });

  test.each([
    ["a.yaml", "a: '{{ x }}'\nb: http://{{ x }}\nc:\n  <<: {d: 1}\n  <<: {e: 1}\nf: [g, -]"],
    ["a.yaml", "a: '='\nb: !!str =\n=: 2032-02-29\n2: 2031-13\n'02': 2031-02-30x\non: c\noff: d"],
    ["a.json", '{"a": "b\\":", "c": [{"a": 1}, {"a": 2}], "__proto__": 1}'],
    ["a.toml", 'a = {b = [1,\n2,], c = "\\\\x"}\nd = 2031-04-09 10:30:00-05:00'],
  ])("%s with %j gets none", (name, text) => expect(warnings(name, text)).toEqual([]));
});

describe("further lines that are not indented past their key", () => {
  const check = (text) => checkYaml(new Source("v.yaml", text));

  test.each([
    ['a:\n  b: {\n"x": [\n1,\n2\n]\n}\n  c: 3\nd: 4', { a: { b: { x: [1, 2] }, c: 3 }, d: 4 }],
    ['- id: ["x",\n  "y"]\n  n: 1\n- z', [{ id: ["x", "y"], n: 1 }, "z"]],
    ['a:\n  b: [x\ny, "p\nq"]\n  c: |\n    t\n  d: e\n    f', { a: { b: ["x y", "p q"], c: "t\n", d: "e f" } }],
  ])("go on with the brackets of %j", (text, data) => {
    for (const rules of [DEFAULT_RULES, COMPAT_RULES]) expect(toPlain(read(text, rules))).toEqual(data);
    expect(() => check(text)).not.toThrow();
  });

  test("go on with a quote, except in a source file", () => {
    const text = 'a:\n  b: "x\n  y"\n  c: 1';
    expect(toPlain(read(text, COMPAT_RULES))).toEqual({ a: { b: "x y", c: 1 } });
    expect(() => check(text)).not.toThrow();
    expect(() => parseYaml(text, new Source("v.yaml", text))).toThrow("v.yaml:2: invalid YAML: missing closing");
  });

  test.each([
    ["a: 1\nb: [1, 2\nc: 3\nd: 4\ne: 5", "v.yaml:3: invalid YAML"],
    ["a: 1\nb: 'x\nc: 3\nd: 'y'", "v.yaml:2: invalid YAML: missing closing"],
    ["a: [1,\n---\n2]", "v.yaml:2: invalid YAML"],
  ])("do not hide the missing end in %j", (text, message) => {
    expect(() => read(text, COMPAT_RULES)).toThrow(message);
    expect(() => check(text)).toThrow(message);
  });
});

import { describe, expect, test } from "vitest";
import { DEFAULT_RULES, parseDotenv, parseToml, readToml, toText, writeYaml } from "../../src/data/index.js";
import { Source } from "../../src/diagnostics/index.js";
import { convert } from "../../src/render/index.js";

const converted = (name, text, to, warn = undefined) => convert(new Source(name, text), to, warn);
const json = (name, text) => JSON.parse(converted(name, text, "json"));

describe("TOML", () => {
  test.each([
    ["+1e5", "100000.0", "100000.0"],
    ["1e3", "1000.0", "1e3"],
    ["1.5e3", "1500.0", "1.5e3"],
    ["1.50e+3", "1.50e+3", "1.50e+3"],
    ["1e-7", "1.0e-07", "1e-7"],
    ["1.10", "1.10", "1.10"],
    ["+5", "+5", "5"],
    ["0o17", "15", "15"],
    ["0x1F", "0x1F", "31"],
    ["9223372036854775807", "9223372036854775807", "9223372036854775807"],
    ["2031-04-09", "2031-04-09", '"2031-04-09"'],
    ["2031-04-09T10:30:00Z", "2031-04-09T10:30:00Z", '"2031-04-09T10:30:00Z"'],
    ["10:30:00", "'10:30:00'", '"10:30:00"'],
  ])("%s prints and is written back as it was, is %s in YAML and %s in JSON", (written, yaml, inJson) => {
    const text = `a = ${written}\n`;
    expect(toText(readToml(new Source("a.toml", text)).get("a"), DEFAULT_RULES)).toBe(written);
    expect(["toml", "yaml", "json"].map((to) => converted("a.toml", text, to))).toEqual([
      text,
      `a: ${yaml}\n`,
      `{\n  "a": ${inJson}\n}\n`,
    ]);
  });

  test("a date from YAML is a date unless it is in quotes, or is none", () => {
    expect(converted("a.yaml", "a: 2031-04-09\nb: '2031-04-09'\nc: 2031-02-30\nd: 22:22\n", "toml")).toBe(
      'a = 2031-04-09\nb = "2031-04-09"\nc = "2031-02-30"\nd = "22:22"\n',
    );
  });

  test("a date that does not exist is refused", () => {
    expect(() => json("a.toml", "a = 1\nb = 2031-02-29")).toThrow("a.toml:2: invalid TOML: there is no such date");
  });

  test("its tree has the file's order and places", () => {
    const text = `9 = 1_0 # c\n"<<" . b = '''\nx'''\n[[t.u]]\nv = [0b11, {w.x = "\\u00e9"},]\n[t.u.y]\n[[t.u]]\n1 = true\n`;
    expect(converted("a.toml", text, "json").replace(/\s/g, "")).toBe(
      '{"9":10,"<<":{"b":"x"},"t":{"u":[{"v":[3,{"w":{"x":"é"}}],"y":{}},{"1":true}]}}',
    );
    const { at, end } = parseToml(new Source("a.toml", text)).pairs[1].value.pairs[0].value;
    expect(text.slice(at, end)).toBe("'''\nx'''");
  });
});

test.each(["10:30:00", "1:2.5", "80,443", "1,000.5", ":8080", "+_1", "0_x1", "1e1_0", "0B1", "1e3", "2031-4-9", "yEs"])(
  "the text %s, which some reader of YAML takes for another type, keeps its quotes or its lack of them",
  (text) => {
    expect(writeYaml([text])).toBe(`- '${text}'\n`);
    expect(converted("a.yaml", `- ${text}\n`, "yaml")).toBe(`- ${text}\n`);
  },
);

test("a key that a tag makes text stays text", () => {
  expect(converted("a.yaml", "!!str 80: a\n443: b\n", "yaml")).toBe("'80': a\n443: b\n");
});

test("JSON's numbers stay numbers in YAML", () => {
  expect(converted("a.json", "[1e3, 1E+3, 2.5e3, 2.50]", "yaml")).toBe("- 1000.0\n- 1000.0\n- 2500.0\n- 2.50\n");
});

test("CloudFormation's tags get their long form, and the loss of any other is named", () => {
  expect(json("a.yaml", "a: !GetStackOutput {StackName: b}")).toEqual({
    a: { "Fn::GetStackOutput": { StackName: "b" } },
  });
  const warnings = [];
  converted("a.yaml", "a: !Ref b\nc: [!Env D]", "json", (message, { place }) => warnings.push([place.line, message]));
  expect(warnings).toEqual([[2, "the tag `!Env` is dropped"]]);
});

test.each([
  ["a.yaml", "a: 1\nb:\n  - c: 1\n    d: null\n", "toml", "a.yaml:4: TOML has no null, which `b.d` is"],
  ["a.yaml", "a: 1\n---\nb: 2\n", "toml", "a.yaml:3: TOML cannot hold several"],
  ["a.yaml", "\n- 1\n", "toml", "a.yaml:2: a TOML document is a map"],
  ["a.toml", "a = 1\nb = [inf]\n", "json", "a.toml:2: JSON has no infinity"],
])("%s with %j cannot become %s, and the line is named", (name, text, to, message) => {
  expect(() => converted(name, text, to)).toThrow(message);
});

test.each([
  ["a.json", '{"a":\u00a01}', "U+00A0"],
  ["a.json", "{\u201ca\u201d: 1}", "curly quotes"],
  ["a.yaml", "```yaml\na: 1\n```", "Markdown fence"],
  ["a.toml", "```toml\na = 1\n```", "Markdown fence"],
  ["a.yaml", '- a: "b"\n\tc: d', "indent with spaces"],
])("%s with %j gets a hint of the cause", (name, text, hint) => {
  expect(() => json(name, text)).toThrow(
    expect.objectContaining({ diagnostics: [expect.objectContaining({ hint: expect.stringContaining(hint) })] }),
  );
});

describe(".env", () => {
  test.each([
    ["`a #b` # c", "a #b"],
    ["'it'\\''s'", "it's"],
    [`'it'"'"'s' # c`, "it's"],
    ["\\''a'\\'", "'a'"],
    ['"a\\n\\"b\\"\r\nc"', 'a\n"b"\nc'],
    ["'it\\'s'", "it's"],
    ["''", ""],
    ['a"b" #c', 'a"b"'],
  ])("%j is %j", (written, text) => expect(json(".env", `A=${written}\r\nB=1`)).toEqual({ A: text, B: "1" }));

  test.each(["'it''s'", '"{"a":1}"', "'a", '"a" b'])("%s, on which readers differ, is refused", (written) => {
    expect(() => parseDotenv(new Source(".env", `A=${written}\n`))).toThrow(".env:1: this quote must close");
  });
});

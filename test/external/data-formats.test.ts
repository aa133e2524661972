import { execFileSync } from "node:child_process";
import fc from "fast-check";
import { expect, test } from "vitest";
import { Problems, Source } from "../../src/diagnostics/index.js";
import { convert } from "../../src/render/index.js";

const from = (text) => fc.constantFrom(...text.split("¦"));

const KEY = from(`a¦b¦80¦on¦a.b¦b . "c.d"¦'<<'¦""¦"\\u00e9"¦1.10¦a.80`);
const SCALAR = from(
  `+1e5¦1e3¦-2.5E-3¦1.5e3¦1e+16¦1.10¦-0.0¦+5¦-0¦1_000¦1_0.5¦0x1F¦0xdead_beef¦0o17¦0b11¦9223372036854775807¦inf¦-inf¦true¦` +
    `2031-04-09¦2031-04-09T10:30:00¦2031-04-09 10:30:00.25¦2031-04-09T10:30:00Z¦2031-04-09T10:30:00-05:00¦10:30:00¦00:00:01.5¦` +
    `"10:30:00"¦'2031-04-09'¦"1e3"¦'no'¦"a\\tb # c"¦'C:\\t'¦"""\na\\\n  b"" """¦'''a\n'b''''¦""`,
);
const { value: VALUE } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 2 },
    SCALAR,
    SCALAR,
    fc.array(tie("value"), { maxLength: 3 }).map((items) => `[ # ]\n${items.join(",\n")}]`),
    fc.array(tie("pair"), { maxLength: 2 }).map((pairs) => `{${pairs.join(", ")}}`),
  ),
  pair: fc.tuple(KEY, tie("value")).map((parts) => parts.join(" = ")),
}));
const LINE = fc.oneof(
  fc.tuple(KEY, VALUE).map((parts) => parts.join("=")),
  fc.tuple(KEY, from("[%]¦[[%]]¦[ % ] # x")).map(([key, header]) => header.replace("%", key)),
);

/** Prints the cases in which a converted file is other data than its source. YAML has no time without a date. */
const COMPARE = `
import datetime, json, sys, tomllib, yaml
def typed(data, times):
    if isinstance(data, dict): return {key: typed(item, times) for key, item in data.items()}
    if isinstance(data, list): return [typed(item, times) for item in data]
    if isinstance(data, str) and not times and data[2:3] == ":": data = datetime.time.fromisoformat(data)
    return [type(data).__name__, data]
wrong = []
for source, toml, text in json.load(sys.stdin):
    data = tomllib.loads(source)
    if typed(tomllib.loads(toml), True) != typed(data, True): wrong.append([source, toml])
    if typed(yaml.load(text, yaml.CSafeLoader), False) != typed(data, False): wrong.append([source, text])
json.dump(wrong[:3], sys.stdout)`;

test("TOML that is converted to TOML or YAML is the same data, with the same types, to tomllib and libyaml", () => {
  const cases = fc.sample(fc.array(LINE, { maxLength: 5 }), { seed: 1, numRuns: 2000 }).flatMap((lines) => {
    const source = new Source("a.toml", lines.join("\n"));
    const toml = new Problems().attempt(() => convert(source, "toml"));
    return toml === undefined ? [] : [[source.text, toml, convert(source, "yaml")]];
  });
  expect(cases.length).toBeGreaterThan(1000);
  expect(JSON.parse(execFileSync("/usr/bin/python3", ["-c", COMPARE], { input: JSON.stringify(cases) }))).toEqual([]);
});

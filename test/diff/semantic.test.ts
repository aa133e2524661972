import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { asData } from "../../src/diff/comparison.js";
import { describeChange } from "../../src/diff/data/changes.js";
import { formatText } from "../../src/diff/formats/text.js";
import { comparison, lines } from "./support.js";

function changes(before, after, path = "a.yaml") {
  return asData(comparison({ [path]: before }, { [path]: after })).changes.flatMap(({ values }) =>
    values.flatMap(describeChange),
  );
}

test.each([
  ["1", '"1"'],
  ["1", "1.0"],
  ["1.10", "1.1"],
  ["0644", '"0644"'],
  ["no", '"no"'],
  ["no", "false"],
  ["null", '""'],
  ["7205759403792793611", "7205759403792793612"],
  ["!Ref a", "a"],
  ["!Ref a", "!Sub a"],
  ["[]", "{}"],
  ["0o17", "15"],
  ["010", "10"],
  ["010", "8"],
  ["y", '"y"'],
  ["12:30", '"12:30"'],
  ["1_000", '"1_000"'],
  ["1_000", "1000"],
  ["1e3", '"1e3"'],
  ["0b11", '"0b11"'],
  ["2020-01-01", '"2020-01-01"'],
  ["=", '"="'],
  ["~", '"~"'],
  ["0.0", "-0.0"],
])("%s and %s differ", (before, after) => {
  expect(changes(`k: ${before}`, `k: ${after}`)).toEqual([`k: ${before} -> ${after}`]);
});

test.each([
  ["{a: 1, b: [x]}", "# note\nb:\n- 'x'\na: 1\n---\n"],
  ["[~, True, 0x1F, .nan]", "[null, true, 31, .nan]"],
  ["a: &x {k: 1}\nb: {<<: *x}", "a: {k: 1}\nb: {k: 1}"],
  ["", "# nothing"],
])("%j and %j are the same data", (before, after) => expect(changes(before, after)).toEqual([]));

test.each([
  [
    "[{name: a, v: 1}]",
    "[{name: b}, {v: 2, name: a}]",
    ["[name=b]: added {name: b} (at index 0)", "[name=a].v: 1 -> 2"],
  ],
  ["[{Key: a, V: 1}, {Key: b}]", "[{Key: a, V: 2}]", ["[Key=b]: removed {Key: b}", "[Key=a].V: 1 -> 2"]],
  ["[{ID: 1}, {ID: 2}, {ID: 3}]", "[{ID: 1}, {ID: 3}, {ID: 2}]", [".: order changed [ID=2, ID=3] -> [ID=3, ID=2]"]],
  [
    "[{name: a, id: 1}, {name: a, id: 2}]",
    "[{name: a, id: 2, v: 1}]",
    ["[id=1]: removed {name: a, id: 1}", "[id=2].v: added 1"],
  ],
  ["[{name: a, v: 1}, {name: a, v: 2}]", "[{name: a, v: 1}, {name: a, v: 3}]", ["[1].v: 2 -> 3"]],
  ["[{name: a}]", "[{name: a}, {name: b}]", ["[name=b]: added {name: b}"]],
  ["[{name: a, id: 1}]", "[{name: b, id: 1}]", ["[id=1].name: a -> b"]],
  [
    "[{name: a, v: 1}, {id: 1}, {id: 2, v: 1}]",
    "[{name: a, v: 1}, {id: 2}]",
    ["[id=1]: removed {id: 1}", "[id=2].v: removed 1"],
  ],
  [
    "[{name: a, at: /x, ro: true}, {name: a, at: /z, ro: true}]",
    "[{name: a, at: /z, ro: false}]",
    ["[0]: removed {name: a, at: /x, ro: true}", "[0].ro: true -> false"],
  ],
  [
    "[{port: 53, via: TCP}, {port: 53, via: UDP}]",
    "[{port: 54, via: UDP}]",
    ["[0]: removed {port: 53, via: TCP}", "[0].port: 53 -> 54"],
  ],
  ['{"no": a, "80": b}', "{no: a, 80: c}", ['no: key changed "no" -> no', '80: key changed "80" -> 80', "80: b -> c"]],
  [
    `{"~": a, "1.10": b, "2020-01-01": c}`,
    "{~: a, 1.10: b, 2020-01-01: c}",
    [
      '~: key changed "~" -> ~',
      '["1.10"]: key changed "1.10" -> 1.10',
      '2020-01-01: key changed "2020-01-01" -> 2020-01-01',
    ],
  ],
  ['[{"on": 1}, x]', "[{on: 1}, x]", ['[0].on: key changed "on" -> on']],
  ["k: 1", 'k: {on: 1, "off": 2}', ['k: 1 -> {on: 1, "off": 2}']],
  ["a: 1", "a: 1\n--- ~", ["[1]: added ~"]],
  ["[a, b, c]", "[x, a, b, d]", ["[0]: added x", "[3]: c -> d"]],
  ["k: [a, b]", "k: [b, a]", ["k: order changed [a, b] -> [b, a]"]],
  ["k: !If [c, a]", "k: !If [c, b]", ["k[1]: a -> b"]],
  ["a.b/c: {d: x}", 'a.b/c: {d: "x\\ny"}', ['["a.b/c"].d: x -> "x\\ny"']],
])("%s to %s", (before, after, lines) => expect(changes(before, after)).toEqual(lines));

test("documents pair by kind and name, and by namespace where they must", () => {
  const document = (kind, namespace, v) =>
    `---\n{kind: ${kind}, metadata: {name: api, namespace: ${namespace}}, v: ${v}}\n`;
  expect(changes(document("A", "p", 1) + document("B", "p", 1), document("B", "p", 2) + document("A", "p", 1))).toEqual(
    ["[B/api].v: 1 -> 2", ".: order changed [A/api, B/api] -> [B/api, A/api]"],
  );
  expect(changes(document("A", "p", 1) + document("A", "q", 1), document("A", "q", 2))).toContain(
    "[A/q/api].v: 1 -> 2",
  );
});

test("a document pairs by as much of its identity as it takes", () => {
  const stream = (...documents) =>
    documents
      .map(([api, kind, metadata, v]) => `---\n{apiVersion: ${api}, kind: ${kind}, metadata: {${metadata}}, v: ${v}}\n`)
      .join("");
  const paths = (before, after) => changes(before, after).map((line) => line.replace(/ \{.*/, ""));
  const spaces = ["blue", "green", "red"].map((name) => ["v1", "Namespace", `name: ${name}`, 0]);
  const web = (api, namespace, v) => [api, "Service", `name: web${namespace ? `, namespace: ${namespace}` : ""}`, v];
  expect(
    paths(
      stream(...spaces, web("v1", "blue", 1), web("v1", "", 3), web("v1", "green", 5)),
      stream(...spaces, web("v1", "", 4), web("v1", "green", 1)),
    ),
  ).toEqual(["[Service/blue/web]: removed", "[Service/web].v: 3 -> 4", "[Service/green/web].v: 5 -> 1"]);
  expect(paths(stream(web("v1", "a", 1), web("k.dev/v1", "a", 2)), stream(web("k.dev/v2", "a", 1)))).toEqual([
    "[Service/a/web]: removed",
    "[Service.k.dev/a/web].apiVersion: k.dev/v1 -> k.dev/v2",
    "[Service.k.dev/a/web].v: 2 -> 1",
  ]);
});

test.each(["|", "|-", "!Sub |"])("of a long text (%s), only the lines that changed are shown", (style) => {
  const file = (word) => `conf: ${style}\n${lines(40, (n) => `  option_${n} = ${n === 20 ? word : "on"}`)}`;
  const context = (...numbers) => numbers.map((n) => `   option_${n} = on`);
  expect(changes(file("on"), file("off"))).toEqual([
    "conf: text changed",
    "  @@ -18,7 +18,7 @@",
    ...context(17, 18, 19),
    "  -option_20 = on",
    "  +option_20 = off",
    ...context(21, 22, 23),
  ]);
});

test.each([
  ["#cloud-config\na: 1\n", "a: 1\n"],
  ["## template: jinja\n#cloud-config\na: 1\n", "## template: jinja\na: 1\n"],
  ["%YAML 1.1\n---\na: no\n", "%YAML 1.2\n---\na: no\n"],
  ["a: 1\n", "\ufeffa: 1\n"],
  ["a: 1\n", Buffer.from("\ufeffa: 1\n", "utf16le")],
  ["!!str 1: a\n", "1: a\n"],
])("%j and %j are read differently, so their text is compared", (before, after) => {
  const { changes } = asData(comparison({ "a.yaml": before }, { "a.yaml": after }));
  expect(changes).toMatchObject([{ path: "a.yaml", values: undefined }]);
});

test("JSON and TOML are data too", () => {
  expect(changes('{"a": 9007199254740993, "b": 1}', '{"b":1,"a":9007199254740992}', "a.json")).toEqual([
    "a: 9007199254740993 -> 9007199254740992",
  ]);
  expect(changes("[t]\na = 1\nb = 2\n", "t = {b = 2, a = 1.0}\n", "a.toml")).toEqual(["t.a: 1 -> 1.0"]);
});

test("what is not data is compared as text, and a changed mode still counts", () => {
  const before = { "bad.json": "{\n", "twice.yaml": "a: 1\na: 3\n", "a.txt": "1\n", "same.yaml": "a: 1" };
  const after = { "bad.json": "{}\n", "twice.yaml": "a: 2\na: 3\n", "a.txt": "2\n", "same.yaml*": "a:  1" };
  const text = formatText([asData(comparison(before, after))]);
  for (const part of ["-1\n+2\n", "-{\n+{}\n", "-a: 1\n+a: 2\n", "same.yaml (now executable)\n"])
    expect(text).toContain(part);
});

test("the semantic diff is empty exactly when the data is equal", () => {
  const { data } = fc.letrec((tie) => ({
    data: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(1, "1", 1.5, "a", "", true, "true", null),
      fc.array(tie("data"), { maxLength: 4 }),
      fc.dictionary(fc.constantFrom("name", "Name", "id", "v"), tie("data"), { noNullPrototype: true }),
    ),
  }));
  // A copy with its keys in another order and, now and then, a list turned round, an item doubled or a value changed.
  const vary = (value, dice) => {
    const roll = dice.next().value;
    if (Array.isArray(value)) {
      const items = value.map((item) => vary(item, dice));
      return roll < 2 ? items.reverse() : roll === 2 ? items.concat(items.slice(0, 1)) : items;
    }
    if (value === null || typeof value !== "object") return roll === 0 ? `${value}` : value;
    return Object.fromEntries(
      Object.entries(value)
        .map(([key, item]) => [key, vary(item, dice)])
        .reverse(),
    );
  };
  const outcomes = new Set();
  const holds = (before, dice) => {
    const after = vary(before, dice);
    const equal = isDeepStrictEqual(before, after);
    outcomes.add(equal);
    return (changes(JSON.stringify(before), stringify(after)).length === 0) === equal;
  };
  fc.assert(fc.property(fc.array(data, { maxLength: 5 }), fc.infiniteStream(fc.noBias(fc.nat(9))), holds), {
    seed: 3,
    numRuns: 500,
  });
  expect(outcomes.size).toBe(2);
});

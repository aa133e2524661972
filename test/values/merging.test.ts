import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { inspect } from "../support/values.js";

const inUat = (yaml) => inspect(project({ "project.yaml": yaml }), "uat");

describe("!merge by a key that repeats", () => {
  const TCP = "{port: 53, protocol: TCP}";
  const UDP = "{port: 53, protocol: UDP}";

  test.each([
    [`p: [${TCP}, ${UDP}]\np@uat: !merge:port [${UDP}]`, "more than one item below has `port: 53`"],
    [`p: [${TCP}]\np@uat: !merge:port [${TCP}, ${UDP}]`, "two items here have `port: 53`"],
  ])("is an error where the match is ambiguous: %j", async (yaml, message) => {
    expect((await inUat(yaml)).error).toContain(`project.yaml:2: ${message}`);
  });

  test("keeps all new items, and repeats that it does not touch", async () => {
    const { value } = await inUat(`p: [{port: 1}, {port: 1}]\np@uat: !merge:port [${TCP}, ${UDP}]`);
    expect(value.p.map(({ port, protocol }) => protocol ?? port)).toEqual([1, 1, "TCP", "UDP"]);
  });
});

test("`<<` with a suffix is an error in every environment", async () => {
  const { error } = await inUat("big: &big {cpu: 8}\napp:\n  <<@prod: *big\n");
  expect(error).toMatch(/project.yaml:3: `<<` cannot have a suffix.*"@prod": \*name/);
});

test.each([
  ["v: {a: 1}\nv@uat:\n  # b: 2\n", 1],
  ["v: [1]\nv@uat:\n", 1],
  ["v: {w: {a: 1}}\nv@uat: {w: }\n", 1],
  ["v: {a: 1}\nv@uat: null\n", 0],
  ["v: {a: 1}\nv@uat: ~\n", 0],
  ["v: 1\nv@uat:\n", 0],
])("an override with nothing in it: %j gives %i warnings", async (yaml, count) => {
  const { warnings } = await inUat(yaml);
  expect(warnings).toEqual(
    Array(count).fill(expect.stringMatching(/^project.yaml:2: nothing is written here.*line 1/)),
  );
});

test.each([
  ['- "@prod": {a: 1}', []],
  ['- "@uat": {a: 1}', [{ a: 1 }]],
  ['- "@uat": {"@prod": {a: 1}}', []],
  ['- "@uat":', []],
  ['- "@uat": {}', [{}]],
  ['- {"@uat": --debug, "@prod": --quiet}', ["--debug"]],
  ['- {"@!prod": a, "@uat": [b]}', [["b"]]],
  ['- {"@prod": {a: 1}, b: 2}', [{ b: 2 }]],
  ['- {"@timestamp": 1}', [{ "@timestamp": 1 }]],
  ["- {}", [{}]],
])("the item %j", async (item, list) =>
  expect(await inUat(`l:\n  ${item}\n`)).toEqual({ value: { l: list }, warnings: [] }),
);

test.each([
  ["a: !remove", "`!delete`"],
  ["a: !prepend [1]", "`!append`"],
  ["a: !Reff x", "`!Ref`"],
  ["a: !ref x", "`!Ref`"],
  ["a: !GetAttr x.y", "`!GetAtt`"],
  ["a: !Fn::Sub x", "`!Sub`"],
  ["a@uat: !override [1]", "`!replace`"],
])("the tag in %j gets a warning", async (yaml, hint) => {
  expect((await inUat(yaml)).warnings).toEqual([expect.stringContaining(hint)]);
});

test("other programs' tags get none", async () => {
  const tags =
    "Ref Sub If GetAZs vault unsafe include reference reset override ENV Env Find Format env_var Rain::Embed";
  expect((await inUat(`[${tags.replace(/\S+/g, "!$& x,")}]`.replace(/^/, "a: "))).warnings).toEqual([]);
});

test("_extends outside a conf gets a warning, whose advice works", async () => {
  const box = project({ "base.yaml": "a: 1\nb: {x: 1}\n", "m/module.yaml": "_extends: ../base.yaml\nb: {y: 2}\n" });
  const [warning] = (await inspect(box, "uat", "m")).warnings;
  expect(warning).toMatch(/^m\/module.yaml:1: `_extends` works only in a conf/);
  box.write({ "m/module.yaml": `${/`(\{%.*%\})`/.exec(warning)[1]}\n---\nb: {y: 2}\n` });
  expect(await inspect(box, "uat", "m")).toEqual({ value: { a: 1, b: { x: 1, y: 2 } }, warnings: [] });
});

test.each([
  ['[{port: "53"}]', "53", [{ port: 53, a: 1 }]],
  ["[{port: 53}]", '"53"', [{ port: "53", a: 1 }]],
  ['[{port: "53"}, {port: 53}]', "53", [{ port: "53" }, { port: 53, a: 1 }]],
])("!merge pairs a number with its text: %s and %s", async (below, port, merged) => {
  expect((await inUat(`p: ${below}\np@uat: !merge:port [{port: ${port}, a: 1}]`)).value.p).toEqual(merged);
});

test.each([
  ["db.host@prod: b", 1],
  ["db@uat.host: b", 1],
  ["db@example.test: b", 0],
  ["db.port@uat: 1", 0],
  ["db.host@uat: b\ndb.host: c", 0],
])("an override that is written as a path: %j gives %i warnings", async (line, count) => {
  const { warnings } = await inUat(`db: {host: a}\n${line}`);
  expect(warnings).toEqual(
    Array(count).fill(
      expect.stringMatching(/^project.yaml:2: .* does not override `db.host`; write `host@\w+` inside `db`/),
    ),
  );
});

import { expect, test } from "vitest";
import { said } from "./support.js";

const SCHEMA = {
  properties: {
    port: { type: "integer", maximum: 9 },
    names: { propertyNames: { pattern: "^[a-z\\_]+$" } },
    build: {
      oneOf: [{ type: "string" }, { type: "object", properties: { context: {} }, additionalProperties: false }],
    },
    auth: { anyOf: [{ required: ["token"] }, { properties: { a: { pattern: "^x" }, b: { format: "email" } } }] },
    db: { $ref: "db.yaml" },
  },
  additionalProperties: false,
};
const check = (files, schema = JSON.stringify(SCHEMA)) =>
  said({
    ".agcrc.yaml": 'validate:\n  schemas:\n    "m/app.*": _schemas/app.json\n',
    "_schemas/app.json": schema,
    "_schemas/db.yaml": "required: [host]",
    "m/module.yaml": "n: 10",
    ...files,
  });

test.each([
  ["m/app.yaml.tpl", "port: 1\n---\nport: {{ n }}\n", "m/module.yaml:1: `port` must be <= 9"],
  ["m/app.json", '{\n"port": "1"}', "m/app.json:2: `port` must be integer, not text"],
  ["m/app.toml.tpl", "\nport = {{ n }}\n", "m/module.yaml:1: `port` must be <= 9"],
  ["m/app.toml", "port = 1\n[db]\nuser = 'a'\n", "m/app.toml:2: `db` must have required property 'host'"],
  ["m/app.cfg", "\nprot: 1", "m/app.cfg:2: `prot` is not a key that the schema allows (did you mean `port`?)"],
  ["m/app.yaml", "names:\n  a: 1\n  B: 1", 'm/app.yaml:3: `names.B` must match pattern "^[a-z\\_]+$"'],
  ["m/app.yaml", "build: 1", "m/app.yaml:1: `build` must be string or object, not an integer"],
  [
    "m/app.yaml",
    "build:\n  contxt: a",
    "m/app.yaml:2: `build.contxt` is not a key that the schema allows (did you mean `context`?)",
  ],
])("%s with %j fails once", async (path, text, failure) => {
  expect(await check({ [path]: text })).toEqual([failure]);
});

const draft = (number, rest) => ({ $schema: `http://json-schema.org/draft-0${number}/schema#`, ...rest });
const of = (a) => ({ properties: { a } });
const closed = (properties, ...required) => ({ type: "object", properties, required, additionalProperties: false });
const INTEGER = { type: "integer" };
const URL = "https://example.test/app.json";

test.each([
  [draft(4, { id: URL, ...of({ id: "#/a", minimum: 1, exclusiveMinimum: true }) }), "1", ["`a` must be > 1"]],
  [draft(4, of({ minimum: 1, exclusiveMinimum: false, properties: { id: INTEGER } })), "1", []],
  [draft(7, of({ $id: "#/properties/a", enum: [{ id: "x" }] })), "{id: x}", []],
  [draft(7, { $id: URL, n: { maximum: 0 }, ...of({ $ref: `${URL}#/n` }) }), "1", ["`a` must be <= 0"]],
  [draft(7, { definitions: { n: { $id: "#n", maximum: 0 } }, ...of({ $ref: "#n" }) }), "1", ["`a` must be <= 0"]],
  [draft(7, of({ $ref: draft(7).$schema })), "{title: 1}", ["`a.title` must be string, not an integer"]],
  [of({ $ref: "https://example.test/v1/db.yaml" }), "{}", ["`a` must have required property 'host'"]],
  [false, "1", ["the document must NOT be valid"]],
  [
    of({ oneOf: [closed({ t: { const: 1 } }), closed({ t: { const: 2 }, n: INTEGER }, "n")] }),
    "{t: 2}",
    ["`a` must have required property 'n'"],
  ],
  [
    {
      $defs: { a: closed({ uses: {} }, "uses"), b: closed({ steps: { items: INTEGER } }) },
      ...of({ anyOf: [{ $ref: "#/$defs/a" }, false, { $ref: "#/$defs/b" }] }),
    },
    "{steps: [1, 1.5]}",
    ["`a.steps[1]` must be integer, not a number"],
  ],
  [
    of({ anyOf: [INTEGER, { anyOf: [{ type: "array" }, { type: "null" }] }] }),
    "x",
    ["`a` must be integer or array or null, not text"],
  ],
  [
    of({ type: "string" }),
    "no",
    ["warning `a` must be text, and a reader of YAML 1.1 takes `no` for a boolean (put it in quotes)"],
  ],
  [of({ type: "boolean" }), "no", []],
  [of(INTEGER), "no", ["`a` must be integer, not a boolean"]],
  [of(INTEGER), "!Ref x", []],
  [of({ items: INTEGER }), "!If [c, 1, 2]", []],
])("the schema %j and `a: %s`", async (schema, text, failures) => {
  expect(await check({ "m/app.yaml": `a: ${text}` }, JSON.stringify(schema))).toEqual(
    failures.map((failure) => `m/app.yaml:1: ${failure}`),
  );
});

test("a secret's placeholder fails no pattern or format, and alone may be any scalar", async () => {
  const secret = "__secret_pw_0123abcd__";
  expect(await check({ "m/app.yaml": `auth: {a: ${secret}, b: ${secret}}` })).toEqual([]);
  expect(await check({ "m/app.yaml": "auth: {a: y}" })).not.toEqual([]);
  expect(await check({ "m/app.yaml": `port: ${secret}` })).toEqual([]);
  expect(await check({ "m/app.yaml": `port: x${secret}` })).toHaveLength(1);
  const withType = (a) => check({ "m/app.yaml": `a: ${secret}` }, JSON.stringify({ properties: { a } }));
  expect(await withType({ anyOf: [{ type: "boolean" }, { type: "array" }] })).toEqual([]);
  expect(await withType({ anyOf: [{ type: "object" }, { type: "array" }] })).toHaveLength(1);
  expect(await withType({ type: "array" })).toHaveLength(1);
});

test("a copied file that does not parse fails, unless it is excluded", async () => {
  const broken = { "m/app.yaml": "a: 1\nb: [" };
  expect((await check(broken))[0]).toContain("m/app.yaml:2: `m/app.yaml` cannot be checked: invalid YAML");
  const settings = 'validate: {exclude: [app.yaml], schemas: {"*.yaml": _schemas/app.json}}';
  expect(await check({ ...broken, ".agcrc.yaml": settings })).toEqual([]);
});

test("only a glob that names it matches the module.yaml that agc writes", async () => {
  const matching = (glob) => check({ ".agcrc.yaml": `validate: {schemas: {"${glob}": _schemas/app.json}}` });
  expect(await matching("*.yaml")).toEqual([]);
  expect(await matching("*/module.yaml")).toEqual(["m/module.yaml:1: `n` is not a key that the schema allows"]);
});

test("a broken or missing schema is an error, although nothing matches, and none is fetched", async () => {
  expect((await check({}, '{\n"type": "strign"}'))[0]).toMatch(
    /^_schemas.app.json:2: this is no valid schema: `type` must be one of .*did you mean `string`/,
  );
  expect(await check({}, "")).toEqual(["_schemas/app.json: this is no valid schema: it is empty"]);
  expect(await check({}, "[]")).toEqual(["_schemas/app.json:1: this is no valid schema: it must be a map"]);
  expect((await check({}, '{"$ref": "#/nothing"}'))[0]).toContain("this is no valid schema");
  expect((await check({}, '{"$ref": "https://example.test/a.json"}'))[0]).toContain("save it as `_schemas/a.json`");
  expect(await check({ ".agcrc.yaml": "validate:\n  schemas: {a: 'https://example.test/a'}" })).toEqual([
    ".agcrc.yaml:2: there is no file `https://example.test/a` (nothing is fetched: save it in the project)",
  ]);
});

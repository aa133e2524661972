import { chmodSync, readFileSync, statSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { ageKey, revealed } from "./fixtures.js";

const [old, uat, prod] = [await ageKey(), await ageKey(), await ageKey()];
const BY_ENVIRONMENT = `secrets: {recipients: {uat: [${uat.recipient}], prod: [${prod.recipient}]}}`;
const start = (files) => project({ ".agcrc": BY_ENVIRONMENT, ...files }, { AGC_AGE_KEY: old.identity });
const secret = async (text) => `!secret ${await old.seal(text)}`;
const valuesIn = (text) => text.match(/YWdl[\w+/=]+/g);
const fold = (base64, separator) => base64.match(/.{1,64}/g).join(separator);

/** For each value in a file, who can read it. */
function readers(box, path) {
  const who = async (value) => {
    const opened = await Promise.all(
      Object.entries({ old, uat, prod }).map(async ([name, key]) => ((await key.open(value)) ? name : [])),
    );
    return opened.flat().join("+");
  };
  return Promise.all(valuesIn(box.read(path)).map(who));
}

test.each([
  ["UTF-8", (text) => Buffer.from(text)],
  ["CRLF and a byte-order mark", (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("every written form changes in its base64 alone, in %s", async (name, encode) => {
  const value = await old.seal("s");
  const before = encode(`# é, once: !secret ${value}
a: !secret ${value}   # plain
{% if true %}b: !secret "${value}"{% endif %}
c: {note: "x #y", d: !secret '${value}', e: [!secret ${value}]}
f: !secret >-  # folded
  ${fold(value, "\n  ")}
g: !secret &g
  ${fold(value, "\n  ")}
h: !secret "${fold(value, "\\\n  ")}"
i: *g
`);
  const box = start({ "m/module.yaml": before, "m/a.tpl": "{{ [a, b, c.d, c.e[0], f, g, h, i] | join }}" });
  chmodSync(box.path("m/module.yaml"), 0o640);
  expect(box.ok("secret", "rekey", "-r", uat.recipient)).toBe("m/module.yaml: 7 values\n");

  const text = (bytes) => bytes.toString(name === "UTF-16" ? "utf16le" : "utf8");
  const layout = (bytes) => text(bytes).replace(/[\w+/=]{12,}/g, ({ length }) => length);
  const after = readFileSync(box.path("m/module.yaml"));
  expect(layout(after)).toBe(layout(before));
  expect(text(after).split(value)).toHaveLength(2);
  expect(statSync(box.path("m/module.yaml")).mode & 0o777).toBe(0o640);
  box.env.AGC_AGE_KEY = uat.identity;
  expect(revealed(box, "m/a")).toBe("ssssssss");
});

test("a folded value that grows keeps its width", async () => {
  const box = start({
    "m/module.yaml": `a: !secret |\n  ${fold(await old.seal("s"), "\n  ")}\nb: 1\n`,
    "m/a.tpl": "{{ a }}",
  });
  box.ok("secret", "rekey");
  expect(box.read("m/module.yaml")).toMatch(/^a: !secret \|\n(?: {2}\S{64}\n){6} {2}\S{1,64}\nb: 1\n$/);
  box.env.AGC_AGE_KEY = uat.identity;
  expect(revealed(box, "m/a")).toBe("s");
});

test("each value goes to the environments that use it", async () => {
  const box = start({
    ".agcrc": `environments: [prod-9]\n${BY_ENVIRONMENT}`,
    "conf_uat.yaml": `name: uat\nnumber: 1\ntoken: ${await secret("1")}\n`,
    "project.yaml": `shared: ${await secret("2")}
a@uat: ${await secret("3")}
"@prod": {b: [${await secret("4")}]}
{% if env.base == "prod" %}c: ${await secret("5")}{% endif %}
d@prod-9: ${await secret("6")}
e@uat,prod-2: ${await secret("7")}
`,
    "_builds/uat/1/copy.yaml": `a: ${await secret("8")}`,
  });
  box.ok("secret", "rekey");
  expect(await readers(box, "conf_uat.yaml")).toEqual(["uat"]);
  expect(await readers(box, "project.yaml")).toEqual(["uat+prod", "uat", "prod", "prod", "prod", "uat+prod"]);
  expect(await readers(box, "_builds/uat/1/copy.yaml")).toEqual(["old"]);
});

test("where a compile fails, the suffixes decide", async () => {
  const box = start({
    "project.yaml": `a: ${await secret("1")}\nb@prod: ${await secret("2")}\n`,
    "m/a.tpl": "{{ nope }}",
  });
  box.ok("secret", "rekey");
  expect(await readers(box, "project.yaml")).toEqual(["uat+prod", "prod"]);
});

test("nothing is written unless every value opens; -e takes only one environment's", async () => {
  const files = {
    "project.yaml": `a@uat: ${await secret("1")}`,
    "m/module.yaml": `b@prod: !secret ${await prod.seal("2")}`,
  };
  const box = start(files);
  expect(box.fails("secret", "rekey")).toContain("m/module.yaml:1:17: error: none of your age keys");
  expect(box.read("project.yaml")).toBe(files["project.yaml"]);
  expect(box.ok("secret", "rekey", "-e", "uat")).toBe("project.yaml: 1 value\n");
});

test("a value that a template puts together is an error, not left behind", async () => {
  const box = start({ "project.yaml": `raw: ${await old.seal("1")}\na: !secret "{{ project.raw }}"\n` });
  expect(box.fails("secret", "rekey")).toContain("project.yaml:2:1: error: this value cannot be encrypted again");
});

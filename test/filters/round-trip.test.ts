import { execFileSync } from "node:child_process";
import { parseEnv } from "node:util";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { parse as parseToml } from "smol-toml";
import { expect, test } from "vitest";
import { parse as parseYaml } from "yaml";
import { fromPlain } from "../../src/data/index.js";
import { print } from "./render.js";
import { given, sample, TEXT } from "./texts.js";

const TEXTS = sample(TEXT, 400);
const { data } = fc.letrec((again) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    TEXT,
    fc.integer(),
    fc.boolean(),
    fc.array(again("value"), { maxLength: 3 }),
    again("data"),
  ),
  data: fc.dictionary(TEXT, again("value"), { maxKeys: 3 }),
}));
const DATA = sample(data, 300);

const shellWords = (script) => execFileSync("sh", [], { input: script, encoding: "utf8" }).split("\0").slice(0, -1);
const variables = (texts) => new Map(texts.map((text, index) => [`V${index}`, text]));

test("a shell reads what quote writes as one word", () => {
  expect(shellWords(`printf '%s\\0' ${print("x | map('quote') | join(' ')", given(TEXTS))}`)).toEqual(TEXTS);
});

test("a shell reads back to_dotenv", () => {
  const all = variables(TEXTS);
  const uses = [...all.keys()].map((name) => `"$${name}"`).join(" ");
  expect(shellWords(`${print("x | to_dotenv", given(all))}\nprintf '%s\\0' ${uses}`)).toEqual(TEXTS);
});

test("Node reads back to_dotenv, for text that its reader has a form for", () => {
  const all = variables(TEXTS.filter((text) => !text.includes("\r") && !(text.includes("'") && /["\\$`]/.test(text))));
  for (const [name, text] of all)
    expect(parseEnv(print("x | to_dotenv", given(new Map([[name, text]]))))[name]).toBe(text);
});

test("an XML parser reads back xml_escape, in an element and in an attribute", () => {
  for (const text of TEXTS.filter((one) => !one.includes("\x01"))) {
    const escaped = print("x | xml_escape", given(text));
    const read = { attribute: undefined, content: "" };
    const parser = new SaxesParser();
    parser.on("opentag", ({ attributes }) => Object.assign(read, { attribute: attributes.a }));
    parser.on("text", (content) => Object.assign(read, { content }));
    parser.write(`<e a="${escaped}" b='${escaped}'>${escaped}</e>`).close();
    expect(read).toEqual({ attribute: text, content: text });
  }
});

test.each([
  ["to_toml", parseToml],
  ["jsonify", JSON.parse],
  ["to_json", JSON.parse],
  ["to_nice_json", JSON.parse],
  ["tojson", JSON.parse],
  ["dump", JSON.parse],
  ...["1.1", "1.2"].flatMap((version) =>
    ["to_yaml", "to_nice_yaml", "to_yaml(width=20)"].map((filter) => [filter, (text) => parseYaml(text, { version })]),
  ),
])("a real reader gets the data back from %s", (filter, read) => {
  for (const one of DATA) expect(read(print(`x | ${filter}`, given(fromPlain(one))))).toEqual(one);
});

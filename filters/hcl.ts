import { bare, Float, jsonKey, type Value, type ValueMap, withoutTag, writeJson } from "../src/data/index.js";
import { fail, LIMITS, overLimit } from "../src/diagnostics/index.js";
import { type Call, joinTexts, native } from "../src/template/index.js";

const IDENTIFIER = /^[A-Za-z_][\w-]*$/;
const KEYWORD = /^(?:for|null|true|false)$/;
const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", '"': '\\"', "\\": "\\\\" };
const STEP = "  ";

/** A map as the attributes of a `.tfvars` file, and anything else as one expression, laid out as `terraform fmt` does. */
export const toHcl = native(["value"], (call, given: Value) => {
  const value = withoutTag(given);
  return value instanceof Map ? attributes(call, value, "", attributeName).join("\n") : expression(call, value, "");
});

function attributeName(key: string): string {
  return IDENTIFIER.test(key) ? key : fail(`\`${key}\` cannot be the name of an HCL attribute`);
}

function objectKey(key: string): string {
  return IDENTIFIER.test(key) && !KEYWORD.test(key) ? key : quoted(key);
}

/** The `=` of neighbours that each take one line stand in one column. */
function attributes(call: Call, map: ValueMap, indent: string, nameOf: (key: string) => string): string[] {
  const runs: { name: string; text: string }[][] = [[]];
  for (const [key, item] of map) {
    const attribute = { name: nameOf(jsonKey(key)), text: expression(call, item, indent) };
    if (attribute.text.includes("\n")) runs.push([attribute], []);
    else runs.at(-1)?.push(attribute);
  }
  return runs.flatMap((run) => {
    const width = run.reduce((widest, { name }) => Math.max(widest, name.length), 0);
    return run.map(({ name, text }) => `${indent}${name.padEnd(width)} = ${text}`);
  });
}

function expression(call: Call, given: Value, indent: string): string {
  if (indent.length > LIMITS.depth * STEP.length) overLimit("depth");
  const value = withoutTag(given);
  const further = indent + STEP;
  if (value instanceof Map) {
    return value.size === 0 ? "{}" : `{\n${joinTexts(attributes(call, value, further, objectKey), "\n")}\n${indent}}`;
  }
  if (Array.isArray(value)) {
    const items = value.map((item) => expression(call, item, further));
    if (!items.some((item) => item.includes("\n"))) return `[${joinTexts(items, ", ")}]`;
    return `[\n${further}${joinTexts(items, `,\n${further}`)},\n${indent}]`;
  }
  const inner = bare(value);
  if (inner instanceof Float && !Number.isFinite(inner.value)) fail("HCL has no infinity and no NaN");
  return typeof inner === "string" ? quoted(inner) : writeJson(value, { warn: call.warn });
}

function quoted(text: string): string {
  if (/\p{Surrogate}/u.test(text)) fail("HCL cannot hold half of a surrogate pair");
  // `${` and `%{` are escaped by doubling their sign, so a sign that already stands before one goes by its number.
  const escaped = text.replace(
    /["\\\p{Cc}]|[$%](?=[$%]+\{)/gu,
    (character) => ESCAPES[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  return `"${escaped.replace(/([$%])\{/g, "$1$1{")}"`;
}

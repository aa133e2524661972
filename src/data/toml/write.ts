import { fail, LIMITS, overLimit, type Warn } from "../../diagnostics/index.js";
import { withoutTag } from "../cloudformation.js";
import { floatText } from "../float.js";
import { jsonKey, writeJson } from "../json/write.js";
import { bare, describe, Float, Literal, Spelled, type Value, type ValueMap } from "../value.js";
import { isTomlDate } from "./scalars.js";

const NUMBER = /^(?:0x[\da-fA-F]+|0o[0-7]+|[-+]?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?)$/;

/** A map as a TOML document. Keys keep their order, except that TOML needs a table's plain values first. */
export function writeToml(value: Value, warn?: Warn): string {
  const root = withoutTag(value);
  if (!(root instanceof Map)) fail(`a TOML document is a map, and cannot be ${describe(root)}`);
  const writer = new TomlWriter(warn);
  writer.table(root, []);
  return writer.text;
}

class TomlWriter {
  text = "";

  constructor(private readonly warn: Warn | undefined) {}

  table(map: ValueMap, path: string[], inList = false): void {
    if (path.length > LIMITS.depth) overLimit("depth");
    const entries = Array.from(map, ([key, item]) => [keyText(key), withoutTag(item, this.warn)] as const);
    const plain = entries.filter(([, item]) => tablesIn(item) === undefined);
    const implied = plain.length === 0 && entries.length > 0 && !inList;
    if (path.length > 0 && !implied) {
      if (this.text !== "") this.line("");
      this.line(inList ? `[[${path.join(".")}]]` : `[${path.join(".")}]`);
    }
    for (const [key, item] of plain) this.line(`${key} = ${this.inline(item, [...path, key])}`);
    for (const [key, item] of entries) {
      for (const table of tablesIn(item) ?? []) this.table(table, [...path, key], Array.isArray(item));
    }
  }

  private line(text: string): void {
    if (this.text.length + text.length > LIMITS.outputBytes) overLimit("outputBytes");
    this.text += `${text}\n`;
  }

  private inline(given: Value, path: string[]): string {
    if (path.length > LIMITS.depth) overLimit("depth");
    const value = withoutTag(given, this.warn);
    const inner = bare(value);
    if (inner === null) {
      fail(`TOML has no null, which \`${path.join(".")}\` is`, { hint: "leave the key out, or give it a value" });
    }
    if (Array.isArray(inner)) return `[${inner.map((item, at) => this.inline(item, [...path, `${at}`])).join(", ")}]`;
    if (inner instanceof Map) {
      const pairs = Array.from(
        inner,
        ([key, item]) => `${keyText(key)} = ${this.inline(item, [...path, keyText(key)])}`,
      );
      return pairs.length === 0 ? "{}" : `{ ${pairs.join(", ")} }`;
    }
    if (typeof inner === "string")
      return value instanceof Literal || (value instanceof Spelled && isTomlDate(inner)) ? inner : quoted(inner);
    if (value instanceof Spelled && NUMBER.test(value.text)) return value.text;
    return inner instanceof Float ? floatText(inner.value) : writeJson(value, { warn: this.warn });
  }
}

/** The tables that a map, or a list of nothing but maps, is written as. */
function tablesIn(value: Value): ValueMap[] | undefined {
  const items = Array.isArray(value) ? value.map((item) => withoutTag(item)) : [value];
  return items.length > 0 && items.every((item) => item instanceof Map) ? items : undefined;
}

function keyText(key: Value): string {
  const text = jsonKey(key);
  return /^[\w-]+$/.test(text) ? text : quoted(text);
}

function quoted(text: string): string {
  return /\p{Surrogate}/u.test(text) ? fail("TOML cannot hold half of a surrogate pair") : writeJson(text);
}

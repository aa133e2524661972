import type * as Toml from "smol-toml";
import { fail, LIMITS, overLimit, type Source } from "../../diagnostics/index.js";
import { floatText } from "../float.js";
import { noBreakSpaceHint } from "../no-break-space.js";
import { Float, integer, Spelled, type Value } from "../value.js";
import { KEY_MARK, spelledOut } from "./spelling.js";

/** The spellings that mean the same number in YAML. */
const PORTABLE = /^(?:0[xo][\da-fA-F]+|[-+]?[\d.]+(?:[eE][-+]?\d+)?)$/;

/** A TOML text as a map, in order. Integers are exact, numbers keep their spelling, and dates are text as written. */
export function readToml(source: Source): Value {
  return convert(checkToml(source), parse(spelledOut(source.text)), source, 0);
}

/** Fails unless the text is TOML, and gives the parser's own data. */
export function checkToml(source: Source): unknown {
  try {
    return parse(source.text);
  } catch (error) {
    const { line, column, message } = error as Toml.TomlError;
    if (line === undefined) throw error;
    const place = { file: source.name, line, column, text: source.text.split(/\r?\n/)[line - 1] };
    if (message.includes("excessively nested")) overLimit("depth", place);
    return fail(`invalid TOML: ${message.replace(/^Invalid TOML document: |\n[\s\S]*/g, "")}`, {
      place,
      hint: noBreakSpaceHint(place),
    });
  }
}

function parse(text: string): unknown {
  const toml = require("smol-toml") as typeof Toml;
  return toml.parse(text.replaceAll("\r\n", "\n"), { integersAsBigInt: true, maxDepth: LIMITS.depth });
}

/** `written` is the same part of the spelled-out text. */
function convert(data: unknown, written: unknown, source: Source, depth: number): Value {
  if (depth > LIMITS.depth) overLimit("depth", { file: source.name });
  if (typeof data === "string" || typeof data === "boolean") return data;
  const text = written as string;
  if (typeof data === "bigint") return withSpelling(integer(data), String(data), text);
  if (typeof data === "number") return withSpelling(new Float(data), floatText(data), text);
  if (data instanceof Date) return new Spelled(text, text);
  if (Array.isArray(data))
    return data.map((item, index) => convert(item, (written as unknown[])[index], source, depth + 1));
  return new Map(
    Object.entries(written as object).map(([marked, item]) => {
      const key = marked.slice(KEY_MARK.length);
      return [key, convert((data as Record<string, unknown>)[key], item, source, depth + 1)];
    }),
  );
}

function withSpelling(value: number | bigint | Float, usual: string, text: string): Value {
  return text === usual || !PORTABLE.test(text) ? value : new Spelled(value, text);
}

import type * as Toml from "smol-toml";
import { fail, LIMITS, overLimit, type Source } from "../diagnostics/index.js";
import { floatText } from "./float.js";
import { Float, integer, Spelled, type Value } from "./value.js";

const SKIPPED =
  /"""(?:[^\\]|\\[\s\S])*?"{3,5}|'''[\s\S]*?'{3,5}|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|^[ \t]*\[[\w.-]+\][ \t]*$/;
const FLOAT_OR_TIME =
  /(?<=[=,[\s])(-?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?|\d\d(?::|\d\d-)[\d:.TtZz +-]*[\dZz])(?=[ \t]*(?:[,\]}#]|$))/;
const LITERALS = new RegExp(`${SKIPPED.source}|${FLOAT_OR_TIME.source}`, "gm");

/** A TOML text as a map. Integers are exact, floats keep their spelling, and dates are text as written. */
export function readToml(source: Source): Value {
  // The parser drops the spelling, so the text is parsed once more with those literals in quotes.
  const quoted = source.text.replace(LITERALS, (token, literal) => (literal ? `"${literal}"` : token));
  const data = checkToml(source);
  return convert(data, attempt(quoted), source, 0);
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
    return fail(`invalid TOML: ${message.replace(/^Invalid TOML document: |\n[\s\S]*/g, "")}`, { place });
  }
}

function parse(text: string): unknown {
  const toml = require("smol-toml") as typeof Toml;
  return toml.parse(text.replaceAll("\r\n", "\n"), { integersAsBigInt: true, maxDepth: LIMITS.depth });
}

function attempt(text: string): unknown {
  try {
    return parse(text);
  } catch {
    // The values are right without their spelling too.
    return undefined;
  }
}

function convert(data: unknown, written: unknown, source: Source, depth: number): Value {
  if (depth > LIMITS.depth) overLimit("depth", { file: source.name });
  if (typeof data === "bigint") return integer(data);
  if (typeof data === "string" || typeof data === "boolean") return data;
  const text = typeof written === "string" ? written : undefined;
  if (typeof data === "number")
    return text === undefined || text === floatText(data) ? new Float(data) : new Spelled(new Float(data), text);
  if (data instanceof Date) {
    const stamp = text ?? data.toISOString().replace(".000", "");
    return new Spelled(stamp, stamp);
  }
  const child = (item: unknown, key: string | number): Value =>
    convert(item, (written as Record<string, unknown>)?.[key], source, depth + 1);
  if (Array.isArray(data)) return data.map(child);
  return new Map(Object.entries(data as object).map(([key, item]) => [key, child(item, key)]));
}

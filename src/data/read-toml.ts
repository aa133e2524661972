import type * as Toml from "smol-toml";
import { fail, LIMITS, overLimit, type Source } from "../diagnostics/index.js";
import { Float, integer, Spelled, type Value } from "./value.js";

/** A TOML text as a map, with exact integers. Dates are text. */
export function readToml(source: Source): Value {
  const { parse, TomlError } = require("smol-toml") as typeof Toml;
  try {
    return convert(parse(source.text, { integersAsBigInt: true, maxDepth: LIMITS.depth }), source, 0);
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    const { line, column, message } = error;
    const place = { file: source.name, line, column, text: source.text.split(/\r?\n/)[line - 1] };
    if (message.includes("excessively nested")) overLimit("depth", place);
    return fail(`invalid TOML: ${message.replace(/^Invalid TOML document: |\n[\s\S]*/g, "")}`, { place });
  }
}

function convert(data: unknown, source: Source, depth: number): Value {
  if (depth > LIMITS.depth) overLimit("depth", { file: source.name });
  if (typeof data === "bigint") return integer(data);
  if (typeof data === "number") return new Float(data);
  if (typeof data === "string" || typeof data === "boolean") return data;
  if (Array.isArray(data)) return data.map((item) => convert(item, source, depth + 1));
  if (data instanceof Date) {
    const text = data.toISOString().replace(".000", "");
    return new Spelled(text, text);
  }
  return new Map(Object.entries(data as object).map(([key, item]) => [key, convert(item, source, depth + 1)]));
}

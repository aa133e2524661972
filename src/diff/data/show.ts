import {
  bare,
  compareText,
  Float,
  floatText,
  isUnquotedKey,
  jsonKey,
  Opaque,
  Spelled,
  Tagged,
  type Value,
  type ValueMap,
  WordBoolean,
  Wrapped,
  writeJson,
  writeYaml,
} from "../../data/index.js";
import { pathText } from "../../values/index.js";

/** A value on one line, in YAML's flow style. Text that could be taken for anything else is in quotes. */
export function show(value: Value): string {
  if (typeof value === "string") return isPlain(value) ? value : writeJson(value);
  if (value instanceof Spelled) return value.text || "null";
  if (value instanceof Tagged) return `${value.tag} ${show(value.value)}`;
  if (value instanceof Wrapped) return show(value.value);
  if (value instanceof Opaque) return show(value.toData());
  if (value instanceof Float) return floatText(value.value);
  if (Array.isArray(value)) return `[${value.map(show).join(", ")}]`;
  if (!(value instanceof Map)) return String(value);
  return `{${Array.from(value, ([key, item]) => `${showKey(value, key)}: ${show(item)}`).join(", ")}}`;
}

/** A key as its map has it. To a YAML reader, `no:` and `80:` are other keys than `"no":` and `"80":`. */
export function showKey(map: ValueMap, key: Value): string {
  return typeof key !== "string" || isUnquotedKey(map, key) ? jsonKey(key) : show(key);
}

function isPlain(text: string): boolean {
  return !text.includes("->") && writeYaml(text) === `${text}\n`;
}

/**
 * Text that is the same for two values exactly when they are the same data. Where readers disagree the spelling
 * counts: `0644` is not `"0644"`, `no` is neither `"no"` nor `false`, and `1.10` is not `1.1`.
 */
export function fingerprint(value: Value): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value instanceof Spelled) return spellingCounts(value) ? `<${value.text}>` : fingerprint(value.value);
  if (value instanceof Tagged) return `${value.tag} ${fingerprint(value.value)}`;
  if (value instanceof Wrapped) return fingerprint(value.value);
  if (value instanceof Opaque) return fingerprint(value.toData());
  if (value instanceof Float) return `<${floatText(value.value)}>`;
  if (Array.isArray(value)) return `[${value.map(fingerprint).join()}]`;
  if (!(value instanceof Map)) return String(value);
  const entries = Array.from(
    value,
    ([key, item]) => `${isUnquotedKey(value, key) ? `<${key}>` : JSON.stringify(jsonKey(key))}:${fingerprint(item)}`,
  );
  return `{${entries.sort(compareText).join()}}`;
}

function spellingCounts(scalar: Spelled): boolean {
  const { value, text } = scalar;
  // YAML 1.1 reads `0o17` as text.
  return scalar instanceof WordBoolean || typeof value === "string" || value instanceof Float || text.startsWith("0o");
}

export function isCollection(value: Value): boolean {
  const inner = bare(value);
  return inner instanceof Map || Array.isArray(inner);
}

/** The path of a key below `parent`: `a.b`, or `a["b.c"]` where a dot would mislead. */
export function keyPath(parent: string, key: string): string {
  const step = pathText([key]);
  return parent === "" || step.startsWith("[") ? parent + step : `${parent}.${step}`;
}

import { fail, LIMITS, overLimit, type Warn } from "../../diagnostics/index.js";
import { longForm } from "../cloudformation.js";
import { compare } from "../compare.js";
import { Extent } from "../extent.js";
import { floatText } from "../float.js";
import {
  bare,
  describe,
  Float,
  Opaque,
  Spelled,
  Tagged,
  type Value,
  type ValueMap,
  WordBoolean,
  Wrapped,
} from "../value.js";
import { Timestamp } from "../yaml/scalars-1.1.js";

export interface JsonOptions {
  /** One level of indentation. Without it the JSON is one line. */
  readonly indent?: string;
  readonly sortKeys?: boolean;
  /** Escape everything outside ASCII, as `json.dumps` does. */
  readonly ascii?: boolean;
  /** Write `NaN` and `Infinity`, as `json.dumps` does, though they are not JSON. */
  readonly nonFinite?: boolean;
  /** Between items, and after a key. */
  readonly separators?: readonly [string, string];
  /** Write a date and its time with a `T` between them, as Ansible does. */
  readonly isoTimes?: boolean;
  readonly warn?: Warn;
}

const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const NEEDS_NO_ESCAPE = /^[ !#-[\]-~]*$/;
const BEYOND_ASCII = /[^ -~]/;

export function writeJson(value: Value, options: JsonOptions = {}): string {
  return typeof value === "string" ? quote(value, options) : write(value, options, 0, new Extent());
}

function write(value: Value, options: JsonOptions, depth: number, extent: Extent): string {
  if (typeof value === "string") return quote(value, options);
  if (value === null || typeof value !== "object") return String(value);
  if (value instanceof Map || Array.isArray(value)) return writeContainer(value, options, depth, extent);
  if (value instanceof Float) return float(value.value, options);
  if (value instanceof Spelled) return spelled(value, options);
  if (value instanceof Tagged) return write(longForm(value, options.warn), options, depth, extent);
  if (value instanceof Wrapped) return write(value.value, options, depth, extent);
  if (options.isoTimes && value instanceof Timestamp) return quote(value.toText().replace(" ", "T"), options);
  return write(value.toData(), options, depth, extent);
}

function writeContainer(value: Value[] | ValueMap, options: JsonOptions, depth: number, extent: Extent): string {
  extent.enter(depth);
  const { indent, separators } = options;
  const isList = Array.isArray(value);
  const margin = indent === undefined ? "" : `\n${indent.repeat(depth)}`;
  const first = margin + (indent ?? "");
  const between = (separators?.[0] ?? (indent === undefined ? ", " : ",")) + first;
  const colon = separators?.[1] ?? ": ";
  let text = "";
  const add = (item: Value, key: Value): void => {
    text += text === "" ? first : between;
    if (!isList) text += quote(jsonKey(key), options) + colon;
    text += write(item, options, depth + 1, extent);
    if (text.length > LIMITS.outputBytes) overLimit("outputBytes");
  };
  (options.sortKeys && !isList ? new Map([...value].sort(([a], [b]) => compare(a, b))) : value).forEach(add);
  if (text !== "") text += margin;
  return isList ? `[${text}]` : `{${text}}`;
}

/** A key as text, for formats whose keys are all text. */
export function jsonKey(key: Value): string {
  if (typeof key === "string") return key;
  if (key instanceof Spelled) return key.text;
  const inner = bare(key);
  if (inner instanceof Float) return float(inner.value, { nonFinite: true });
  if (inner instanceof Opaque) return jsonKey(inner.toData());
  return inner === null || typeof inner !== "object" ? String(inner) : fail(`${describe(key)} cannot be a key here`);
}

function spelled(scalar: Spelled, options: JsonOptions): string {
  const { value, text } = scalar;
  if (typeof value !== "string" && JSON_NUMBER.test(text)) return text;
  if (scalar instanceof WordBoolean && text === text.toUpperCase()) {
    options.warn?.(`\`${text}\` is written as the boolean ${value}`, {
      place: scalar.place(),
      hint: `write "${text}" in quotes if it is text, or ${value} if it is a boolean`,
    });
  }
  return writeJson(value, options);
}

function float(value: number, options: JsonOptions): string {
  if (Number.isFinite(value)) return floatText(value);
  return options.nonFinite ? String(value) : fail("JSON has no infinity and no NaN");
}

function quote(text: string, { ascii }: JsonOptions): string {
  if (NEEDS_NO_ESCAPE.test(text)) return `"${text}"`;
  const quoted = JSON.stringify(text);
  if (!BEYOND_ASCII.test(quoted)) return quoted;
  // JSON is often read as YAML, which refuses or folds these few characters unless they are escaped.
  const escaped = ascii ? /[^ -~]/g : /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;
  return quoted.replace(escaped, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

import { LIMITS, overLimit, type Warn } from "../diagnostics/index.js";
import { Extent } from "./extent.js";
import { floatText } from "./float.js";
import { writeJson } from "./json/write.js";
import type { Rules } from "./rules.js";
import { Float, isTuple, Opaque, Spelled, type Value, Wrapped } from "./value.js";

/** What `{{ value }}` prints, and what text filters work on. */
export function toText(value: Value, rules: Rules, warn?: Warn): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (value instanceof Spelled && value.value !== null) return value.text;
  if (value instanceof Wrapped) return toText(value.value, rules, warn);
  if (value instanceof Float) return floatText(value.value);
  if (value instanceof Opaque) return value.toText(rules);
  if (rules.printing === "python") return repr(value, rules);
  return value === null ? "" : writeJson(value, { warn });
}

/** Python's `repr`. */
export function repr(value: Value, rules: Rules, depth = 0, extent = new Extent()): string {
  if (value instanceof Wrapped) return value.toRepr(repr(value.value, rules, depth));
  if (typeof value === "string") return quoteAsPython(value);
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (typeof value !== "object") return String(value);
  if (value instanceof Float) return floatText(value.value);
  if (value instanceof Opaque) return value.toRepr(rules);
  extent.enter(depth);
  let size = 0;
  const show = (item: Value): string => {
    const text = repr(item, rules, depth + 1, extent);
    size += text.length + 2;
    return size > LIMITS.outputBytes ? overLimit("outputBytes") : text;
  };
  if (value instanceof Map) return `{${Array.from(value, ([key, item]) => `${show(key)}: ${show(item)}`).join(", ")}}`;
  const items = value.map(show).join(", ");
  return isTuple(value) ? `(${items}${value.length === 1 ? "," : ""})` : `[${items}]`;
}

const SHORT_ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t", "\\": "\\\\", " ": " " };

function quoteAsPython(text: string): string {
  const quote = text.includes("'") && !text.includes('"') ? '"' : "'";
  const escaped = text.replace(/[\\\p{C}\p{Z}]/gu, (char) => SHORT_ESCAPES[char] ?? hexEscape(char));
  return quote + escaped.replaceAll(quote, `\\${quote}`) + quote;
}

/** `\x07`, `\u2028` or `\U0001f600`, which Python and YAML both read. */
export function hexEscape(char: string): string {
  const hex = (char.codePointAt(0) as number).toString(16);
  if (hex.length <= 2) return `\\x${hex.padStart(2, "0")}`;
  return hex.length <= 4 ? `\\u${hex.padStart(4, "0")}` : `\\U${hex.padStart(8, "0")}`;
}

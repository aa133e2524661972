// How `set` writes keys and values, so that a values file gives them back as they are meant.

import { bare, isUnquotedKey, jsonKey, untag, type Value, writeJson, writeYaml } from "../../data/index.js";
import { forValuesFile } from "../../values/index.js";
import type { Written } from "../outline.js";

/** Stands for the value of a key that is to go. */
export const DELETE = Symbol("delete");

export interface NewValue {
  readonly value: Value | typeof DELETE;
  /** A scalar as its author wrote it, on one line. */
  readonly spelling?: string | undefined;
  /** A map that is not to merge with the one below it. */
  readonly replaces?: boolean;
}

/** Where a text is to stand. */
export interface Spot {
  readonly json: boolean;
  readonly inFlow: boolean;
  /** What opens an expression, a statement or a comment in this file. */
  readonly openers: readonly string[];
  /** The value that it replaces or overrides, whose style it follows, and the quote that that starts with. */
  readonly like?: Pick<Written, "kind" | "flow"> | undefined;
  readonly quote?: string | undefined;
}

const NOWHERE: Spot = { json: false, inFlow: true, openers: [] };

/** The value as `--set` takes it. */
export function assignedText({ value }: NewValue): string {
  return value === DELETE ? "!delete" : replacing(value, flowText(value, NOWHERE));
}

/** The text of a value, or of the maps that lead to it by these keys. */
export function valueText(wanted: NewValue, spot: Spot, keys: readonly string[] = []): string {
  const [key, ...deeper] = keys;
  if (key !== undefined) {
    const inner = valueText(wanted, spot, deeper);
    const name = keyText(escapedKey(key), spot);
    if (spot.inFlow || spot.json) return `{${name}: ${inner}}`;
    return `\n${name}:${inner.startsWith("\n") ? "" : " "}${inner}`.replace(/\n(?!\n)/g, "\n  ");
  }
  if (wanted.value === DELETE) return spot.inFlow ? "!delete null" : "!delete";
  const text = plainText(forValuesFile(wanted.value), wanted.spelling, spot);
  return wanted.replaces ? replacing(wanted.value, text) : text;
}

/** A key with `@@` wherever it would be read as an override. */
export function escapedKey(key: string): string {
  return [...(forValuesFile(new Map([[key, null]])) as Map<string, Value>).keys()][0] as string;
}

export function keyText(key: string, spot: Spot, quote = ""): string {
  const isPlain = spot.inFlow ? /^[\w][\w@!+./-]*$/.test(key) : /^:?[\w](?:[\w@!+,./-]|:(?=\w))*$/.test(key);
  return isPlain && !spot.json && quote === "" ? key : quoted(key, spot, quote);
}

function replacing(value: Value, text: string): string {
  return value instanceof Map ? `!replace${text.startsWith("\n") ? "" : " "}${text}` : text;
}

function plainText(value: Value, spelling: string | undefined, spot: Spot): string {
  const { json, inFlow, like, quote } = spot;
  if (json) return flowText(value, spot);
  const isLines = typeof value === "string" && value.includes("\n");
  if (typeof value === "string" && quote && !isLines) return quoted(value, spot, quote);
  const fits = spelling !== undefined && !hasOpener(spelling, spot) && (!inFlow || /^["']|^[^,[\]{}]*$/.test(spelling));
  if (fits && spelling !== "") return spelling;
  const inner = bare(value);
  const isCollection = inner instanceof Map || Array.isArray(inner);
  const wasBlock = (like?.kind === "map" || like?.kind === "list") && !like.flow;
  if (inFlow || (isCollection && !wasBlock)) return flowText(value, spot);
  // Nothing says that a line end follows, as a literal block that ends in one would need.
  const block = writeYaml(new Map([["key", value]]), { finalNewline: like?.kind === "block-text" });
  return hasOpener(block, spot) ? flowText(value, spot) : block.replace(/^key: ?|\n$/g, "");
}

/** On one line, in a form that may stand anywhere. */
function flowText(value: Value, spot: Spot): string {
  const [tag, inner] = untag(value);
  if (tag) return `${tag} ${flowText(inner, spot)}`;
  if (Array.isArray(inner)) return `[${inner.map((item) => flowText(item, spot)).join(", ")}]`;
  if (inner instanceof Map) {
    const name = (key: Value): string => (isUnquotedKey(inner, key) && !spot.json ? jsonKey(key) : flowText(key, spot));
    return `{${Array.from(inner, ([key, item]) => `${name(key)}: ${flowText(item, spot)}`).join(", ")}}`;
  }
  if (typeof inner === "string" && (spot.json || hasOpener(inner, spot))) return quoted(inner, spot, '"');
  return spot.json ? writeJson(inner) : writeYaml(inner, { finalNewline: false });
}

/** In double quotes, an escape hides `{{` from the template engine. */
function quoted(text: string, spot: Spot, quote: string): string {
  const hex = (char: string): string => `\\u${char.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const hasEscapes = /[\p{Cc}\u2028\u2029\ufeff\ufffe\uffff]/u.test(text);
  if (quote === "'" && !hasEscapes && !hasOpener(text, spot)) return `'${text.replaceAll("'", "''")}'`;
  const escaped = (char: string, at: number): string => {
    const opens = spot.openers.some((opener) => text.startsWith(opener, at));
    return opens || /[\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]/.test(char)
      ? hex(char)
      : JSON.stringify(char).slice(1, -1);
  };
  return `"${text.replace(/./gsu, escaped)}"`;
}

function hasOpener(text: string, { openers }: Spot): boolean {
  return openers.some((opener) => text.includes(opener));
}

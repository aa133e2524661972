import { LIMITS, overLimit } from "../../diagnostics/index.js";
import { longForm } from "../cloudformation.js";
import { compareText, sortTexts } from "../compare.js";
import { Extent } from "../extent.js";
import { floatText } from "../float.js";
import { jsonKey } from "../json/write.js";
import { unquotedKeysOf } from "../keys.js";
import { hexEscape } from "../print.js";
import { mayBeMisread } from "../scalars.js";
import { bare, Float, Literal, Opaque, Spelled, Tagged, type Value, type ValueMap, Wrapped } from "../value.js";

export interface YamlOptions {
  readonly sortKeys?: boolean;
  /** Spaces a level. The default is 2. */
  readonly indent?: number;
  /** Whether a list stands further in than its key. The default is true. */
  readonly indentLists?: boolean;
  /** The default is true. Without it the text still reads back the same, whether or not a line end follows it. */
  readonly finalNewline?: boolean;
}

/** Block-style YAML that every YAML 1.1 or 1.2 reader takes as it would have taken the source. */
export function writeYaml(value: Value, options: YamlOptions = {}): string {
  const writer = new YamlWriter(options);
  writer.root(value);
  return options.finalNewline === false ? writer.text : `${writer.text}\n`;
}

const LONGEST_SIMPLE_KEY = 1000;
/** What only an escape can carry: control characters, the other line breaks of YAML 1.1, and non-characters. */
const UNPRINTABLE = /(?!\n)[\p{Cc}\p{Surrogate}\u2028\u2029\ufeff\ufffe\uffff]/u;
/** Most text. Only a word of up to five letters, or one like `e5`, can be taken for something else. */
const SURELY_PLAIN = /^(?![a-zA-Z]{1,5}$|[eE]-?\d)[a-zA-Z/_][\w./-]*$/;
const BREAKS_PLAIN = /^[\s,[\]{}#&*!|>'"%@`]|^[-?:](?:\s|$)|^(?:---|\.\.\.)|:(?:\s|$)|\s#|\s$|\n/;
/** The numbers and dates of JSON and TOML that YAML 1.1 and 1.2 both read as the same. */
const SAME_IN_YAML =
  /^(?:0x[\da-fA-F]+|[-+]?\d+(?:\.\d+(?:[eE][-+]\d+)?)?|\d{4}-\d\d-\d\d(?:[Tt ]\d\d:\d\d:[\d.:+Z-]+)?)$/;
const SHORT_ESCAPES: Readonly<Record<string, string>> = {
  "\n": "\\n",
  "\t": "\\t",
  "\r": "\\r",
  '"': '\\"',
  "\\": "\\\\",
};

class YamlWriter {
  text = "";
  private readonly step: string;
  private readonly extent = new Extent();

  constructor(private readonly options: YamlOptions) {
    this.step = " ".repeat(options.indent ?? 2);
  }

  root(value: Value): void {
    const [tag, inner] = untag(value);
    if (isBlock(inner)) {
      if (tag) this.text += `${tag}\n`;
      this.block(inner, "", 0, true);
      return;
    }
    // A lone scalar may be pasted anywhere, a flow collection included, so it stays on one line.
    const text = bare(inner);
    const scalar = typeof text === "string" && /[,[\]{}]|^[?:]/.test(text) ? quoted(text) : inline(inner);
    this.text += tag ? `${tag} ${scalar}` : scalar;
  }

  /** A list or map whose first line has been indented already. `last` is whether it ends the text. */
  private block(value: Value[] | ValueMap, indent: string, depth: number, last: boolean): void {
    this.extent.enter(depth);
    const isList = Array.isArray(value);
    const keys = isList ? undefined : this.options.sortKeys ? sortedKeys(value) : [...value.keys()];
    const unquoted = isList ? undefined : unquotedKeysOf(value);
    const { length } = keys ?? (value as Value[]);
    const lineBreak = `\n${indent}`;
    for (let index = 0; index < length; index++) {
      if (index > 0) this.text += lineBreak;
      const isLast = last && index === length - 1;
      if (isList) {
        this.text += "-";
        this.child(value[index] as Value, indent, depth, isLast, true);
      } else {
        const key = keys?.[index] as Value;
        const name = unquoted?.has(key as string) ? (key as string) : keyText(key);
        this.text += name.length > LONGEST_SIMPLE_KEY ? `? ${name}${lineBreak}:` : `${name}:`;
        this.child(value.get(key) as Value, indent, depth, isLast, false);
      }
      if (this.text.length > LIMITS.outputBytes) overLimit("outputBytes");
    }
  }

  /** What follows a `-` or a `key:` that stands at `indent`. */
  private child(value: Value, indent: string, depth: number, last: boolean, inList: boolean): void {
    if (typeof value !== "object" && (typeof value !== "string" || !value.includes("\n"))) {
      this.text += ` ${inline(value)}`;
      return;
    }
    const [tag, inner] = untag(value);
    if (tag) this.text += ` ${tag}`;
    const further = indent + (inList ? "  " : this.step);
    if (!isBlock(inner)) {
      const open = last && this.options.finalNewline === false;
      this.text += ` ${typeof inner === "string" && inner.includes("\n") ? lines(inner, further, open) : inline(inner)}`;
      return;
    }
    const flush = !inList && Array.isArray(inner) && this.options.indentLists === false;
    const own = flush ? indent : further;
    this.text += inList && !tag ? " " : `\n${own}`;
    this.block(inner, own, depth + 1, last);
  }
}

/** A value's tag, and the value without any wrapper but its spelling. */
export function untag(value: Value): [tag: string | undefined, value: Value] {
  if (typeof value !== "object" || value instanceof Map || value instanceof Spelled) return [undefined, value];
  if (value instanceof Tagged) {
    const [inner, content] = untag(value.value);
    return [value.tag, inner ? longForm(new Tagged(inner, content)) : content];
  }
  if (value instanceof Wrapped) return untag(value.value);
  return value instanceof Opaque ? untag(value.toData()) : [undefined, value];
}

function sortedKeys(map: ValueMap): Value[] {
  const keys = [...map.keys()];
  if (keys.every((key) => typeof key === "string")) return sortTexts(keys);
  return keys.sort((a, b) => compareText(jsonKey(a), jsonKey(b)));
}

function isBlock(value: Value): value is Value[] | ValueMap {
  return Array.isArray(value) ? value.length > 0 : value instanceof Map && value.size > 0;
}

function keyText(key: Value): string {
  if (typeof key === "string") return inline(key);
  const inner = bare(key);
  return inline(Array.isArray(inner) || inner instanceof Map ? jsonKey(inner) : untag(key)[1]);
}

/** A scalar or an empty collection, on one line. */
function inline(value: Value): string {
  if (typeof value === "string") {
    if (SURELY_PLAIN.test(value)) return value;
    return mayBeMisread(value) || BREAKS_PLAIN.test(value) || UNPRINTABLE.test(value) ? quoted(value) : value;
  }
  if (typeof value !== "object") return String(value);
  if (value instanceof Spelled) {
    return value instanceof Literal && !SAME_IN_YAML.test(value.text) ? inline(value.value) : value.text;
  }
  if (value instanceof Float)
    return floatText(value.value)
      .replace(/^(-?\d)e/, "$1.0e")
      .replace(/inf|nan/, ".$&");
  return value instanceof Map ? "{}" : Array.isArray(value) ? "[]" : String(value);
}

function quoted(text: string): string {
  return text.includes("\n") || UNPRINTABLE.test(text) ? `"${escaped(text)}"` : `'${text.replaceAll("'", "''")}'`;
}

function escaped(text: string): string {
  return text.replace(
    new RegExp(`["\\\\\\n]|${UNPRINTABLE.source}`, "gu"),
    (char) => SHORT_ESCAPES[char] ?? hexEscape(char),
  );
}

/**
 * Text of several lines, a line each so that it diffs well. A literal block cannot say that it ends in a newline
 * when nothing is sure to follow it (`open`), so such text goes in double quotes.
 */
function lines(text: string, indent: string, open: boolean): string {
  const ended = text.endsWith("\n");
  const literal = !UNPRINTABLE.test(text.replaceAll("\t", "")) && !/^\s|\n[ \t]+(?:\n|$)|\n\n$/.test(text);
  if (literal && !(ended && open)) {
    return `${ended ? "|" : "|-"}\n${indent}${(ended ? text.slice(0, -1) : text).replace(/\n(?!\n)/g, `\n${indent}`)}`;
  }
  const parts = text.split(/(?<=\n)/).map((line) => escaped(line).replace(/^ /, "\\ "));
  return `"${parts.join(`\\\n${indent}`)}"`;
}

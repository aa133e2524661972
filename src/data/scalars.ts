import { fail, type Locator, type Place } from "../diagnostics/index.js";
import { floatText } from "./float.js";
import type { ScalarNode } from "./node.js";
import type { Rules } from "./rules.js";
import { isTomlDate, readTomlLiteral } from "./toml/scalars.js";
import { BinarySecret, Ciphertext } from "./unreadable.js";
import { bare, describe, Float, integer, Literal, Spelled, Tagged, type Value, WordBoolean } from "./value.js";
import { readYaml11, SMALL_INTEGER } from "./yaml/scalars-1.1.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const WORD_BOOLEAN = /^(?:yes|Yes|YES|no|No|NO|on|On|ON|off|Off|OFF)$/;
const INTEGER = /^(?:[-+]?(?:0|[1-9]\d*)|0o[0-7]+|0x[\da-fA-F]+)$/;
/** Without a point the exponent needs a sign: `1234e56` is more likely a commit hash. */
const FLOAT = /^[-+]?(?:(?:(?:0|[1-9]\d*)\.\d*|\.\d+)(?:[eE][-+]?\d+)?|(?:0|[1-9]\d*)[eE][-+]\d+)$/;
const NON_FINITE = /^(?:[-+]?\.(?:inf|Inf|INF)|\.(?:nan|NaN|NAN))$/;

/** What some reader of YAML 1.1 or 1.2 takes for a null, boolean, number, date or merge key. */
const NOT_TEXT_SOMEWHERE = new RegExp(
  `^(?:${[
    "~|null|true|false|yes|no|on|off|y|n|=|<<|",
    "[-+]?\\.(?:inf|nan)",
    "[-+]?0(?:x[\\da-f_]+|o[0-7_]+|b[01_]+)",
    "[-+]?(?:\\d[\\d_]*(?::[\\d_]+)*(?:\\.[\\d_]*)?|\\.[\\d_]*)(?:e[-+]?\\d+)?",
    "[-+]?e[-+]?\\d+",
    "\\d{4}-\\d\\d?-\\d\\d?(?:[t \\t]+\\d\\d?:\\d\\d?:\\d\\d?.*)?",
  ].join("|")})$`,
  "i",
);

export function looksLikeNonText(text: string): boolean {
  return NOT_TEXT_SOMEWHERE.test(text);
}

/** Ruby reads `:name` as a symbol and `80,443` as a number, and Go drops each `_` before it looks for a number. */
const NOT_TEXT_TO_RUBY_OR_GO = new RegExp(
  `^(?:${[
    ":.+",
    "[-+]?(?:\\d[\\d_,]*(?:\\.\\d*(?:e[-+]\\d+)?)?|0x[\\da-f_,]+|0b[01_,]+)",
    "(?=[-+.\\d].*_)[-+]?_*(?:0_*[xob][\\da-f_]+|[\\d_]*\\.?[\\d_]+(?:e_*[-+]?[\\d_]+)?)",
  ].join("|")})$`,
  "i",
);
const MISREAD_SOMEWHERE = new RegExp(`${NOT_TEXT_SOMEWHERE.source}|${NOT_TEXT_TO_RUBY_OR_GO.source}`, "i");

/** `looksLikeNonText`, with the habits of single readers too. A writer puts such text in quotes. */
export function mayBeMisread(text: string): boolean {
  return MISREAD_SOMEWHERE.test(text);
}

/** The value of an unquoted scalar, with its spelling wherever printing the value would not give it back. */
function readAsWritten(text: string, place: () => Place): Value {
  if (!mayBeMisread(text)) return text;
  if (text === "" || text === "null") return null;
  if (text === "true" || text === "false") return text === "true";
  if (INTEGER.test(text) || FLOAT.test(text)) return readNumber(text, Spelled);
  if (NULL.test(text)) return new Spelled(null, text);
  if (BOOLEAN.test(text)) return new Spelled(/^t/i.test(text), text);
  if (WORD_BOOLEAN.test(text)) return new WordBoolean(/^(?:yes|on)$/i.test(text), text, place);
  if (NON_FINITE.test(text)) return new Spelled(new Float(Number(text.replace(/\.inf/i, "Infinity"))), text);
  return new Spelled(text, text);
}

function readNumber(text: string, Spelling: typeof Spelled): Value {
  if (SMALL_INTEGER.test(text)) return Number(text);
  const value = INTEGER.test(text) ? integer(BigInt(text)) : new Float(Number(text));
  return (value instanceof Float ? floatText(value.value) : String(value)) === text ? value : new Spelling(value, text);
}

function readJsonLiteral(text: string, rules: Rules): Value {
  if (/^[tfn]/.test(text)) return text === "null" ? null : text === "true";
  return rules.scalars === "as-written" ? readNumber(text, Literal) : bare(readNumber(text, Literal));
}

function readToml(text: string, rules: Rules, place: () => Place): Value {
  if (rules.scalars === "as-written") return readTomlLiteral(text);
  return isTomlDate(text) ? readYaml11(text, place) : bare(readTomlLiteral(text));
}

const STANDARD_TAGS: ReadonlyMap<string, string> = new Map([
  ["!!int", "an integer"],
  ["!!float", "a number"],
  ["!!bool", "a boolean"],
  ["!!null", "null"],
]);

export function scalarValue(node: ScalarNode, rules: Rules, locator: Locator): Value {
  const { text, style, tag } = node;
  if (tag !== undefined) return taggedScalar(node, tag, rules, locator);
  if (style === "quoted") return text;
  if (style === "json") return readJsonLiteral(text, rules);
  const place = (): Place => locator.place(node.at);
  if (style === "toml") return readToml(text, rules, place);
  if (style !== "plain") return style === "binary" ? new BinarySecret() : new Ciphertext(text, place);
  return rules.scalars === "as-written" ? readAsWritten(text, place) : readYaml11(text, place);
}

function taggedScalar(node: ScalarNode, tag: string, rules: Rules, locator: Locator): Value {
  const { text, at } = node;
  // YAML 1.2 makes this text. To PyYAML it is no tag at all, and undoes even quotes.
  if (tag === "!" && rules.scalars === "yaml-1.1") return readYaml11(text, () => locator.place(at));
  if (tag === "!!str" || tag === "!") return text;
  const wanted = STANDARD_TAGS.get(tag);
  if (wanted === undefined) {
    return new Tagged(
      tag,
      node.style === "plain" && text !== "" && mayBeMisread(text) ? new Spelled(text, text) : text,
    );
  }
  const value = scalarValue({ kind: "scalar", style: "plain", text, at }, rules, locator);
  if (describe(value) === wanted) return value;
  if (tag === "!!float" && /^[-+]?\d+(?:[eE]\d+)?$/.test(text)) return new Float(Number(text));
  return fail(`\`${tag}\` needs ${wanted}`, { place: locator.place(at) });
}

/** A list or map under the tag that it was written with. */
export function withTag(tag: string | undefined, value: Value): Value {
  return tag === undefined || tag === "!" || tag === "!!map" || tag === "!!seq" ? value : new Tagged(tag, value);
}

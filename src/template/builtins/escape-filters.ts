import { bare, type JsonOptions, type Value, writeJson } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import { type Call, type Native, native } from "../callable.js";
import { Markup, Undefined } from "../special-values.js";
import { asInteger, asMap, isGiven, isOn, type Maybe, textIn, unsupported } from "./arguments.js";
import { entriesOf } from "./containers.js";
import { unescapeHtml } from "./entities.js";
import { Sequence } from "./iterables.js";
import { escapeHtml, escapeUnlessSafe } from "./markup.js";
import { repeat, words } from "./strings.js";

const escapeOnce = native(["s"], (call, value: Value) =>
  value instanceof Markup ? value : new Markup(escapeHtml(call.text(value)), true),
);

export const ESCAPE_FILTERS: Record<string, Native> = {
  escape: escapeOnce,
  e: escapeOnce,
  forceescape: native(["value"], (call, value: Value) => new Markup(escapeHtml(call.text(value)), true)),

  safe: native({ params: ["value"], yaml: "always", keepsSecrets: true }, (call, value: Value) => {
    return new Markup(call.text(value));
  }),

  striptags: native(["value"], (call, value: Value) => {
    const untagged = call
      .text(value)
      .replace(/<!--.*?-->/gs, "")
      .replace(/<[^>]*>/g, "");
    return unescapeHtml(words(untagged).join(" "));
  }),

  xmlattr: native(["d", "autospace?"], xmlattr),
  urlencode: native(["value"], urlencode),
  urlize: unsupported("urlize", "it makes links for HTML pages"),

  tojson: native({ params: ["value", "indent?"], yaml: "always" }, (call, value: Value, indent: Maybe) => {
    const json = writeJson(value, { ...jsonOptions(call, indent), sortKeys: true, ascii: true });
    return new Markup(json.replace(/[<>&']/g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`));
  }),

  dump: native({ params: ["value", "spaces?"], yaml: "always" }, (call, value: Value, spaces: Maybe) =>
    writeJson(value, isOn(spaces) ? jsonOptions(call, spaces) : { separators: [",", ":"], warn: call.warn }),
  ),
};

/** How a filter writes JSON under the rules in force. `indent` is a number of spaces, or text. */
export function jsonOptions(call: Call, indent: Maybe): JsonOptions {
  const python = call.rules.writers === "python";
  return {
    indent: isGiven(indent) ? (textIn(indent) ?? repeat(" ", asInteger(indent, "`indent`"))) : undefined,
    ascii: python,
    nonFinite: python,
    warn: call.warn,
  };
}

function xmlattr(call: Call, value: Value, autospace: Value = true): Value {
  const escaped = (part: Value): string => escapeUnlessSafe(part, call.text(part));
  const attributes = [...asMap(value, "the value")]
    .filter(([, item]) => isGiven(item) && !(item instanceof Undefined))
    .map(([key, item]) => {
      if (/[\s/>=]/.test(call.text(key))) fail("the name of an attribute cannot hold white space, `/`, `>` or `=`");
      return `${escaped(key)}="${escaped(item)}"`;
    });
  return (isOn(autospace) && attributes.length > 0 ? " " : "") + attributes.join(" ");
}

function urlencode(call: Call, value: Value): Value {
  const inner = bare(value);
  const isQuery = inner instanceof Map || Array.isArray(inner) || inner instanceof Sequence;
  if (!isQuery) return percentEncode(call.text(value)).replaceAll("%2F", "/");
  const field = (part: Value): string => percentEncode(call.text(part)).replaceAll("%20", "+");
  return entriesOf(value, call)
    .map((pair) => pair.map(field).join("="))
    .join("&");
}

function percentEncode(text: string): string {
  return text.replace(/[^\w.~-]+/g, (run) => Buffer.from(run).toString("hex").toUpperCase().replace(/../g, "%$&"));
}

// What a reader gets, in words.

import { bare, DEFAULT_RULES, Float, floatText, isBlank, type Node, Timestamp, toText } from "../../data/index.js";
import { isTypedInYaml11, readYaml11 } from "../../data/yaml/scalars-1.1.js";
import { Problems } from "../../diagnostics/index.js";
import type { Format } from "./formats.js";

const LONGEST_SHOWN = 60;
const ESCAPED: Record<string, string> = {
  "\t": "a tab",
  "\n": "a line break",
  "\r": "a carriage return",
  "\b": "a backspace",
  "\f": "a form feed",
};
const YAML_12_NUMBER = /^(?:[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?|0o[0-7]+)$/;

export function describeNode(node: Node): string {
  if (node.kind !== "scalar") return `a ${node.kind}`;
  if (isBlank(node)) return "null";
  if (node.tag !== undefined && node.text === "") return "a tag";
  const text = node.text.length > LONGEST_SHOWN ? `${node.text.slice(0, LONGEST_SHOWN)}…` : node.text;
  // In quotes, a tab looks just like the `\t` that it was read from.
  const control = /\p{Cc}/u.exec(text)?.[0];
  const name = control && ESCAPED[control];
  if (name) return `${JSON.stringify(text)}, with ${name} in it`;
  return /^[^\s`\p{C}](?:[^`\p{C}]*[^\s`\p{C}])?$/u.test(text) ? `\`${text}\`` : JSON.stringify(text);
}

/** What a reader makes of a bare scalar, if that is neither this text nor a number or boolean that is spelled so. */
export function otherType(format: Format, text: string): string | undefined {
  const read = format.name === "YAML" ? inYaml(text) : inJsonOrToml(text);
  return read === undefined || read === `\`${text}\`` ? undefined : read;
}

function inYaml(text: string): string | undefined {
  if (/^[yn]$/i.test(text)) return `\`${/y/i.test(text)}\`, if it is Kubernetes or another that follows YAML 1.1`;
  if (!isTypedInYaml11(text)) return YAML_12_NUMBER.test(text) ? number(text) : undefined;
  const value = new Problems().attempt(() => bare(readYaml11(text, () => ({ file: "" }))));
  if (value === undefined || typeof value === "string") return "an error";
  if (value instanceof Timestamp) return "a date";
  if (value instanceof Float && !Number.isFinite(value.value)) return "a number";
  return value === null ? "null" : `\`${toText(value, DEFAULT_RULES)}\``;
}

/** Only a date is meant where text stands bare in TOML and is no number. */
function inJsonOrToml(text: string): string | undefined {
  if (text === "null") return text;
  if (/^[-+]?(?:inf|nan)$/.test(text)) return "a number";
  return Number.isNaN(Number(text.replaceAll("_", ""))) ? undefined : number(text.replaceAll("_", ""));
}

function number(text: string): string {
  const isInteger = /^(?:[-+]?\d+|0[xob].+)$/.test(text);
  return `\`${isInteger ? BigInt(text) : floatText(Number(text))}\``;
}

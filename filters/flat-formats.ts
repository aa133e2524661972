import { describe, jsonKey, type Value, withoutTag } from "../src/data/index.js";
import { fail, LIMITS, overLimit } from "../src/diagnostics/index.js";
import { asMap, type Call, checkListLength, joinTexts, type Native, native, strip } from "../src/template/index.js";
import { isShellWord, refuseNul } from "./text.js";

/** Formats of one `key=value` a line, in which every value is text. */
export const FLAT_FORMAT_FILTERS: Record<string, Native> = {
  to_dotenv: writer((call, entries) => entries.map((entry) => dotenvLine(entry[0], textOf(call, entry)))),
  to_properties: writer(propertiesLines),
  to_ini: writer(iniLines),
};

type Entry = readonly [key: string, value: Value];

function writer(linesOf: (call: Call, entries: Entry[]) => string[]): Native {
  return native({ params: ["value"], writes: true }, (call, value: Value) =>
    joinTexts(linesOf(call, entriesOf(value)), "\n"),
  );
}

function entriesOf(map: Value): Entry[] {
  return Array.from(asMap(map, "the value"), ([key, item]) => [jsonKey(key), withoutTag(item)]);
}

function textOf(call: Call, [key, value]: Entry): string {
  if (Array.isArray(value) || value instanceof Map) {
    fail(`\`${key}\` is ${describe(value)}, which this format cannot hold`, {
      hint: "make it text with `join` or `jsonify`",
    });
  }
  return value === null ? "" : call.text(value);
}

/** Single quotes where they serve, since every reader takes those literally; else double quotes as a shell reads them. */
function dotenvLine(name: string, text: string): string {
  if (!/^[A-Za-z_]\w*$/.test(name)) fail(`\`${name}\` cannot be the name of a variable`);
  if (text === "" || isShellWord(text)) return `${name}=${text}`;
  refuseNul(text);
  return text.includes("'") ? `${name}="${text.replace(/["\\$`]/g, "\\$&")}"` : `${name}='${text}'`;
}

const PROPERTY_ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\f": "\\f", "\r": "\\r", "\\": "\\\\" };

/** Nested keys are joined as Spring does: `db.hosts[0]`. */
function propertiesLines(call: Call, entries: Entry[]): string[] {
  const lines = new Map<string, string>();
  const add = ([key, value]: Entry, depth: number): void => {
    if (depth > LIMITS.depth) overLimit("depth");
    const children = childrenOf(key, value);
    for (const child of children) add(child, depth + 1);
    if (children.length > 0) return;
    if (lines.has(key)) fail(`two values come to the same key, \`${key}\``);
    checkListLength(lines.size);
    const name = propertyText(key).replace(/[ =:#!]/g, "\\$&");
    lines.set(key, `${name}=${propertyText(textOf(call, [key, value])).replace(/^ /, "\\ ")}`);
  };
  for (const entry of entries) add(entry, 0);
  return [...lines.values()];
}

function childrenOf(key: string, value: Value): Entry[] {
  if (Array.isArray(value)) return value.map((item, index) => [`${key}[${index}]`, withoutTag(item)]);
  return value instanceof Map ? entriesOf(value).map(([name, item]) => [`${key}.${name}`, item]) : [];
}

/** ASCII alone, which reads the same as Latin-1 and as UTF-8. */
function propertyText(text: string): string {
  return text.replace(
    /[^ -[\]-~]/g,
    (unit) => PROPERTY_ESCAPES[unit] ?? `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Maps are sections. Other values come first, outside any section. */
function iniLines(call: Call, entries: Entry[]): string[] {
  const line = (entry: Entry): string => iniLine(entry[0], textOf(call, entry));
  const lines = entries.filter(([, value]) => !(value instanceof Map)).map(line);
  for (const [name, section] of entries.filter(([, value]) => value instanceof Map)) {
    if (!/^[^\]\r\n]+$/.test(name)) fail(`\`${name}\` cannot be the name of an INI section`);
    if (lines.length > 0) lines.push("");
    lines.push([`[${name}]`, ...entriesOf(section).map(line)].join("\n"));
  }
  return lines;
}

/** INI has no quotes and no escapes. Further lines of a value are indented. */
function iniLine(key: string, text: string): string {
  if (key !== strip(key) || /^$|^[[#;]|[=:\r\n]/.test(key)) fail(`\`${key}\` cannot be a key in an INI file`);
  if (/\r|\n[#;]|\n$/.test(text) || text.split("\n").some((line) => line !== strip(line))) {
    fail(`an INI file cannot hold the text of \`${key}\``, {
      hint: "readers drop white space at either end of a line, and lines that start with `#` or `;`",
    });
  }
  return `${key} =${/^[^\n]/.test(text) ? " " : ""}${text.replace(/\n(?!\n)/g, "\n\t")}`;
}

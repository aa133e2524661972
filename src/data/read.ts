import { fail, type Source, type Warn } from "../diagnostics/index.js";
import { parseJson } from "./json/parse.js";
import { type KeyReading, keyNeedsNote, keyValue, noteUnquotedKey, pairsOf } from "./keys.js";
import type { Node } from "./node.js";
import { DEFAULT_RULES, type Rules } from "./rules.js";
import { scalarValue, withTag } from "./scalars.js";
import { parseToml } from "./toml/read.js";
import type { Value, ValueMap } from "./value.js";
import { parseForeignYaml } from "./yaml/parse.js";

/** A tree as plain data: no templates, and no `@env` overrides. */
export function nodeValue(node: Node, reading: KeyReading): Value {
  const { rules, locator } = reading;
  if (node.kind === "scalar") return scalarValue(node, rules, locator);
  if (node.kind === "list") {
    const items = node.items.map((item) => nodeValue(item, reading));
    return withTag(node.tag, items);
  }
  const map: ValueMap = new Map();
  for (const { key, value } of pairsOf(node, reading)) {
    map.set(keyValue(key, rules, locator), nodeValue(value, reading));
    if (keyNeedsNote(key, rules)) noteUnquotedKey(map, key.text);
  }
  return withTag(node.tag, map);
}

export function readYamlDocuments(source: Source, rules: Rules, warn?: Warn): Value[] {
  return parseForeignYaml(source.text, source).map((node) => nodeValue(node, { rules, locator: source, warn }));
}

/** The one document of a YAML text. An empty text is null. */
export function readYaml(source: Source, rules: Rules, warn?: Warn): Value {
  const [first, second] = parseForeignYaml(source.text, source);
  if (second) fail("only one YAML document is expected here", { place: source.place(second.at) });
  return first ? nodeValue(first, { rules, locator: source, warn }) : null;
}

/** A TOML text as a map, in order. */
export function readToml(source: Source, rules: Rules = DEFAULT_RULES): Value {
  return nodeValue(parseToml(source), { rules, locator: source });
}

/** Strict JSON, with exact integers and the order of its keys. */
export function readJson(source: Source, rules: Rules, warn?: Warn): Value {
  return nodeValue(parseJson(source.text, source, true)[0] as Node, { rules, locator: source, warn });
}

// Text that parses, but that a reader of YAML 1.1 refuses or merges once it gives each unquoted scalar a type.

import { Problems } from "../../diagnostics/index.js";
import type { Node, Pair, ScalarNode } from "../node.js";
import { Float, type Value } from "../value.js";
import type { YamlReading } from "./reading.js";
import { readYaml11, Timestamp } from "./scalars-1.1.js";

const MAY_BE_REFUSED = /^(?:\d{4}-|[-+]?0[bx]_)/;
const MAY_BE_TYPED = /^(?:[-+.\d~]|(?:yes|no|on|off|true|false|null)$)/i;
const QUOTES = "put it in quotes";

/** Notes `a: =`, the 30th of February, and the keys `1` and `01` in one map. */
export function doubtTypes(node: Node, reading: YamlReading): void {
  if (node.kind === "scalar") {
    if (node.text === "=" || node.text === "<<" || isImpossible(node.text)) doubtScalar(node, reading);
  } else if (node.kind === "list") {
    for (const item of node.items) doubtTypes(item, reading);
  } else {
    let typedKeys = 0;
    for (const { key, value } of node.pairs) {
      if (mayBeTyped(key.text)) typedKeys++;
      if (isImpossible(key.text)) doubtScalar(key, reading);
      doubtTypes(value, reading);
    }
    if (typedKeys > 1) doubtKeys(node.pairs, reading);
  }
}

/** Most text starts with a letter, which spares it the patterns. */
function startsLikeNumber(text: string): boolean {
  return text.charCodeAt(0) <= 0x39;
}

function mayBeTyped(text: string): boolean {
  return (text.length <= "false".length || startsLikeNumber(text)) && MAY_BE_TYPED.test(text);
}

function isImpossible(text: string): boolean {
  return startsLikeNumber(text) && MAY_BE_REFUSED.test(text) && typed(text) === undefined;
}

function isBare({ style, tag }: ScalarNode): boolean {
  return style === "plain" && tag === undefined;
}

function typed(text: string): Value | undefined {
  return new Problems().attempt(() => readYaml11(text, () => ({ file: "" })));
}

function doubtScalar(node: ScalarNode, reading: YamlReading): void {
  if (!isBare(node)) return;
  const what = /^\d{4}-/.test(node.text) ? "a date or time that does not exist" : `an unquoted \`${node.text}\``;
  reading.doubt(`YAML with ${what}, which PyYAML (and so Ansible) refuses`, node.at, QUOTES);
}

function doubtKeys(pairs: readonly Pair[], reading: YamlReading): void {
  const seen = new Map<string, string>();
  for (const { key } of pairs) {
    const identity = typedIdentity(key);
    if (identity === undefined) continue;
    const first = seen.get(identity);
    seen.set(identity, key.text);
    if (first === undefined) continue;
    const message = `YAML with the keys \`${first}\` and \`${key.text}\`, which PyYAML (and so Ansible) takes for one`;
    reading.doubt(message, key.at, "put them in quotes");
  }
}

/** For a key that is no text in YAML 1.1: what makes it the same as another. To Python `1`, `1.0` and `true` are one. */
export function typedIdentity(key: ScalarNode): string | undefined {
  const value = isBare(key) && mayBeTyped(key.text) ? typed(key.text) : undefined;
  if (value === undefined || typeof value === "string") return undefined;
  if (value instanceof Timestamp) return value.toText();
  return String(value instanceof Float ? value.value : typeof value === "boolean" ? Number(value) : value);
}

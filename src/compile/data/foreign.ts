// YAML and JSON that others own. Nothing in it speaks to agc: no expression, no `@env` suffix and no merge tag.

import {
  bare,
  COMPAT_RULES,
  DEFAULT_RULES,
  isJsonFile,
  keyNeedsNote,
  looksLikeNonText,
  type Node,
  type Pair,
  pairsOf,
  parseForeignYaml,
  parseJson,
  type Rules,
  refuseConflict,
  type ScalarNode,
  Spelled,
  scalarValue,
  type Value,
} from "../../data/index.js";
import { fail, type Locator, type Source } from "../../diagnostics/index.js";
import type { Draft, Origin } from "../../values/index.js";

/** Scalars keep their spelling. Of a key that stands twice the last wins, as for kubectl. */
const READING: Rules = { ...DEFAULT_RULES, duplicateKeys: "last-wins" };

const READ = new WeakMap<Source, readonly Draft[]>();

/** The documents of a file that hold anything. They are read once for all environments. */
export function foreignDocuments(source: Source): readonly Draft[] {
  let documents = READ.get(source);
  if (!documents) {
    refuseConflict(source.text, source);
    const roots = (isJsonFile(source.name) ? parseJson : parseForeignYaml)(source.text, source);
    documents = foreignDrafts(roots, source);
    READ.set(source, documents);
  }
  return documents;
}

export function foreignDrafts(roots: readonly Node[], locator: Locator): Draft[] {
  return roots
    .map((root) => draftOf(root, root.at, locator))
    .filter((draft) => draft.kind !== "leaf" || bare(draft.value) !== null);
}

/** As in a values file, a value in a map stands where its key does. */
function draftOf(node: Node, at: number, locator: Locator): Draft {
  const origin: Origin = { from: locator, at, rank: 0 };
  if (node.kind === "scalar") return { kind: "leaf", origin, value: foreignScalar(node, locator) };
  const tag = ["!", "!!map", "!!seq"].includes(node.tag ?? "") ? undefined : node.tag;
  if (node.kind === "list")
    return { kind: "list", origin, tag, items: node.items.map((item) => draftOf(item, item.at, locator)) };
  const pairs = pairsOf(node, { rules: READING, locator });
  if (pairs !== node.pairs) refuseLookAlikes(node.pairs, locator);
  return {
    kind: "map",
    origin,
    tag,
    entries: new Map(pairs.map(({ key, value }) => [key.text, draftOf(value, key.at, locator)])),
    quoted: pairs.filter(({ key }) => key.style !== "plain").map(({ key }) => key.text),
    unquoted: pairs.filter(({ key }) => keyNeedsNote(key, READING)).map(({ key }) => key.text),
  };
}

/** `1` and `"1"` are two keys to a YAML reader, and one to agc, which would lose a value. */
function refuseLookAlikes(pairs: readonly Pair[], locator: Locator): void {
  const quoted = new Set(pairs.filter(({ key }) => key.style !== "plain").map(({ key }) => key.text));
  const unquoted = pairs.find(({ key }) => quoted.has(key.text) && keyNeedsNote(key, READING))?.key;
  if (!unquoted) return;
  fail(`this map has the key \`${unquoted.text}\` both with and without quotes, and agc can keep only one`, {
    place: locator.place(unquoted.at),
  });
}

/** `0644` and `1_000` are text in a values file. Here they are the integers that their authors' readers take. */
function foreignScalar(node: ScalarNode, locator: Locator): Value {
  if (node.tag === "!" && looksLikeNonText(node.text)) {
    fail("after the tag `!` some readers take this for text, and others do not", {
      place: locator.place(node.at),
      hint: "remove the `!`, and put the value in quotes if it is text",
    });
  }
  const isInteger = node.style === "plain" && /^[-+]?(?:0[0-7_]+|0b[01][01_]*|[1-9]\d*_[\d_]*)$/.test(node.text);
  if (!isInteger || (node.tag ?? "!!int") !== "!!int") return scalarValue(node, READING, locator);
  return new Spelled(scalarValue(node, COMPAT_RULES, locator) as number | bigint, node.text);
}

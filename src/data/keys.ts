import { fail, type Locator, type Warn } from "../diagnostics/index.js";
import { keysDiffer, type MapNode, type Node, type Pair, type ScalarNode } from "./node.js";
import type { Rules } from "./rules.js";
import { mayBeMisread, scalarValue } from "./scalars.js";
import type { Value, ValueMap } from "./value.js";
import { typedIdentity } from "./yaml/typed-doubts.js";

/** Keys are plain text, so that they can be looked up. Those like `on:` and `80:` are noted here, to stay unquoted. */
const UNQUOTED_KEYS = new WeakMap<ValueMap, Set<string>>();

export function isUnquotedKey(map: ValueMap, key: Value): boolean {
  return typeof key === "string" && (UNQUOTED_KEYS.get(map)?.has(key) ?? false);
}

export function unquotedKeysOf(map: ValueMap): ReadonlySet<string> | undefined {
  return UNQUOTED_KEYS.get(map);
}

export function noteUnquotedKey(map: ValueMap, key: string): void {
  UNQUOTED_KEYS.set(map, (UNQUOTED_KEYS.get(map) ?? new Set<string>()).add(key));
}

/** Lets a map that was made from others write its keys as they did. */
export function inheritKeySpelling(map: ValueMap, ...sources: ValueMap[]): ValueMap {
  for (const source of sources) for (const key of UNQUOTED_KEYS.get(source) ?? []) noteUnquotedKey(map, key);
  return map;
}

/** Whether this key must be noted with `noteUnquotedKey`. */
export function keyNeedsNote(key: ScalarNode, rules: Rules): boolean {
  return (
    rules.scalars === "as-written" &&
    key.style === "plain" &&
    key.tag === undefined &&
    key.text !== "" &&
    mayBeMisread(key.text)
  );
}

export function keyValue(key: ScalarNode, rules: Rules, locator: Locator): Value {
  return rules.scalars === "as-written" ? key.text : scalarValue(key, rules, locator);
}

/** What `pairsOf` needs to know of a file. */
export interface KeyReading {
  readonly rules: Rules;
  readonly locator: Locator;
  readonly warn?: Warn | undefined;
  /** What makes two keys the same, if that is not their text. */
  identity?(key: ScalarNode): string;
  /** The map that a node after `<<:` stands for, if it is not written out. */
  mergeSource?(node: Node): Node;
}

/** A map's pairs, each key once, with those that `<<` brings first. */
export function pairsOf(map: MapNode, reading: KeyReading): readonly Pair[] {
  const { pairs } = map;
  const isPlain = ({ key }: Pair): boolean => key.text !== "<<" && identityOf(key, reading) === key.text;
  return pairs.every(isPlain) && keysDiffer(pairs) ? pairs : distinctPairs(map, reading);
}

function identityOf(key: ScalarNode, { rules, identity }: KeyReading): string {
  const typed = rules.scalars === "yaml-1.1" ? typedIdentity(key) : undefined;
  return typed === undefined ? (identity?.(key) ?? key.text) : `\0${typed}`;
}

/** Of two that are the same, Python keeps the first key and the last value. */
function laterOf(first: Pair | undefined, second: Pair): Pair {
  const isRespelled = first && first.key.text !== second.key.text && typedIdentity(second.key) !== undefined;
  return isRespelled ? { key: { ...second.key, text: first.key.text }, value: second.value } : second;
}

function distinctPairs(map: MapNode, reading: KeyReading): readonly Pair[] {
  const own = new Map<string, Pair>();
  const merged: Pair[] = [];
  for (const pair of map.pairs) {
    if (pair.key.text === "<<" && pair.key.style === "plain") {
      for (const brought of mergedPairs(pair.value, reading)) merged.push(brought);
      continue;
    }
    const name = identityOf(pair.key, reading);
    const first = own.get(name);
    if (first) reportDuplicate(name.startsWith("\0") ? pair.key.text : name, first.key, pair.key, reading);
    own.set(name, laterOf(first, pair));
  }
  if (merged.length === 0) return [...own.values()];
  const all = new Map<string, Pair>();
  for (const pair of [...merged, ...own.values()]) {
    const name = identityOf(pair.key, reading);
    all.set(name, laterOf(all.get(name), pair));
  }
  return [...all.values()];
}

/** The pairs that one `<<` brings, ordered so that a later one wins. Of a list of maps, the first must. */
function mergedPairs(value: Node, reading: KeyReading): Pair[] {
  const maps = (value.kind === "list" ? value.items : [value]).map((item) => {
    const source = reading.mergeSource?.(item) ?? item;
    if (source.kind !== "map") fail("`<<` takes a map or a list of maps", { place: reading.locator.place(item.at) });
    return pairsOf(source, reading);
  });
  const winning = maps.toReversed().flat();
  // PyYAML leaves the keys in this backward order. As written, a first pass gives each key its position.
  return reading.rules.scalars === "as-written" ? [...maps.flat(), ...winning] : winning;
}

function reportDuplicate(name: string, first: ScalarNode, second: ScalarNode, reading: KeyReading): void {
  const { rules, locator, warn } = reading;
  const details = {
    place: locator.place(second.at),
    notes: [{ message: "first set at", place: locator.place(first.at) }],
  };
  if (rules.duplicateKeys === "error") fail(`duplicate key \`${name}\``, details);
  warn?.(`duplicate key \`${name}\`: the last one wins`, details);
}

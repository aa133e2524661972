// `db.host@prod` and `db@prod.host` look like paths into `db`, but each is one new key.

import type { MapNode, Node } from "../../data/index.js";
import type { Place, Warn } from "../../diagnostics/index.js";

const PATH_THEN_SUFFIX = /^(?<path>[^@.]+\.[^@]+)@(?<suffix>[^@.]+)$/;
const SUFFIX_IN_PATH = /^(?<head>[^@]+)@(?<suffix>[^@.]+)(?<tail>\.[^@]+)$/;

const VALUES = new WeakMap<MapNode, ReadonlyMap<string, Node>>();

function valueAt(node: Node | undefined, key: string): Node | undefined {
  if (node?.kind !== "map") return undefined;
  if (!VALUES.has(node)) VALUES.set(node, new Map(node.pairs.map((pair) => [pair.key.text, pair.value])));
  return VALUES.get(node)?.get(key);
}

/** Warns of a key of `map` with a suffix that, read as a path, names a value beside it. */
export function warnOfDottedKey(map: MapNode, key: string, place: () => Place, warn: Warn): void {
  if (!key.includes(".")) return;
  const {
    head,
    tail,
    suffix,
    path = `${head}${tail}`,
  } = (PATH_THEN_SUFFIX.exec(key) ?? SUFFIX_IN_PATH.exec(key))?.groups ?? {};
  if (suffix === undefined || valueAt(map, path)) return;
  const keys = path.split(".");
  if (!keys.reduce<Node | undefined>(valueAt, map)) return;
  warn(`\`${key}\` is one new key, and does not override \`${path}\``, {
    place: place(),
    hint: `write \`${keys.pop()}@${suffix}\` inside \`${keys.join(".")}\``,
  });
}

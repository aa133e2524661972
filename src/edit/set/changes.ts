import { bare, jsonKey, type Value, writeYaml } from "../../data/index.js";
import { type Cell, opened, type Path } from "../../values/index.js";
import { childOf } from "./environment-values.js";
import { DELETE, type NewValue } from "./spelling.js";

/** A value that some environments are to have. */
export interface Change extends NewValue {
  readonly path: Path;
  /** A user typed it, and it was read as YAML. */
  readonly isTyped?: boolean;
  /** How the scalars below it were written, by their paths from here. */
  spellingAt?(path: Path): string | undefined;
}

/**
 * A change as the smallest changes that make it up, so that what a map or list already has stays as it is written.
 * `cells` are what the chosen environments have at its path.
 */
export function smallestChanges(change: Change, cells: readonly (Cell | undefined)[]): Change[] {
  const { path, value, spellingAt } = change;
  const part = (key: string | number, inner: NewValue["value"]): Change[] =>
    smallestChanges(
      {
        path: [...path, key],
        value: inner,
        spelling: spellingAt?.([key]),
        spellingAt: (below) => spellingAt?.([key, ...below]),
      },
      cells.map((cell) => cell && childOf(cell, key)),
    );
  const present = cells.filter((cell) => cell !== undefined);
  const allAre = (kind: "map" | "list"): boolean => cells.every((cell) => cell && shapeOf(cell) === kind);
  if (value instanceof Map && allAre("map")) {
    const keys = new Set([...value.keys()].map(jsonKey));
    const stale = new Set(present.flatMap((cell) => cell.keys() ?? []).map(jsonKey));
    return [
      ...[...value].flatMap(([key, inner]) => part(jsonKey(key), inner)),
      ...[...stale].flatMap((key) => (keys.has(key) ? [] : part(key, DELETE))),
    ];
  }
  if (Array.isArray(value) && allAre("list") && present.every((cell) => differsOnlyInMaps(cell, value))) {
    return value.flatMap((item, index) => (item instanceof Map ? part(index, item) : []));
  }
  return [change];
}

function shapeOf(cell: Cell): string | undefined {
  const draft = opened(cell.draft);
  return "tag" in draft && draft.tag !== undefined ? undefined : draft.kind;
}

/** An override can reach into an item that is a map, but it cannot stand for any other item. */
function differsOnlyInMaps(list: Cell, wanted: readonly Value[]): boolean {
  const items = list.all();
  const fits = (item: Cell, value: Value): boolean =>
    value instanceof Map ? shapeOf(item) === "map" : writeYaml(item.force()) === writeYaml(value);
  return items.length === wanted.length && items.every((item, index) => fits(item, wanted[index] as Value));
}

/** A value with the part at a path below it changed. */
export function withPart(whole: Value | undefined, [key, ...rest]: Path, part: NewValue["value"]): Value {
  if (key === undefined) return part as Value;
  const inner = whole === undefined ? null : bare(whole);
  const isGone = part === DELETE && rest.length === 0;
  if (Array.isArray(inner)) {
    const index = Number(key);
    return inner.toSpliced(index, 1, ...(isGone ? [] : [withPart(inner[index], rest, part)]));
  }
  const map = new Map(inner instanceof Map ? inner : []);
  if (isGone) map.delete(key);
  else map.set(key, withPart(map.get(key), rest, part));
  return map;
}

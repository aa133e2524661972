import { jsonKey, Tagged, type Value, type ValueMap } from "../../data/index.js";
import { distinct } from "../group.js";
import { DOCUMENT_NAMERS, ITEM_NAMERS, type Item, type Namer, type Pair, pairItems } from "./pairing.js";
import { fingerprint, isCollection, keyPath, show } from "./show.js";

/** One difference in a file's data. Values are on one line, in YAML's flow style. */
export interface ValueChange {
  /** `spec.containers[name=api].image`, and `.` for the whole file. */
  readonly path: string;
  readonly kind: "added" | "removed" | "changed" | "reordered";
  /** For `reordered`, the stretch of items whose order changed. */
  readonly before?: string;
  readonly after?: string;
}

/** The changes between the documents of two files. There are none exactly when the data is the same. */
export function compareDocuments(before: readonly Value[], after: readonly Value[]): ValueChange[] {
  const single = before.length === 1 && after.length === 1;
  const changes = single ? compareValues("", before[0], after[0]) : compareLists("", before, after, DOCUMENT_NAMERS);
  return changes.map((change) => ({ ...change, path: change.path || "." }));
}

function compareValues(path: string, before: Value | undefined, after: Value | undefined): ValueChange[] {
  if (before === after) return [];
  if (before === undefined) return [{ path, kind: "added", after: show(after ?? null) }];
  if (after === undefined) return [{ path, kind: "removed", before: show(before) }];
  if (before instanceof Map && after instanceof Map) return compareMaps(path, before, after);
  if (Array.isArray(before) && Array.isArray(after)) return compareLists(path, before, after, ITEM_NAMERS);
  if (before instanceof Tagged && after instanceof Tagged && before.tag === after.tag && isCollection(before)) {
    return compareValues(path, before.value, after.value);
  }
  if (fingerprint(before) === fingerprint(after)) return [];
  return [{ path, kind: "changed", before: show(before), after: show(after) }];
}

function compareMaps(path: string, before: ValueMap, after: ValueMap): ValueChange[] {
  const byText = (map: ValueMap) => new Map(Array.from(map, ([key, value]) => [jsonKey(key), value]));
  const [old, fresh] = [byText(before), byText(after)];
  const keys = distinct([...fresh.keys(), ...old.keys()]);
  return keys.flatMap((key) => compareValues(keyPath(path, key), old.get(key), fresh.get(key)));
}

function compareLists(
  path: string,
  old: readonly Value[],
  fresh: readonly Value[],
  namers: readonly Namer[],
): ValueChange[] {
  const pairs = pairItems(old, fresh, namers);
  const changes = pairs.flatMap(({ before, after }) =>
    compareValues(`${path}[${(after ?? before)?.step}]`, before?.value, after?.value),
  );
  return [...changes, ...reordering(path, pairs)];
}

function reordering(path: string, pairs: readonly Pair[]): ValueChange[] {
  const inNewOrder = pairs.flatMap(({ before, after }) => (before && after ? [before] : []));
  const inOldOrder = inNewOrder.toSorted((a, b) => a.index - b.index);
  const isMoved = (item: Item, position: number): boolean => item !== inOldOrder[position];
  const [first, last] = [inNewOrder.findIndex(isMoved), inNewOrder.findLastIndex(isMoved)];
  if (first < 0) return [];
  const caption = ({ name, step, value }: Item): string => (name === step ? name : show(value));
  const stretch = (items: Item[]): string =>
    `[${items
      .slice(first, last + 1)
      .map(caption)
      .join(", ")}]`;
  return [{ path, kind: "reordered", before: stretch(inOldOrder), after: stretch(inNewOrder) }];
}

/** A change as one line: `spec.replicas: 2 -> 3`. */
export function describeChange({ path, kind, before, after }: ValueChange): string {
  if (kind === "added" || kind === "removed") return `${path}: ${kind} ${after ?? before}`;
  return `${path}: ${kind === "reordered" ? "order changed " : ""}${before} -> ${after}`;
}

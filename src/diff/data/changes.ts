import { isUnquotedKey, jsonKey, Tagged, type Value, type ValueMap } from "../../data/index.js";
import { distinct } from "../group.js";
import { diffLines, hunksOf, readableLines } from "../lines.js";
import { DOCUMENT_NAMERS, ITEM_NAMERS, type Item, type Namer, type Pair, pairItems } from "./pairing.js";
import { fingerprint, isCollection, keyPath, show, showKey } from "./show.js";

/** One difference in a file's data. Values are on one line, in YAML's flow style. */
export interface ValueChange {
  /** `spec.containers[name=api].image`, and `.` for the whole file. */
  readonly path: string;
  readonly kind: "added" | "removed" | "changed" | "reordered" | "renamed";
  /** For `reordered`, the stretch of items whose order changed. For `renamed`, a key that gained or lost quotes. */
  readonly before?: string;
  readonly after?: string;
  /** Where an item with a name was added, unless at the end. */
  readonly index?: number;
  /** For `reordered`: the old indexes of that stretch, in their new order. */
  readonly order?: readonly number[];
  /** For a text of many lines: the unified diff of its lines. */
  readonly lines?: readonly string[];
}

/** A longer text is compared line by line. */
const MOST_LINES_INLINE = 3;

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
  return [{ path, kind: "changed", before: show(before), after: show(after), ...textDiff(before, after) }];
}

function textDiff(before: Value, after: Value): Pick<ValueChange, "lines"> {
  if (before instanceof Tagged && after instanceof Tagged && before.tag === after.tag) {
    return textDiff(before.value, after.value);
  }
  if (typeof before !== "string" || typeof after !== "string") return {};
  // A text that ends without a line break on both sides needs no remark on that.
  const end = before.endsWith("\n") || after.endsWith("\n") ? "" : "\n";
  const diff = diffLines(Buffer.from(before + end), Buffer.from(after + end));
  const isLong = Math.max(diff.before.length, diff.after.length) > MOST_LINES_INLINE;
  return isLong && diff.edits.length > 0 ? { lines: readableLines(hunksOf(diff)) } : {};
}

function compareMaps(path: string, before: ValueMap, after: ValueMap): ValueChange[] {
  const byText = (map: ValueMap) => new Map(Array.from(map, ([key, value]) => [jsonKey(key), value]));
  const [old, fresh] = [byText(before), byText(after)];
  const keys = distinct([...fresh.keys(), ...old.keys()]);
  return keys.flatMap((key): ValueChange[] => {
    const at = keyPath(path, key);
    const changes = compareValues(at, old.get(key), fresh.get(key));
    if (!old.has(key) || !fresh.has(key) || isUnquotedKey(before, key) === isUnquotedKey(after, key)) return changes;
    return [{ path: at, kind: "renamed", before: showKey(before, key), after: showKey(after, key) }, ...changes];
  });
}

function compareLists(
  path: string,
  old: readonly Value[],
  fresh: readonly Value[],
  namers: readonly Namer[],
): ValueChange[] {
  const pairs = pairItems(old, fresh, namers);
  const lastKept = pairs.findLastIndex(({ before, after }) => before && after);
  const changes = pairs.flatMap(({ before, after }, position) => {
    const found = compareValues(`${path}[${(after ?? before)?.step}]`, before?.value, after?.value);
    const isInserted = !before && after?.name !== undefined && position < lastKept;
    return isInserted ? found.map((change) => ({ ...change, index: after.index })) : found;
  });
  return [...changes, ...reordering(path, pairs)];
}

function reordering(path: string, pairs: readonly Pair[]): ValueChange[] {
  const inNewOrder = pairs.flatMap(({ before, after }) => (before && after ? [before] : []));
  const inOldOrder = inNewOrder.toSorted((a, b) => a.index - b.index);
  const isMoved = (item: Item, position: number): boolean => item !== inOldOrder[position];
  const [first, last] = [inNewOrder.findIndex(isMoved), inNewOrder.findLastIndex(isMoved)];
  if (first < 0) return [];
  const [was, is] = [inOldOrder.slice(first, last + 1), inNewOrder.slice(first, last + 1)];
  const captions = (items: Item[]): string => `[${items.map(({ name, value }) => name ?? show(value)).join(", ")}]`;
  return [{ path, kind: "reordered", before: captions(was), after: captions(is), order: is.map(({ index }) => index) }];
}

const LEADS = { changed: "", reordered: "order changed ", renamed: "key changed " };

/** A change as one line, such as `spec.replicas: 2 -> 3`. That of a long text has its diff on the lines below. */
export function describeChange({ path, kind, before, after, index, lines }: ValueChange): string[] {
  if (lines) return [`${path}: text changed`, ...lines.map((line) => `  ${line}`)];
  if (kind !== "added" && kind !== "removed") return [`${path}: ${LEADS[kind]}${before} -> ${after}`];
  return [`${path}: ${kind} ${after ?? before}${index === undefined ? "" : ` (at index ${index})`}`];
}

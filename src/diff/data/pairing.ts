import { bare, type Value } from "../../data/index.js";
import { align } from "../align.js";
import { groupBy } from "../group.js";
import { fingerprint, isCollection, show } from "./show.js";

/** A way to tell the items of a list apart. It gives `name=api`, or nothing for an item that it does not fit. */
export type Namer = (item: Value) => string | undefined;

export interface Item {
  readonly value: Value;
  readonly index: number;
  readonly name?: string;
  /** What stands between the brackets of its path: its name if no other item has that, else its index. */
  readonly step: string;
  /** Equal for two items that are surely the same one. */
  readonly identity: string;
}

/** An item in both lists, or in only one. */
export interface Pair {
  readonly before?: Item;
  readonly after?: Item;
}

export const ITEM_NAMERS: readonly Namer[] = ["name", "id", "key"].map((field) => (item) => {
  const map = bare(item);
  if (!(map instanceof Map)) return undefined;
  const keys = [...map.keys()].filter((key) => typeof key === "string" && key.toLowerCase() === field);
  // Of `name` and `Name`, the choice must not depend on which comes first.
  const key = keys.sort().at(-1) ?? field;
  const value = map.get(key);
  return value === undefined || isCollection(value) ? undefined : `${key}=${show(value)}`;
});

export const DOCUMENT_NAMERS: readonly Namer[] = [
  (document) => joinedFields(document, ["kind"], ["metadata", "name"]),
  (document) => joinedFields(document, ["kind"], ["metadata", "namespace"], ["metadata", "name"]),
];

function joinedFields(document: Value, ...paths: string[][]): string | undefined {
  const step = (value: Value | undefined, key: string) => (value instanceof Map ? value.get(key) : undefined);
  const fields = paths.map((path) => path.reduce(step, document));
  return fields.every((field) => field !== undefined) ? fields.map(show).join("/") : undefined;
}

/** Pairs items by name, then by equal content, then by their place among the others. Pairs come in the new order. */
export function pairItems(old: readonly Value[], fresh: readonly Value[], namers: readonly Namer[]): Pair[] {
  const [before, after] = identify(old, fresh, namers);
  const identities = (items: Item[]): string[] => items.map(({ identity }) => identity);
  const gaps = align(identities(before), identities(after)).map((edit) => ({
    gone: before.slice(edit.before.start, edit.before.end),
    come: after.slice(edit.after.start, edit.after.end),
  }));
  const [gone, come] = [gaps.flatMap((gap) => gap.gone), gaps.flatMap((gap) => gap.come)];
  const partners = new Map<Item, Item>();
  const taken = new Set<Item>();
  const pairBy = (key: (item: Item) => string | undefined, olds: Item[], news: Item[]): void => {
    const waiting = groupBy(olds.filter((item) => !taken.has(item)).reverse(), key);
    for (const item of news) {
      const partner = partners.has(item) ? undefined : waiting.get(key(item))?.pop();
      if (!partner) continue;
      partners.set(item, partner);
      taken.add(partner);
    }
  };
  const unsettled = new Set([...gone, ...come]);
  const settled = (items: Item[]): Item[] => items.filter((item) => !unsettled.has(item));
  pairBy(({ identity }) => identity, settled(before), settled(after));
  pairBy(({ identity }) => identity, gone, come);
  for (const gap of gaps) pairBy(({ name }) => name, gap.gone, gap.come);
  return [
    ...gone.filter((item) => !taken.has(item)).map((item) => ({ before: item })),
    ...after.map((item) => ({ before: partners.get(item), after: item })),
  ];
}

/** Names the items with the namer that tells the most of them apart. */
function identify(old: readonly Value[], fresh: readonly Value[], namers: readonly Namer[]): [Item[], Item[]] {
  const attempts = namers.map((namer) => {
    const names = [old.map(namer), fresh.map(namer)] as const;
    const repeated = new Set(names.flatMap(repeatsIn));
    const isUnique = (name: string | undefined): name is string => name !== undefined && !repeated.has(name);
    return { names, isUnique, score: names.flat().filter(isUnique).length };
  });
  const { names, isUnique } = attempts.reduce((best, attempt) => (attempt.score > best.score ? attempt : best));
  const items = (values: readonly Value[], side: 0 | 1): Item[] =>
    values.map((value, index) => {
      const name = names[side][index];
      return isUnique(name)
        ? { value, index, name, step: name, identity: `named ${name}` }
        : { value, index, name, step: `${index}`, identity: fingerprint(value) };
    });
  return [items(old, 0), items(fresh, 1)];
}

function repeatsIn<T>(names: readonly T[]): T[] {
  const seen = new Set<T>();
  return names.filter((name) => seen.size === seen.add(name).size);
}

import { bare, jsonKey, type Value } from "../../data/index.js";
import { align } from "../align.js";
import { groupBy, groupsOf } from "../group.js";
import { type Namer, uniqueNames } from "./names.js";
import { fingerprint } from "./show.js";

export { DOCUMENT_NAMERS, ITEM_NAMERS, type Namer } from "./names.js";

export interface Item {
  readonly value: Value;
  readonly index: number;
  /** Only if no other item of either list has it. */
  readonly name?: string;
  /** What stands between the brackets of its path: its name, or else its index. */
  readonly step: string;
}

/** An item in both lists, or in only one. */
export interface Pair {
  readonly before?: Item;
  readonly after?: Item;
}

/** An item while its partner is sought. */
interface Seeker {
  readonly value: Value;
  readonly index: number;
  name?: string;
  partner?: Seeker;
  /** The stretch between two unchanged items that it lies in. */
  gap?: number;
}

/**
 * Pairs items by each kind of name in turn, then by equal content, then by the fields that only they share, then by
 * their place among the others. The removed items come first, and the rest in the new order.
 */
export function pairItems(old: readonly Value[], fresh: readonly Value[], namers: readonly Namer[]): Pair[] {
  const seekers = (values: readonly Value[]): Seeker[] => values.map((value, index) => ({ value, index }));
  const [before, after] = [seekers(old), seekers(fresh)];
  for (const namer of namers) {
    const [oldNames = [], newNames = []] = uniqueNames([old, fresh], namer);
    pairByName(before, after, oldNames, newNames);
  }
  pairByContent(before, after);
  // What is left has no name, or one that others have too. It may pair only with its like.
  const sort = ({ value }: Seeker): string => JSON.stringify(namers.map((namer) => namer(value)));
  const newBySort = groupBy(after.filter(isOpen), sort);
  for (const [key, olds] of groupBy(before.filter(isOpen), sort)) {
    const news = newBySort.get(key) ?? [];
    pairBySharedFields(olds, news);
    pairEqual(olds, news, ({ gap }) => gap);
  }
  return [
    ...before.filter(({ partner }) => !partner).map((one) => ({ before: itemOf(one) })),
    ...after.map((one) => ({ before: one.partner && itemOf(one.partner), after: itemOf(one) })),
  ];
}

function itemOf({ value, index, name }: Seeker): Item {
  return { value, index, name, step: name ?? `${index}` };
}

function isOpen({ partner, name }: Seeker): boolean {
  return !partner && name === undefined;
}

function join(old: Seeker, fresh: Seeker): void {
  old.partner = fresh;
  fresh.partner = old;
}

type Names = readonly (string | undefined)[];

function pairByName(before: readonly Seeker[], after: readonly Seeker[], oldNames: Names, newNames: Names): void {
  for (const old of before) old.name ??= oldNames[old.index];
  const byName = new Map(before.map((old) => [oldNames[old.index], old]));
  for (const fresh of after) {
    const name = newNames[fresh.index];
    const old = name === undefined ? undefined : byName.get(name);
    fresh.name ??= name;
    if (!old || old.partner || fresh.partner) continue;
    join(old, fresh);
    [old.name, fresh.name] = [name, name];
  }
}

/** Of equal items, those that have kept their place pair first. */
function pairByContent(before: readonly Seeker[], after: readonly Seeker[]): void {
  const identities = new Map([...before, ...after].map((one) => [one, one.name ?? ` ${fingerprint(one.value)}`]));
  const identity = (one: Seeker): string => identities.get(one) as string;
  for (const [gap, edit] of align(before.map(identity), after.map(identity)).entries()) {
    for (const one of before.slice(edit.before.start, edit.before.end)) one.gap = gap;
    for (const one of after.slice(edit.after.start, edit.after.end)) one.gap = gap;
  }
  const inPlace = ({ gap }: Seeker): boolean => gap === undefined;
  pairEqual(before.filter(inPlace), after.filter(inPlace), identity);
  pairEqual(before, after, identity);
}

/** Pairs the open items that have the same key, in order. */
function pairEqual(olds: readonly Seeker[], news: readonly Seeker[], key: (one: Seeker) => unknown): void {
  const waiting = groupBy(olds.filter(isOpen).reverse(), key);
  for (const fresh of news.filter(isOpen)) {
    const old = waiting.get(key(fresh))?.pop();
    if (old) join(old, fresh);
  }
}

/** A field that just one old and one new item have is a vote for that pair. To have moved, it needs a majority. */
function pairBySharedFields(olds: readonly Seeker[], news: readonly Seeker[]): void {
  const fields = new Map([...olds, ...news].map((one) => [one, fieldsOf(one.value, "")]));
  const holders = (items: readonly Seeker[]) =>
    groupBy(
      items.flatMap((one) => (fields.get(one) ?? []).map((field) => ({ field, one }))),
      ({ field }) => field,
    );
  const inNew = holders(news);
  const votes = [...holders(olds)].flatMap(([field, [old, ...more]]) => {
    const [fresh, another] = inNew.get(field) ?? [];
    return fresh && !another && more.length === 0 ? [{ old: old.one, fresh: fresh.one }] : [];
  });
  const ballots = groupsOf(votes, ({ old, fresh }) => `${old.index} ${fresh.index}`).sort(
    (a, b) => b.length - a.length,
  );
  for (const { 0: pair, length } of ballots) {
    const { old, fresh } = pair;
    const isLikely = old.gap === fresh.gap || 2 * length > (fields.get(old)?.length ?? 0);
    if (isLikely && isOpen(old) && isOpen(fresh)) join(old, fresh);
  }
}

/** Each value in a map and in the maps below it, with its path. */
function fieldsOf(value: Value, path: string): string[] {
  const map = bare(value);
  if (!(map instanceof Map)) return [path + fingerprint(value)];
  return [...map].flatMap(([key, inner]) => fieldsOf(inner, path + JSON.stringify(jsonKey(key))));
}

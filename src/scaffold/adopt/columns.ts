import type { ByEnv } from "./suffixes.js";

/** What stands at one place of a list or a file, in the environments that have anything there. */
export type Column<T> = Map<string, T>;

/** For each of the `fresh` items, the position of the `known` one that it goes with. */
export type Pairing<Key> = (known: readonly Key[], fresh: readonly Key[]) => (number | undefined)[];

/** Lines up the environments' lists in one order, from which each list comes back by leaving columns out. */
export function lineUp<T, Key>(
  lists: ByEnv<readonly T[]>,
  keyOf: (item: T, env: string) => Key,
  pair: Pairing<Key>,
): Column<T>[] {
  let columns: { readonly key: Key; readonly items: Column<T> }[] = [];
  for (const [env, list] of lists) {
    const keys = list.map((item) => keyOf(item, env));
    const partners =
      columns.length > 0
        ? inOrder(
            pair(
              columns.map(({ key }) => key),
              keys,
            ),
          )
        : [];
    const merged: typeof columns = [];
    let waiting: typeof columns = [];
    let next = 0;
    const advance = (end: number): void => {
      for (const column of [...columns.slice(next, end), ...waiting]) merged.push(column);
      [next, waiting] = [end, []];
    };
    for (const [index, item] of list.entries()) {
      const partner = partners[index];
      if (partner === undefined) waiting.push({ key: keys[index] as Key, items: new Map([[env, item]]) });
      else {
        advance(partner);
        columns[partner]?.items.set(env, item);
        advance(partner + 1);
      }
    }
    advance(columns.length);
    columns = merged;
  }
  return columns.map(({ items }) => items);
}

/** The most partners that do not cross. An item that has moved stands twice. */
function inOrder(partners: readonly (number | undefined)[]): (number | undefined)[] {
  const ends: number[] = [];
  const before = new Map<number, number | undefined>();
  for (const [index, partner] of partners.entries()) {
    if (partner === undefined) continue;
    const length = ends.findLastIndex((end) => (partners[end] as number) < partner) + 1;
    before.set(index, ends[length - 1]);
    ends[length] = index;
  }
  const kept: (number | undefined)[] = partners.map(() => undefined);
  for (let index = ends.at(-1); index !== undefined; index = before.get(index)) kept[index] = partners[index];
  return kept;
}

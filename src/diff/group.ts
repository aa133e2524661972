/** Items by their key, with keys and items in their first order. Node 20 has no `Map.groupBy`. */
export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, [T, ...T[]]> {
  const groups = new Map<Key, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The groups alone. */
export function groupsOf<T>(items: Iterable<T>, keyOf: (item: T) => unknown): [T, ...T[]][] {
  return [...groupBy(items, keyOf).values()];
}

/** The first item of every group, then the second of every group, and so on, so that no group crowds out the rest. */
export function takingTurns<T>(items: Iterable<T>, keyOf: (item: T) => unknown): { item: T; turn: number }[] {
  return groupsOf(items, keyOf)
    .flatMap((group) => group.map((item, turn) => ({ item, turn })))
    .sort((a, b) => a.turn - b.turn);
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

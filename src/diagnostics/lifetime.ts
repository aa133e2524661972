// What keeps one environment's values from outliving it. All that V8's frequent, small collections cannot free is
// copied twice, and then stays until a full one.

/**
 * Gives the function back. V8 takes one that is written straight into a property for long-lived, and so keeps all that
 * it refers to, which may be a whole environment's values, until the next full collection.
 */
export function shortLived<Work extends (...args: never[]) => unknown>(work: Work): Work {
  return work;
}

/** Its constructor gives the object itself, so a subclass adds its private fields to that. */
class Itself {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: that is its purpose
    return object;
  }
}

/**
 * A WeakMap for keys that are short-lived, and get their value once. A small collection keeps every value of a real
 * one; these stand in a private field of their key, and go with it.
 */
export function shortLivedMap<Key extends object, Item>(): {
  get(key: Key): Item | undefined;
  set(key: Key, item: Item): void;
} {
  return class Field extends Itself {
    #item: Item | undefined;

    static get(key: Key): Item | undefined {
      return #item in key ? key.#item : undefined;
    }

    static set(key: Key, item: Item): void {
      new Field(key).#item = item;
    }
  };
}

import { bare, isUnquotedKey, type Node, Tagged, type Value } from "../data/index.js";
import type { Locator, Place, Warn } from "../diagnostics/index.js";
import type { Read } from "../template/index.js";
import type { Names } from "./names.js";
import type { Specificity } from "./overrides/specificity.js";

/** Where a value was set. */
export interface Origin {
  readonly from: Locator;
  readonly at: number;
  /** The `@env` suffixes on the value's path, as one: `prod+eu`. */
  readonly suffix?: string | undefined;
  readonly specificity?: Specificity | undefined;
  /** That of the specificity, or 0 for none. */
  readonly rank: number;
  /** For an expression, when tracing: what it read, and the names that it had. */
  readonly expression?: { readonly reads: readonly Read[]; readonly names: Names };
}

/** Whether the suffixes on one value's path are more specific than those on another's. */
export function beats({ specificity }: Origin, other: Origin): boolean {
  return specificity?.beats(other.specificity) ?? false;
}

export function placeOf({ from, at }: Origin): Place {
  return from.place(at);
}

/**
 * Values chosen for one environment, each with its origin, before their expressions are worked out. A draft still
 * says how it merges, so it can be laid over another. Drafts never change, and may be shared.
 */
export type Draft = Settled | Pending;
export type Settled = Leaf | DraftMap | DraftList | ItemChange | Gone;

interface Common {
  readonly origin: Origin;
  /** What stood here before. */
  readonly overrode?: Draft | undefined;
}

/** A scalar, or anything that came whole from an expression. */
export interface Leaf extends Common {
  readonly kind: "leaf";
  readonly value: Value;
  /** For a null where nothing at all was written: how to warn if it takes the place of a map or list. */
  readonly blank?: Warn;
}

export interface DraftMap extends Common {
  readonly kind: "map";
  readonly entries: Map<Value, Draft>;
  readonly tag?: string | undefined;
  /** It takes the place of the map under it, rather than merge. */
  replace?: boolean | undefined;
  /** Keys such as `on` and `80` that stood without quotes. */
  unquoted?: string[] | undefined;
  /** The keys of a base that stood in quotes. They keep them, however a patch spells them. */
  readonly quoted?: readonly string[];
  passed?: Passed[] | undefined;
  /** From `--set list.2=x`: what it means if there is a list under it. */
  readonly overList?: ItemChange;
}

export interface DraftList extends Common {
  readonly kind: "list";
  readonly items: readonly Draft[];
  readonly tag?: string | undefined;
  /** It extends the list under it: `!append`, or `!merge:name` with that key as `by`. */
  readonly extend?: { readonly by?: string } | undefined;
  /** It has done so, and `overrode` is the list that it began with. */
  readonly extended?: boolean;
}

/** `--set list[2]=x`. */
export interface ItemChange extends Common {
  readonly kind: "item";
  readonly index: number;
  readonly item: Draft;
}

/** `!delete`; or an absent key, which only holds the position for an override. */
export interface Gone extends Common {
  readonly kind: "deleted" | "absent";
}

/** It needs an expression's value. It never turns out to be `Gone`. */
export interface Pending extends Common {
  readonly kind: "pending";
  settle(): Draft;
}

/** An override for other environments, kept for hints and for `explain`. */
export interface Passed {
  /** None for a whole section. */
  readonly key: string | undefined;
  readonly origin: Origin;
  readonly node: Node;
}

export function pending(origin: Origin, settle: () => Draft): Pending {
  return { kind: "pending", origin, settle };
}

export function emptyMap(origin: Origin): DraftMap {
  return { kind: "map", origin, entries: new Map() };
}

export function isGone(draft: Draft): draft is Gone {
  return draft.kind === "absent" || draft.kind === "deleted";
}

export function settled(draft: Draft): Settled {
  let current = draft;
  while (current.kind === "pending") current = current.settle();
  return current;
}

/** A leaf that holds a map or list, as a draft of that kind, so that it can be merged or looked into. */
export function opened(draft: Settled): Settled {
  if (draft.kind !== "leaf") return draft;
  const { origin, overrode } = draft;
  const value = bare(draft.value);
  const tag = draft.value instanceof Tagged ? draft.value.tag : undefined;
  const leaf = (inner: Value): Leaf => ({ kind: "leaf", origin, value: inner });
  if (Array.isArray(value)) return { kind: "list", origin, overrode, tag, items: Array.from(value, leaf) };
  if (!(value instanceof Map)) return draft;
  const entries = new Map(Array.from(value, ([key, inner]) => [key, leaf(inner)]));
  const unquoted = [...value.keys()].filter((key): key is string => isUnquotedKey(value, key));
  return { kind: "map", origin, overrode, tag, entries, unquoted };
}

export function withoutKeys(map: DraftMap, drop: (key: Value) => boolean): DraftMap {
  return { ...map, entries: new Map([...map.entries].filter(([key]) => !drop(key))) };
}

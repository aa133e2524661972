import { deepmergeFastUnsafeCustom } from "deepmerge-ts";
import { bare, describe, type Value } from "../../data/index.js";
import { fail, type Warn } from "../../diagnostics/index.js";
import {
  type Draft,
  type DraftList,
  type DraftMap,
  emptyMap,
  type ItemChange,
  isGone,
  type Origin,
  opened,
  pending,
  placeOf,
  type Settled,
  settled,
} from "../draft.js";
import { mergeItems } from "./merge-items.js";

type Entries = DraftMap["entries"];

/** Unites maps' entries in order, and gives the drafts under a shared key to `combine`. */
export function entryMerger(combine: (drafts: Draft[]) => Draft): (...all: Entries[]) => Entries {
  // What it leaves out guards against circles and `__proto__` in objects, and it is never let into one.
  return deepmergeFastUnsafeCustom({
    mergeRecords: (drafts) => combine(drafts as unknown as Draft[]),
  }) as () => Entries;
}

/** The first of some maps, with these entries and what all of them have noted. */
export function mergeMaps(maps: readonly DraftMap[], entries: Entries): DraftMap {
  const all = <T>(of: (map: DraftMap) => T[] | undefined): T[] | undefined =>
    maps.some(of) ? maps.flatMap((map) => of(map) ?? []) : undefined;
  const first = maps[0] as DraftMap;
  const unquoted = all((map) => map.unquoted)?.filter((key) => !first.quoted?.includes(key));
  return { ...first, entries, unquoted, passed: all((map) => map.passed) };
}

/** More arguments than this might not fit on the stack. */
export const MOST_AT_ONCE = 10_000;

/** The rules for laying one draft over another. */
export class Layering {
  private readonly mergeEntries = entryMerger((drafts) => this.layAll(drafts));

  /** Within one file a draft's `position` says what it wins over, even from below. Across files the upper one wins. */
  constructor(private readonly position: (origin: Origin) => number = () => 0) {}

  layInOrder(drafts: readonly Draft[]): Draft {
    return this.layAll(drafts.toSorted((a, b) => this.position(a.origin) - this.position(b.origin)));
  }

  /** Many maps are merged at once, since one by one each would copy all that came before. */
  private layAll(drafts: readonly Draft[]): Draft {
    const follows = (draft: Draft, index: number): draft is DraftMap => {
      const before = drafts[index - 1];
      if (draft.kind !== "map" || draft.tag !== undefined) return false;
      return !before || (!draft.replace && this.position(before.origin) <= this.position(draft.origin));
    };
    if (drafts.length < 3 || !drafts.every(follows)) return drafts.reduce((under, over) => this.lay(under, over));
    const maps = drafts.slice(0, MOST_AT_ONCE);
    const merged = mergeMaps(maps, this.mergeEntries(...maps.map(({ entries }) => entries)));
    return this.layAll([merged, ...drafts.slice(MOST_AT_ONCE)]);
  }

  lay(under: Draft, over: Draft): Draft {
    if (over.kind === "absent") return under;
    if (under.kind === "absent") return over;
    if (this.position(under.origin) > this.position(over.origin)) return this.lay(over, under);
    if (over.kind === "pending") return pending(over.origin, () => this.lay(under, settled(over)));

    const top = over.kind === "leaf" && over.value instanceof Map ? opened(over) : over;
    if (top.kind === "leaf" && top.blank) warnOfBlank(under, top, top.blank);
    if (!buildsOn(top)) return { ...top, overrode: top.overrode ? this.beneath(under, top.overrode) : under };
    if (under.kind === "pending") return pending(top.origin, () => this.lay(settled(under), top));

    const base = opened(under);
    if (top.kind === "item" && base.kind === "map") {
      return this.lay(base, { ...emptyMap(top.origin), entries: new Map([[numberKey(base, top.index), top.item]]) });
    }
    if (top.kind === "item") return this.changeItem(base, top);
    if (top.kind === "map" && top.overList && base.kind === "list") return this.changeItem(base, top.overList);
    if (top.kind === "list") return this.extend(base, top);
    if (base.kind !== "map" || base.tag !== undefined) return { ...top, replace: true, overrode: under };
    return mergeMaps([base, top], this.mergeEntries(base.entries, top.entries));
  }

  /** Puts `under` at the bottom of a chain of overridden drafts. */
  private beneath(under: Draft, lost: Draft): Draft {
    return { ...lost, overrode: lost.overrode ? this.beneath(under, lost.overrode) : under };
  }

  private changeItem(base: Settled, change: ItemChange): Draft {
    const index = base.kind === "list" && change.index < 0 ? base.items.length + change.index : change.index;
    if (base.kind !== "list" || index < 0 || index > base.items.length) {
      fail(`there is no item ${change.index} here to set`, { place: placeOf(change.origin) });
    }
    const old = base.items[index];
    const item = old ? this.lay(old, change.item) : change.item;
    return { ...base, items: base.items.toSpliced(index, 1, ...(isGone(item) ? [] : [item])) };
  }

  private extend(base: Settled, top: DraftList): Draft {
    const by = top.extend?.by;
    if (isGone(base) || (base.kind === "leaf" && bare(base.value) === null)) {
      return { ...top, extend: undefined, overrode: base };
    }
    if (base.kind !== "list") {
      fail(`\`${by === undefined ? "!append" : `!merge:${by}`}\` needs a list to extend, not ${describeDraft(base)}`, {
        place: placeOf(top.origin),
        notes: [{ message: "that was set at", place: placeOf(base.origin) }],
      });
    }
    const extended = (items: readonly Draft[]): Draft => ({
      ...base,
      items,
      origin: top.origin,
      overrode: base,
      extended: true,
    });
    if (by === undefined) return extended([...base.items, ...top.items]);
    return pending(top.origin, () =>
      extended(mergeItems(base.items, top.items, by, (under, over) => this.lay(under, over))),
    );
  }
}

/** A key with nothing after it is null, though more often all that stood below it has been commented out. */
function warnOfBlank(under: Draft, blank: Draft, warn: Warn): void {
  const lost = under.kind === "pending" ? under : opened(under);
  if (lost.kind === "map" ? lost.entries.size === 0 : lost.kind !== "list" || lost.items.length === 0) return;
  warn(`nothing is written here, so the ${lost.kind} that this overrides becomes null`, {
    place: placeOf(blank.origin),
    notes: [{ message: "that is set at", place: placeOf(under.origin) }],
    hint: `remove the key to keep the ${lost.kind}, or write \`null\` if that is meant`,
  });
}

/** Whether a draft changes what is under it, rather than take its place. */
function buildsOn(draft: Settled): draft is DraftMap | DraftList | ItemChange {
  if (draft.kind === "map") return !draft.replace && draft.tag === undefined;
  return draft.kind === "item" || (draft.kind === "list" && draft.extend !== undefined);
}

/** `ports[80]` is the key `80:`, which is text unless it was read as YAML 1.1. */
function numberKey({ entries }: DraftMap, number: number): Value {
  return entries.has(number) ? number : String(number);
}

export function describeDraft(draft: Settled): string {
  if (draft.kind === "leaf") return describe(draft.value);
  return isGone(draft) ? "nothing" : draft.kind === "map" ? "a map" : "a list";
}

const ACROSS_FILES = new Layering();

/** Maps merge deeply and all else is replaced, unless a merge tag of `over` says otherwise. */
export function lay(under: Draft, over: Draft): Draft {
  return ACROSS_FILES.lay(under, over);
}

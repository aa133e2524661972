import { deepmergeCustom } from "deepmerge-ts";
import { bare, describe, equals, type Value, writeYaml } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import {
  type Draft,
  type DraftList,
  type DraftMap,
  emptyMap,
  type ItemChange,
  isGone,
  opened,
  pending,
  placeOf,
  type Settled,
  settled,
} from "../draft.js";

type Combine = (first: Draft, second: Draft) => Draft;
type Entries = DraftMap["entries"];

/** Unites two maps' entries in order, and gives the two drafts under a shared key to `combine`. */
function entryMerger(combine: Combine): (first: Entries, second: Entries) => Entries {
  return deepmergeCustom({ mergeRecords: (drafts) => (drafts as unknown as Draft[]).reduce(combine) });
}

function mergeMaps(under: DraftMap, over: DraftMap, entries: Entries): DraftMap {
  const both = <T>(a: T[] | undefined, b: T[] | undefined): T[] | undefined => (a || b) && [...(a ?? []), ...(b ?? [])];
  return { ...under, entries, unquoted: both(under.unquoted, over.unquoted), passed: both(under.passed, over.passed) };
}

/** The rules for laying one draft over another. Within one file a more specific suffix wins even from below. */
class Layering {
  private readonly mergeEntries = entryMerger((under, over) => this.lay(under, over));

  constructor(private readonly withinFile: boolean) {}

  lay(under: Draft, over: Draft): Draft {
    if (over.kind === "absent") return under;
    if (under.kind === "absent") return over;
    if (this.withinFile && under.origin.rank > over.origin.rank) return this.lay(over, under);
    if (over.kind === "pending") return pending(over.origin, () => this.lay(under, settled(over)));

    const top = over.kind === "leaf" && over.value instanceof Map ? opened(over) : over;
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
    return mergeMaps(base, top, this.mergeEntries(base.entries, top.entries));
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
    return pending(top.origin, () => extended(this.mergeItems(base.items, top.items, by)));
  }

  private mergeItems(base: readonly Draft[], changes: readonly Draft[], by: string): Draft[] {
    const items = [...base];
    const names = items.map((item) => itemName(item, by));
    for (const change of changes) {
      const name = itemName(change, by);
      if (name === undefined)
        fail(`each item of \`!merge:${by}\` needs a \`${by}\``, { place: placeOf(change.origin) });
      const matches = names.flatMap((other, index) => (other !== undefined && equals(other, name) ? [index] : []));
      for (const index of matches) items[index] = this.lay(items[index] as Draft, change);
      if (matches.length === 0) {
        items.push(change);
        names.push(name);
      }
    }
    return items;
  }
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

function itemName(item: Draft, by: string): Value | undefined {
  const map = opened(settled(item));
  const entry = map.kind === "map" ? map.entries.get(by) : undefined;
  const name = entry && settled(entry);
  return name?.kind === "leaf" ? name.value : undefined;
}

export function describeDraft(draft: Settled): string {
  if (draft.kind === "leaf") return describe(draft.value);
  return isGone(draft) ? "nothing" : draft.kind === "map" ? "a map" : "a list";
}

const ACROSS_FILES = new Layering(false);
const WITHIN_FILE = new Layering(true);

/** Maps merge deeply and all else is replaced, unless a merge tag of `over` says otherwise. */
export function lay(under: Draft, over: Draft): Draft {
  return ACROSS_FILES.lay(under, over);
}

/** The same, for the plain keys and the overrides of one file. */
export function layOverride(under: Draft, over: Draft): Draft {
  return WITHIN_FILE.lay(under, over);
}

const joinEntries = entryMerger((first, second) => joinEquals(first, second));

/** Two equally specific drafts of one value. As neither may win, they must agree wherever they meet. */
export function joinEquals(first: Draft, second: Draft): Draft {
  if (second.kind === "absent") return first;
  if (first.kind === "absent") return second;
  if (first.kind === "pending" || second.kind === "pending") {
    if (isGone(first) || isGone(second)) conflict(first, second);
    return pending(first.origin, () => joinEquals(settled(first), settled(second)));
  }
  const a = opened(first);
  const b = opened(second);
  if (a.kind === "map" && b.kind === "map" && !a.tag && !b.tag && !(a.replace && b.replace)) {
    return { ...mergeMaps(a, b, joinEntries(a.entries, b.entries)), replace: a.replace || b.replace };
  }
  return fingerprint(a) === fingerprint(b) ? first : conflict(first, second);
}

/** Text that is the same for two drafts exactly when they would give the same result. */
function fingerprint(draft: Draft): string {
  const one = opened(settled(draft));
  if (one.kind === "leaf") return writeYaml(one.value);
  if (one.kind === "list") return JSON.stringify([one.tag, one.extend, one.items.map(fingerprint)]);
  if (one.kind !== "map") return one.kind;
  const entries = [...one.entries].filter(([, inner]) => inner.kind !== "absent");
  return JSON.stringify({
    tag: one.tag,
    entries: entries.map(([key, inner]) => writeYaml(key) + fingerprint(inner)).sort(),
  });
}

function conflict(first: Draft, second: Draft): never {
  fail("two equally specific keys set this value differently", {
    place: placeOf(second.origin),
    notes: [{ message: "the other is at", place: placeOf(first.origin) }],
    hint: "keep one of them, or give one a more specific suffix",
  });
}

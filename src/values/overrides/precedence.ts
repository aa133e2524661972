// Which of a file's keys wins. Suffixes are only partly ordered: `@prod+eu` beats `@prod` and `@eu`, but neither of
// those beats the other. So a file is laid in each order that its suffixes allow, and a value stands only if it
// comes out the same in all of them.

import { type Value, writeYaml } from "../../data/index.js";
import { fail } from "../../diagnostics/index.js";
import {
  type Draft,
  type DraftList,
  type DraftMap,
  isGone,
  type Origin,
  opened,
  pending,
  placeOf,
  settled,
} from "../draft.js";
import { entryMerger, Layering, MOST_AT_ONCE, mergeMaps } from "./merge.js";
import { joinedSuffix, type Specificity } from "./specificity.js";

const BY_RANK = new Layering(({ rank }) => rank);
const LATEST = new WeakMap<Specificity, Layering>();
const ABOVE_ALL = 2 ** 16;

/** The order in which one specificity comes as late as it may: after all but those that beat it. */
function withLatest(late: Specificity): Layering {
  const isLate = ({ specificity }: Origin): boolean => specificity === late || (specificity?.beats(late) ?? false);
  const layering = LATEST.get(late) ?? new Layering((origin) => origin.rank + (isLate(origin) ? ABOVE_ALL : 0));
  LATEST.set(late, layering);
  return layering;
}

/** The specificities that have been met in a file. */
export class Precedence {
  private readonly met = new Set<Specificity>();
  /** Those that neither beat some other nor lose to it. */
  private readonly rivals = new Set<Specificity>();
  private entryCollapser: ReturnType<typeof entryMerger> | undefined = undefined;

  meet(specificity: Specificity): void {
    if (this.met.has(specificity)) return;
    for (const other of this.met) if (areRivals(specificity, other)) this.rivals.add(other).add(specificity);
    this.met.add(specificity);
  }

  /** One draft from those that keys of different specificities give. Of two that are equal, the later wins. */
  collapse(strata: readonly Draft[]): Draft {
    if (strata.length === 1) return strata[0] as Draft;
    if (this.rivals.size === 0 || this.haveOneOrder(strata)) return BY_RANK.layInOrder(strata);
    if (strata.length <= MOST_AT_ONCE && strata.every(mergesByKey)) {
      // Only the keys that several of them set are laid in every order.
      const maps = strata.toSorted((a, b) => a.origin.rank - b.origin.rank);
      return mergeMaps(maps, this.collapseEntries(maps));
    }
    return Array.from(this.rivals, (late) => withLatest(late).layInOrder(strata)).reduceRight(agreed);
  }

  private collapseEntries(maps: readonly DraftMap[]): DraftMap["entries"] {
    this.entryCollapser ??= entryMerger((drafts) => {
      const present = drafts.filter(({ kind }) => kind !== "absent");
      return this.collapse(present.length > 0 ? present : drafts.slice(0, 1));
    });
    return this.entryCollapser(...maps.map(({ entries }) => entries));
  }

  /** Whether these are single values, of which at most one has a rival. */
  private haveOneOrder(strata: readonly Draft[]): boolean {
    const contested = strata.filter(({ origin: { specificity } }) => specificity && this.rivals.has(specificity));
    return contested.length < 2 && strata.every((one) => one.kind === "leaf" && !(one.value instanceof Map));
  }
}

function mergesByKey(draft: Draft): draft is DraftMap {
  return draft.kind === "map" && draft.tag === undefined && !draft.replace;
}

function areRivals(first: Specificity | undefined, second: Specificity | undefined): boolean {
  return (
    first !== undefined && second !== undefined && first !== second && !first.beats(second) && !second.beats(first)
  );
}

/** What two orders of laying give. Wherever they differ, it is an error to read the value. */
function agreed(first: Draft, second: Draft): Draft {
  if (first === second || (isGone(first) && isGone(second))) return first;
  return whenSettled(first, second, (a, b) => {
    if (a.kind === "map" && b.kind === "map" && a.tag === b.tag) return agreedMaps(a, b);
    if (a.kind === "list" && b.kind === "list" && arePairedLists(a, b)) {
      return { ...a, items: a.items.map((item, index) => agreed(item, b.items[index] as Draft)) };
    }
    return undefined;
  });
}

function agreedMaps(a: DraftMap, b: DraftMap): DraftMap {
  const entry = (key: Value): [Value, Draft] => {
    const [first, second] = [a.entries.get(key), b.entries.get(key)];
    if (first && second) return [key, agreed(first, second)];
    const only = (first ?? second) as Draft;
    return [key, isGone(only) ? only : conflict(only, first ? b : a)];
  };
  const keys = new Set([...a.entries.keys(), ...b.entries.keys()]);
  return { ...a, entries: new Map(Array.from(keys, entry)), replace: a.replace || b.replace };
}

/** Whether two lists differ at most inside items that `!merge` has changed. */
function arePairedLists(a: DraftList, b: DraftList): boolean {
  if (!a.extended || !b.extended || a.items.length !== b.items.length) return false;
  return a.items.every((item, index) => item.origin === b.items[index]?.origin);
}

const joinEntries = entryMerger((drafts) => drafts.reduce(joinEquals));

/** Two equally specific drafts of one value. As neither may win, they must agree wherever they meet. */
export function joinEquals(first: Draft, second: Draft): Draft {
  if (second.kind === "absent") return first;
  if (first.kind === "absent") return second;
  return whenSettled(first, second, (a, b) => {
    if (a.kind !== "map" || b.kind !== "map" || a.tag || b.tag || (a.replace && b.replace)) return undefined;
    return { ...mergeMaps([a, b], joinEntries(a.entries, b.entries)), replace: a.replace || b.replace };
  });
}

/** What `unite` makes of two drafts once their shapes are known. Where it makes nothing, they must be the same. */
function whenSettled(first: Draft, second: Draft, unite: (a: Draft, b: Draft) => Draft | undefined): Draft {
  if (isGone(first) || isGone(second)) return first.kind === second.kind ? first : conflict(first, second);
  const same = (a: Draft, b: Draft): Draft => (fingerprint(a) === fingerprint(b) ? a : conflict(a, b));
  if (first.kind === "pending" || second.kind === "pending") {
    return pending(first.origin, () => whenSettled(settled(first), settled(second), unite));
  }
  return unite(opened(first), opened(second)) ?? pending(first.origin, () => same(first, second));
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

/** It fails only when it is read, since a third key may yet beat both. */
function conflict(one: Draft, other: Draft): Draft {
  const [first, second] = [one.origin, other.origin].sort((a, b) => a.at - b.at) as [Origin, Origin];
  return pending(second, () => {
    const [message, hint] = conflictWords(first, second);
    return fail(message, {
      place: placeOf(second),
      notes: [{ message: "the other is at", place: placeOf(first) }],
      hint,
    });
  });
}

function conflictWords(first: Origin, second: Origin): [message: string, hint: string] {
  const [a, b] = [first.specificity, second.specificity];
  if (!a || !b || !areRivals(a, b)) {
    const hint = "keep one of them, or give one a more specific suffix";
    return ["two equally specific keys set this value differently", hint];
  }
  return [
    `\`@${first.suffix}\` and \`@${second.suffix}\` set this value differently, and neither is more specific`,
    `say what holds for both, in a key with the suffix \`@${joinedSuffix(a, b)}\``,
  ];
}

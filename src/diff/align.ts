import type * as Diff from "diff";
import { lastAtOrBefore } from "../diagnostics/index.js";

/** The items from `start` up to, but not including, `end`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** A run of old items that gives way to a run of new ones. Either may be empty. */
export interface Edit {
  readonly before: Span;
  readonly after: Span;
}

/** An item that both sequences hold: a number for its text, and its position in its own sequence. */
interface Item {
  readonly id: number;
  readonly at: number;
}

type Match = readonly [before: Item, after: Item];

// A shortest diff costs the square of its length. The bounds count edits, not time, so the result is the same anywhere.
const MOST_EDITS = 1000;
const WINDOW = 100;
const MOST_EDITS_A_WINDOW = 60;

/** The edits that turn one sequence into the other: the fewest if they are few, else a good guess at them. */
export function align(before: readonly string[], after: readonly string[]): Edit[] {
  const whole = differingPart(before, after);
  const ids = new Map<string, number>();
  const number = (texts: readonly string[], { start, end }: Span): Item[] =>
    texts.slice(start, end).map((text, index) => {
      if (!ids.has(text)) ids.set(text, ids.size);
      return { id: ids.get(text) as number, at: start + index };
    });
  const [old, fresh] = [number(before, whole.before), number(after, whole.after)];
  // An item that the other side lacks can match nothing, and leaving it out makes most diffs short.
  const [a, b] = [alsoIn(old, fresh), alsoIn(fresh, old)];
  return editsBetween(shortest(a, b, MOST_EDITS) ?? byAnchors(a, b), whole);
}

function differingPart(before: readonly string[], after: readonly string[]): Edit {
  const most = Math.min(before.length, after.length);
  let head = 0;
  while (head < most && before[head] === after[head]) head++;
  let tail = 0;
  while (head + tail < most && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { before: { start: head, end: before.length - tail }, after: { start: head, end: after.length - tail } };
}

function alsoIn(items: Item[], others: Item[]): Item[] {
  const present = new Set(others.map(({ id }) => id));
  return items.filter(({ id }) => present.has(id));
}

function shortest(a: Item[], b: Item[], maxEditLength: number): Match[] | undefined {
  if (a.length === 0 || b.length === 0) return [];
  const { diffArrays } = require("diff") as typeof Diff;
  const runs = diffArrays(a, b, { maxEditLength, comparator: (x, y) => x.id === y.id });
  if (!runs) return undefined;
  const matches: Match[] = [];
  let [i, j] = [0, 0];
  for (const { added, removed, count } of runs) {
    if (added) j += count;
    else if (removed) i += count;
    else for (let n = 0; n < count; n++) matches.push([a[i++] as Item, b[j++] as Item]);
  }
  return matches;
}

/** Pins the items that occur once on each side, and compares only the stretches between them. */
function byAnchors(a: Item[], b: Item[]): Match[] {
  const onceInB = singles(b);
  const candidates = [...singles(a)].flatMap(([id, i]): Anchor[] => {
    const j = onceInB.get(id);
    return j === undefined ? [] : [{ i, j }];
  });
  const stretches: Match[][] = [];
  let [fromA, fromB] = [0, 0];
  for (const { i, j } of longestRising(candidates)) {
    stretches.push(byWindows(a.slice(fromA, i), b.slice(fromB, j)), [[a[i] as Item, b[j] as Item]]);
    [fromA, fromB] = [i + 1, j + 1];
  }
  return [...stretches, byWindows(a.slice(fromA), b.slice(fromB))].flat();
}

interface Anchor {
  readonly i: number;
  readonly j: number;
  previous?: Anchor;
}

/** The index of each item that occurs only once, by its id. */
function singles(items: Item[]): Map<number, number> {
  const found = new Map<number, number>();
  for (const [index, { id }] of items.entries()) found.set(id, found.has(id) ? -1 : index);
  return new Map([...found].filter(([, index]) => index >= 0));
}

/** The most anchors that do not cross each other, by patience sorting. */
function longestRising(candidates: Anchor[]): Anchor[] {
  const lowestEnds = [-1];
  const lastOfLength: Anchor[] = [];
  for (const anchor of candidates) {
    const length = lastAtOrBefore(lowestEnds, anchor.j);
    anchor.previous = lastOfLength[length];
    lowestEnds[length + 1] = anchor.j;
    lastOfLength[length + 1] = anchor;
  }
  const chain: Anchor[] = [];
  for (let anchor = lastOfLength.at(-1); anchor; anchor = anchor.previous) chain.push(anchor);
  return chain.reverse();
}

/** Compares a window at a time, in linear time. A window whose sides have little in common is replaced whole. */
function byWindows(a: Item[], b: Item[]): Match[] {
  const matches: Match[] = [];
  let [i, j] = [0, 0];
  while (i < a.length && j < b.length) {
    const found = shortest(a.slice(i, i + WINDOW), b.slice(j, j + WINDOW), MOST_EDITS_A_WINDOW) ?? [];
    // Matches near the window's far edge were made blind to what follows, so the next window looks at them again.
    const trusted = found.slice(0, WINDOW / 2);
    matches.push(...trusted);
    const last = trusted.at(-1);
    [i, j] = last ? [a.indexOf(last[0], i) + 1, b.indexOf(last[1], j) + 1] : [i + WINDOW, j + WINDOW];
  }
  return matches;
}

function editsBetween(matches: Match[], whole: Edit): Edit[] {
  const edits: Edit[] = [];
  let [i, j] = [whole.before.start, whole.after.start];
  const skipTo = (x: number, y: number): void => {
    if (x > i || y > j) edits.push({ before: { start: i, end: x }, after: { start: j, end: y } });
    [i, j] = [x + 1, y + 1];
  };
  for (const [x, y] of matches) skipTo(x.at, y.at);
  skipTo(whole.before.end, whole.after.end);
  return edits;
}

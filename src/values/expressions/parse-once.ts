import type { Node } from "../../data/index.js";
import type { Locator, Source } from "../../diagnostics/index.js";

interface Spot {
  readonly from: Locator;
  readonly at: number;
}

/** The last few texts that a file rendered to, each with where its parts came from, and its trees. */
const PARSED = new WeakMap<Source, { text: string; spots: readonly Spot[]; roots: Node[] }[]>();
const TEXTS_KEPT = 3;

/** The trees of a text. They are those of an earlier environment if that made the same text from the same lines. */
export function parseOnce(source: Source, text: string, parts: readonly Spot[], parse: () => Node[]): Node[] {
  const kept = PARSED.get(source) ?? [];
  const sameSpots = (spots: readonly Spot[]): boolean =>
    spots.length === parts.length &&
    spots.every((spot, index) => spot.at === parts[index]?.at && spot.from === parts[index]?.from);
  const known = kept.find((one) => one.text === text && sameSpots(one.spots));
  if (known) return known.roots;
  const roots = parse();
  const spots = parts.map(({ from, at }) => ({ from, at }));
  PARSED.set(source, [{ text, spots, roots }, ...kept.slice(0, TEXTS_KEPT - 1)]);
  return roots;
}

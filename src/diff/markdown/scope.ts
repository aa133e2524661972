import { type Comparison, environmentOf } from "../comparison.js";
import { groupBy } from "../group.js";
import { clip, few, NAME_WIDTH } from "./fit.js";

const MOST_NAMES = 8;
/** This many are quicker to read by name than by any description. */
const FEW = 3;

type Quote = (name: string) => string;

/** Says in few words which of `all` comparisons these are: `all 25 environments`, `all but uat`, `prod-* (8), uat`. */
export function scope(some: readonly Comparison[], all: readonly Comparison[], quote: Quote): string {
  const isCurrent = ({ older }: Comparison): boolean => !older;
  const older = some.filter((one) => one.older).map(environmentOf);
  const parts = [environments(some.filter(isCurrent), all.filter(isCurrent), quote), few(older, FEW, quote)];
  return parts.filter(Boolean).join(", ");
}

/** The same with no `all but`, so that an environment which a cause has reached is never left unsaid. */
export function byFamily(some: readonly Comparison[], all: readonly Comparison[], quote: Quote): string {
  const included = new Set(some);
  const others = all.filter((one) => !included.has(one) && !one.older).map(environmentOf);
  return others.length === 0 ? scope(some, all, quote) : families(some.map(environmentOf), others, quote);
}

function environments(some: readonly Comparison[], all: readonly Comparison[], quote: Quote): string {
  const included = new Set(some);
  const [names, others] = [some.map(environmentOf), all.filter((one) => !included.has(one)).map(environmentOf)];
  if (names.length <= FEW) return few(names, FEW, quote);
  if (others.length === 0) return `all ${all.length} environments`;
  return others.length <= FEW ? `all but ${few(others, FEW, quote)}` : families(names, others, quote);
}

/** The names, with a pattern in place of each family that has no member among the `others`. */
function families(names: readonly string[], others: readonly string[], quote: Quote): string {
  const familyOf = (name: string): string => name.replace(/-.*/, "-*");
  const split = new Set(others.map(familyOf));
  const groups = groupBy(names, (name) => (split.has(familyOf(name)) ? name : familyOf(name)));
  const parts = Array.from(groups, ([family, members]) => ({
    name: members.length > 1 ? family : members[0],
    members,
  }));
  const shown = parts
    .slice(0, MOST_NAMES)
    .map(({ name, members }) => quote(clip(name, NAME_WIDTH)) + (members.length > 1 ? ` (${members.length})` : ""));
  const rest = parts.slice(MOST_NAMES).flatMap(({ members }) => members).length;
  return shown.join(", ") + (rest > 0 ? ` and ${rest} more` : "");
}

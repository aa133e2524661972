import type { Comparison } from "../comparison.js";
import { few } from "./fit.js";

const MOST_NAMES = 8;

/** `prod` for the build `prod/7`. */
export function environmentOf({ after }: Comparison): string {
  return after.origin === "folder" ? after.name : after.name.replace(/\/.*/, "");
}

/** Says in few words which of `all` comparisons these are: `all 25 environments`, `all but uat`, or their names. */
export function scope(
  some: readonly Comparison[],
  all: readonly Comparison[],
  quote: (name: string) => string,
): string {
  const names = (list: readonly Comparison[]): string => few(list.map(environmentOf), MOST_NAMES, quote);
  const included = new Set(some);
  const others = all.filter((comparison) => !included.has(comparison));
  if (some.length <= 3 || others.length > 3) return names(some);
  return others.length === 0 ? `all ${all.length} environments` : `all but ${names(others)}`;
}

// Nobody reviews a revealed build, so it should take the way through the templates that the reviewed one took.

import { fileAndLine, type Warn } from "../../diagnostics/index.js";
import { type Choice, type Guard, guardsOf, placeAt, type Spot, type Trace } from "../../template/index.js";

const DIFFERENCES: Record<Choice["kind"], string> = {
  if: "this condition takes another branch",
  ternary: "this condition takes another branch",
  and: "this `and` takes another branch",
  or: "this `or` takes another branch",
  test: "this test has another result",
  for: "this loop has another number of turns",
  filter: "this filter drops another number of items",
  match: "this filter has another outcome (null or false)",
  default: "this default is taken otherwise",
};

export const BRANCH_HINT =
  "the reviewed build has a placeholder, which is a text that is never empty: keep what decides anything out of secrets";

/** Warns of each line at which the real values chose otherwise than the placeholders. */
export function warnOfOtherChoices(reviewed: readonly Trace[], real: readonly Trace[], warn: Warn): void {
  const taken = byCourse(reviewed.flatMap(({ choices }) => choices));
  const warned = new Set<string>();
  const steps = [...byCourse(real.flatMap(({ choices }) => choices))];
  // The branch that a failed match leads to says more than the match.
  steps.sort(([, a], [, b]) => Number(a.kind === "match") - Number(b.kind === "match"));
  for (const [course, choice] of steps) {
    const before = taken.get(course);
    if (!before || before.taken === choice.taken) continue;
    const place = placeAt(choice);
    if (warned.has(fileAndLine(place))) continue;
    warned.add(fileAndLine(place));
    warn(`with the real secrets ${DIFFERENCES[choice.kind]} than in the reviewed build`, { place, hint: BRANCH_HINT });
  }
}

/** Each of these under a name that it has in every compile that comes to it by the same way. */
export function byCourse<Step extends Spot & { readonly within?: Guard | undefined }>(
  steps: readonly Step[],
): Map<string, Step> {
  const counts = new Map<string, number>();
  const named = new Map<string, Step>();
  for (const step of steps) {
    const guards = guardsOf(step.within).map(({ choice, turn }) => `${choice.at}.${turn}`);
    const course = [step.from.place(0).file, step.at, ...guards].join(" ");
    const count = (counts.get(course) ?? 0) + 1;
    counts.set(course, count);
    named.set(`${course} #${count}`, step);
  }
  return named;
}

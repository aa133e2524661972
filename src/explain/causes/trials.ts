import type { SourceEdit } from "../../diff/causes.js";
import type { Comparison, FileChange } from "../../diff/comparison.js";
import { changedValues } from "../../diff/data/files.js";
import { groupBy } from "../../diff/group.js";
import type { History } from "./history.js";
import type { Lab } from "./search.js";
import type { Outcome } from "./variant.js";

/** One changed output of one environment. */
export interface Target {
  readonly comparison: Comparison;
  readonly change: FileChange;
}

/** Edits that are made and undone together. */
export type Step = readonly SourceEdit[];

/** Compiles outputs with some of the steps made, each output at most once for each choice of steps. */
export class Trials implements Lab<Step, Target, Outcome> {
  private readonly known = new Map<string, Map<Target, Outcome>>();

  constructor(
    private readonly steps: readonly Step[],
    private readonly history: History,
  ) {}

  async run(made: ReadonlySet<Step>, targets: readonly Target[]): Promise<ReadonlyMap<Target, Outcome>> {
    if (made.size === this.steps.length) return new Map(targets.map((one) => [one, one.change.after ?? "absent"]));
    const key = this.steps.map((step) => Number(made.has(step))).join("");
    const outcomes = this.known.get(key) ?? new Map<Target, Outcome>();
    this.known.set(key, outcomes);
    const missing = targets.filter((target) => !outcomes.has(target));
    if (missing.length === 0) return outcomes;
    const edits = new Set([...made].flat());
    const variant = await this.history.version((edit) => edits.has(edit));
    for (const [comparison, own] of groupBy(missing, (target) => target.comparison)) {
      const { outcomeOf } = variant.make(comparison, new Set(own.map(({ change }) => change.path)));
      for (const target of own) outcomes.set(target, shared(target.change, outcomeOf(target.change.path)));
    }
    return outcomes;
  }

  compare({ change }: Target, first: Outcome, second: Outcome): "same" | "different" | "failed" {
    // That a file is gone which both sides have, as with half of a rename, is no effect on what is in it.
    if (second === "failed" || (second === "absent" && change.status === "changed")) return "failed";
    if (first === "failed") return "different";
    const isSame =
      change.status === "removed" ? (first === "absent") === (second === "absent") : same(change, first, second);
    return isSame ? "same" : "different";
  }
}

/** Where the diff compared data, so does this. */
export function same({ path, values }: FileChange, before: Outcome, after: Outcome): boolean {
  if (typeof before === "string" || typeof after === "string") return before === after;
  if (before.executable !== after.executable) return false;
  return (
    Buffer.compare(before.bytes, after.bytes) === 0 ||
    (!!values && changedValues({ path, before, after })?.length === 0)
  );
}

/** Most outcomes are one of the two sides, and need no bytes of their own. */
function shared(change: FileChange, outcome: Outcome): Outcome {
  return [change.after, change.before].find((side) => side && same(change, side, outcome)) ?? outcome;
}

import { type Cause, inSourceOrder, type SourceEdit } from "../../diff/causes.js";
import type { Comparison } from "../../diff/comparison.js";
import { groupBy } from "../../diff/group.js";
import type { Project } from "../../project/index.js";
import { CodeEdits } from "./code-edits.js";
import { History, type ReviewOptions } from "./history.js";
import { Search } from "./search.js";
import { same, type Target, Trials } from "./trials.js";
import type { Outcome } from "./variant.js";

const NOT_TRACED = {
  stored: "a stored build was changed by hand",
  foreign: "agc did not make the file",
  pinned: "the pinned build differs",
  unbuilt: "no build was committed before",
  broken: "the old sources do not compile",
  stale: "the old build was stale, or had other flags, variables, links or code",
  tangled: "no one edit accounts for it",
};

/** An edit, or why none was found. */
type Reason = SourceEdit | string;

/** The same comparisons against a commit, each with its `causes`. */
export async function withCauses(
  project: Project,
  all: readonly Comparison[],
  options: ReviewOptions & { readonly git: string },
): Promise<Comparison[]> {
  const targets = all.flatMap((comparison) => comparison.changes.map((change) => ({ comparison, change })));
  const reasons = targets.length > 0 ? await reasonsFor(targets, new History(project, options)) : [];
  const pairs = [...reasons].flatMap(([target, found]) => found.map((reason) => ({ ...target, reason })));
  const byComparison = groupBy(pairs, ({ comparison }) => comparison);
  return all.map((comparison) => {
    const byReason = groupBy(byComparison.get(comparison) ?? [], ({ reason }) => reason);
    const causes = Array.from(byReason, ([reason, own]): Cause => {
      const outputs = own.map(({ change }) => change.path);
      return typeof reason === "string" ? { notTraced: reason, outputs } : { edit: reason, outputs };
    });
    return { ...comparison, causes: causes.sort(inSourceOrder) };
  });
}

async function reasonsFor(targets: readonly Target[], history: History): Promise<Map<Target, Reason[]>> {
  const pins = history.editsTo("_pin");
  const pinsOf = ({ comparison }: Target): SourceEdit[] => pins.filter(({ file }) => file === comparison.after.conf);
  const compiled = targets.filter(
    ({ comparison, change }) => !comparison.older && !comparison.after.pinned && !change.foreign,
  );
  const [edited, code] = [await inSources(compiled, history), await CodeEdits.behind(compiled, history)];

  const reasons = (target: Target): Reason[] => {
    const { comparison, change } = target;
    if (comparison.older || change.foreign) return [comparison.older ? NOT_TRACED.stored : NOT_TRACED.foreign];
    const { old, edits } = edited.get(target) ?? {};
    if (!old || !edits) return or(pinsOf(target), NOT_TRACED.pinned);
    const { used = [], introduced = [] } = code.get(target) ?? {};
    if (old === "failed") return or([...edits, ...used], NOT_TRACED.broken);
    if (same(change, old, change.before ?? "absent")) return or([...edits, ...introduced], NOT_TRACED.tangled);
    // Part of the change was there before any of the edits that can be undone.
    if (comparison.before.origin === "nothing") return [...edits, NOT_TRACED.unbuilt];
    return [...edits, ...or(comparison.before.pinned ? pinsOf(target) : used, NOT_TRACED.stale)];
  };
  return new Map(targets.map((target) => [target, reasons(target)]));
}

/** For each target: what the old sources make of it, and the edits that lead from there to today's. */
async function inSources(
  targets: readonly Target[],
  history: History,
): Promise<Map<Target, { old: Outcome; edits: SourceEdit[] }>> {
  // A release changes the number in every conf. Each has its say in one environment only, so one trial serves all.
  const numbers = history.editsTo("number");
  const others = history.edits.filter((edit) => !numbers.includes(edit)).map((edit) => [edit]);
  const steps = numbers.length > 0 ? [numbers, ...others] : others;
  const trials = new Trials(steps, history);
  const old = await trials.run(new Set(), targets);
  const moved = targets.filter(
    (target) => !same(target.change, old.get(target) as Outcome, target.change.after ?? "absent"),
  );
  const causes = await new Search(steps, trials).causes(moved);
  return new Map(
    targets.map((target) => {
      const file = target.comparison.after.conf;
      const edits = (causes.get(target) ?? []).flatMap((step) =>
        step === numbers ? step.filter((edit) => edit.file === file) : step,
      );
      return [target, { old: old.get(target) as Outcome, edits }];
    }),
  );
}

function or(edits: readonly SourceEdit[], reason: string): Reason[] {
  return edits.length > 0 ? [...edits] : [reason];
}

// Which edits changed an output is found by experiment: undo some, compile, and compare. That holds for every route
// that an edit can take, and names no edit that was merely near. Edits are tried in halves, as `git bisect` does.

import { groupsOf } from "../../diff/group.js";

/** The experiments on a set of edits and a set of outputs. */
export interface Lab<Edit, Output, Result> {
  /** What each output is when only these edits are made. */
  run(made: ReadonlySet<Edit>, outputs: readonly Output[]): Promise<ReadonlyMap<Output, Result>>;
  /** `failed` is for a second result that says nothing of the output, such as an error. */
  compare(output: Output, first: Result, second: Result): "same" | "different" | "failed";
}

interface Finding<Edit> {
  /** The edits that change the output, each on its own. */
  readonly differs: Edit[];
  /** Those that break it on their own, as a value does that a new line reads. */
  readonly breaks: Edit[];
}

export class Search<Edit, Output, Result> {
  constructor(
    private readonly edits: readonly Edit[],
    private readonly lab: Lab<Edit, Output, Result>,
  ) {}

  /** For each output: the edits without which it would be different, and any more that it takes to make it what it is. */
  async causes(outputs: readonly Output[]): Promise<Map<Output, Edit[]>> {
    const undone = await this.toggle(this.edits, this.edits, outputs);
    const numbers = new Map(this.edits.map((edit, index) => [edit, index]));
    const keyOf = ({ differs, breaks }: Finding<Edit>): string =>
      [differs, breaks].map((edits) => edits.map((edit) => numbers.get(edit))).join(" ");
    const causes = new Map<Output, Edit[]>();
    for (const group of groupsOf(undone, ([, finding]) => keyOf(finding))) {
      const finding = group[0][1];
      const alike = group.map(([output]) => output);
      const more = await this.complete(finding, alike);
      for (const output of alike) causes.set(output, [...finding.differs, ...(more.get(output) ?? [])]);
    }
    return causes;
  }

  /** What else it takes, where the plain causes do not give an output by themselves. */
  private async complete({ differs, breaks }: Finding<Edit>, outputs: readonly Output[]): Promise<Map<Output, Edit[]>> {
    const both = [...differs, ...breaks];
    const open = await this.notGivenBy(differs, outputs);
    const stillOpen = new Set(await this.notGivenBy(both, open));
    // An edit may have been needed only by one that has no effect.
    const needed = await this.toggle(
      both,
      breaks,
      open.filter((output) => !stillOpen.has(output)),
    );
    // Where either of two edits is enough, undoing one shows nothing, but making one does.
    const found = new Set(both);
    const others = this.edits.filter((edit) => !found.has(edit));
    const enough = await this.toggle(both, others, [...stillOpen]);
    return new Map([
      ...Array.from(needed, ([output, one]): [Output, Edit[]] => [output, [...one.differs, ...one.breaks]]),
      ...Array.from(enough, ([output, one]): [Output, Edit[]] => [output, [...breaks, ...one.differs]]),
    ]);
  }

  private async notGivenBy(edits: readonly Edit[], outputs: readonly Output[]): Promise<Output[]> {
    const verdicts = await this.verdicts(new Set(this.edits), new Set(edits), outputs);
    return outputs.filter((output) => verdicts.get(output) !== "same");
  }

  /** Starting from the edits in `base`, undoes or makes each of `candidates`. */
  private async toggle(
    base: readonly Edit[],
    candidates: readonly Edit[],
    outputs: readonly Output[],
  ): Promise<Map<Output, Finding<Edit>>> {
    const findings = new Map(outputs.map((output): [Output, Finding<Edit>] => [output, { differs: [], breaks: [] }]));
    const start = new Set(base);
    const probe = async (group: readonly Edit[], suspects: readonly Output[]): Promise<void> => {
      const [first, second] = group;
      if (first === undefined || suspects.length === 0) return;
      const made = new Set(base);
      for (const edit of group) if (!made.delete(edit)) made.add(edit);
      const verdicts = await this.verdicts(start, made, suspects);
      const touched = suspects.filter((output) => verdicts.get(output) !== "same");
      if (second === undefined) {
        for (const output of touched)
          findings.get(output)?.[verdicts.get(output) === "failed" ? "breaks" : "differs"].push(first);
        return;
      }
      const half = Math.ceil(group.length / 2);
      await probe(group.slice(0, half), touched);
      await probe(group.slice(half), touched);
    };
    await probe(candidates, outputs);
    return findings;
  }

  private async verdicts(first: ReadonlySet<Edit>, second: ReadonlySet<Edit>, outputs: readonly Output[]) {
    const { lab } = this;
    const [a, b] = [await lab.run(first, outputs), await lab.run(second, outputs)];
    return new Map(
      outputs.map((output) => [output, lab.compare(output, a.get(output) as Result, b.get(output) as Result)]),
    );
  }
}

// What lint has worked out is tried before it is reported: the project is compiled once more without it.

import { compileUnchecked } from "../../compile/checks/unchecked.js";
import { type CompileOptions, type Files, ProjectCompiler } from "../../compile/index.js";
import { Problems } from "../../diagnostics/index.js";
import type { WrittenPair } from "../../edit/outline.js";
import { planText, type SourceEdit, type Splice, spliced } from "../../edit/plan.js";
import type { SourceEditor } from "../../edit/source-editor.js";
import { type Conf, openProject, type Project, type SourceFile } from "../../project/index.js";
import type { Candidate } from "./finding.js";

/** What an environment must still give. */
export interface Expected {
  readonly conf: Conf;
  readonly files: Files;
  /** The `module.yaml` files that agc writes, which have the unused values too. */
  readonly records: ReadonlySet<string>;
}

export class Trial {
  constructor(
    private readonly project: Project,
    private readonly options: Pick<CompileOptions, "overlays">,
    private readonly editors: ReadonlyMap<string, SourceEditor>,
    private readonly expected: readonly Expected[],
  ) {}

  /** As many of the candidates as can be deleted together. */
  async harmless(candidates: readonly Candidate[]): Promise<readonly Candidate[]> {
    let left = candidates;
    // Halving is done in the one environment that has shown a difference, and the others are then tried again.
    for (let start = 0; left.length > 0; ) {
      const order = [...this.expected.slice(start), ...this.expected.slice(0, start)];
      const changed = await this.firstChanged(left, order);
      if (!changed) break;
      left = await this.halving([], left, changed);
      start = this.expected.indexOf(changed) + 1;
    }
    return left;
  }

  edits(candidates: readonly Candidate[]): SourceEdit[] {
    return [...this.editors].flatMap(([path, editor]) => {
      const keys = candidates.flatMap(({ place, deletes }) =>
        place.file === path && typeof deletes === "number" ? deletes : [],
      );
      return keys.length > 0 ? planText(this.project, path, withoutKeys(editor, keys, this.project)) : [];
    });
  }

  /** Gives `kept` and what can go with it, of a group that cannot as a whole. */
  private async halving(
    kept: readonly Candidate[],
    group: readonly Candidate[],
    one: Expected,
  ): Promise<readonly Candidate[]> {
    if (group.length === 1) return kept;
    const middle = group.length >> 1;
    let result = kept;
    for (const half of [group.slice(0, middle), group.slice(middle)]) {
      const changed = await this.firstChanged([...result, ...half], [one]);
      result = changed ? await this.halving(result, half, one) : [...result, ...half];
    }
    // Outputs that differ from run to run prove nothing.
    return result.length === kept.length + group.length ? kept : result;
  }

  private async firstChanged(
    candidates: readonly Candidate[],
    all: readonly Expected[],
  ): Promise<Expected | undefined> {
    const compiler = await new Problems().attemptAsync(async () =>
      ProjectCompiler.open(await this.projectWithout(candidates), this.options),
    );
    const recordsToo = candidates.every(({ id }) => id !== "unused-value");
    return all.find((one) => !compiler || !new Problems().attempt(() => givesTheSame(compiler, one, recordsToo)));
  }

  /** The same bytes need no second check of their syntax. */
  private async projectWithout(candidates: readonly Candidate[]): Promise<Project> {
    const { sources, options } = this.project;
    const replaced = new Map<string, SourceFile | undefined>(options.replaced);
    for (const { path, after } of this.edits(candidates))
      replaced.set(sources.follow(path), { ...sources.file(path), bytes: after });
    for (const path of candidates.flatMap(({ deletes }) => (typeof deletes === "number" ? [] : deletes)))
      replaced.set(sources.absolute(path), undefined);
    const project = await openProject({ ...options, replaced });
    return { ...project, rules: { ...project.rules, validateOutputs: false } };
  }
}

function givesTheSame(compiler: ProjectCompiler, { conf, files, records }: Expected, recordsToo: boolean): boolean {
  const { outputs } = compileUnchecked(compiler, conf, false).renderer;
  return (
    outputs.size === files.size &&
    [...files].every(([path, { bytes, executable }]) => {
      const file = outputs.get(path)?.file;
      if (file?.executable !== executable) return false;
      return Buffer.compare(file.bytes, bytes) === 0 || (!recordsToo && records.has(path));
    })
  );
}

/** How a key goes depends on its neighbours, so each round takes keys that are apart, and the text is then read again. */
function withoutKeys(editor: SourceEditor, keys: readonly number[], project: Project): string {
  const splices: Splice[] = [];
  const later: number[] = [];
  const taken = new Set<WrittenPair | undefined>();
  let [end, shift, outerEnd] = [0, 0, 0];
  for (const at of keys.toSorted((a, b) => a - b)) {
    const pair = editor.outline.pairs.get(at);
    if (!pair || at < outerEnd) continue;
    outerEnd = pair.end;
    const own = editor.remove(pair);
    const { pairs } = pair.map;
    if (taken.has(pairs[pairs.indexOf(pair) - 1]) || own.some((splice) => splice.at < end)) {
      later.push(at + shift);
      continue;
    }
    taken.add(pair);
    splices.push(...own);
    end = Math.max(...own.map((splice) => splice.end));
    for (const splice of own) shift += splice.text.length - (splice.end - splice.at);
  }
  return later.length > 0 ? withoutKeys(editor.after(splices, project), later, project) : spliced(editor.text, splices);
}

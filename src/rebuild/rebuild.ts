import { join } from "node:path";
import { type Build, type CompileOptions, ProjectCompiler } from "../compile/index.js";
import { SHARED_STEP } from "../compile/steps.js";
import type { Conf, Project } from "../project/index.js";
import { nameOf } from "../store/target.js";
import { EnvironmentRebuild, type Outcome, type Skipped } from "./environment-rebuild.js";
import { Answers, contextOf } from "./inputs.js";
import { type BuildRecord, Records, type StepRecord } from "./record.js";
import { Recorder } from "./recorder.js";
import { findOutputs } from "./stored-outputs.js";

export interface RecompileOptions extends CompileOptions {
  /** `false` compiles everything, and neither reads nor writes a record. So does `AGC_NO_CACHE`. */
  readonly cache?: boolean | undefined;
}

/**
 * Gives what `compile` gives, but skips each module of which nothing that it read has changed, and whose outputs are in
 * the builds folder. Those are read from there when their bytes are asked for.
 */
export async function recompile(
  project: Project,
  confs: readonly Conf[],
  options: RecompileOptions = {},
): Promise<Build[]> {
  const compiler = await ProjectCompiler.open(project, options);
  const context = usesRecord(options) ? contextOf(compiler) : undefined;
  if (context === undefined) return compiler.compile(confs);
  const rebuild = new Rebuild(compiler, context);
  const builds = await compiler.compile(confs, (conf) => rebuild.compileOne(conf));
  rebuild.save();
  return builds;
}

/** A part is cut by what made each output, and real secrets must leave no trace. */
function usesRecord({ cache, only, tags, secrets, folderOf }: RecompileOptions): boolean {
  const isOff = cache === false || !/^(?:0|false|no|off|)$/i.test(process.env.AGC_NO_CACHE ?? "");
  return !isOff && !only?.length && !tags?.length && !secrets && !folderOf;
}

class Rebuild {
  private readonly records: Records;
  private readonly answers: Answers;
  private readonly recorder: Recorder;
  /** By conf file: the compiles of which there is something new to record. */
  private readonly news = new Map<string, Outcome>();

  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly context: string,
  ) {
    const { project } = compiler.workspace;
    this.records = new Records(project.root);
    this.answers = new Answers(project);
    this.recorder = new Recorder(project, this.answers);
  }

  compileOne(conf: Conf): Build {
    const stored = this.records.read(conf.file);
    const record = stored?.context === this.context && stored.conf === conf.file ? stored : undefined;
    const { skipped, hasNewStamps } = this.skippable(record);
    const less = (steps: ReadonlyMap<string, Skipped>): EnvironmentRebuild =>
      new EnvironmentRebuild(this.compiler, this.recorder, conf, steps);
    const isWhole = record !== undefined && skipped.size === Object.keys(record.steps).length;
    const outcome =
      isWhole && !this.compiler.hasChecks
        ? less(skipped).replay(record)
        : (less(skipped).run() ?? (less(new Map()).run() as Outcome));
    if (!isWhole || hasNewStamps) this.news.set(conf.file, outcome);
    return outcome.build;
  }

  save(): void {
    const records = new Map<string, BuildRecord>();
    for (const [file, { build, steps }] of this.news) {
      if (!steps) continue;
      const entries = Array.from(steps, ([name, step]) => [name, "asked" in step ? step : this.recorder.record(step)]);
      const overlays = { set: build.inputs.set, values: build.inputs.values };
      records.set(file, {
        context: this.context,
        conf: file,
        id: build.id,
        overlays,
        steps: Object.fromEntries(entries),
      });
    }
    this.records.write(records);
  }

  private skippable(record: BuildRecord | undefined): { skipped: Map<string, Skipped>; hasNewStamps: boolean } {
    const skipped = new Map<string, Skipped>();
    const isCurrent = (step: StepRecord | undefined): boolean =>
      !!step && !step.volatile && this.answers.areUnchanged(step);
    if (!record || !isCurrent(record.steps[SHARED_STEP])) return { skipped, hasNewStamps: false };

    const { buildsDir, currentDir } = this.compiler.workspace.project;
    const places = [join(buildsDir, record.id), ...(currentDir ? [join(currentDir, nameOf(record.id))] : [])];
    let hasNewStamps = false;
    for (const name in record.steps) {
      const step = record.steps[name] as StepRecord;
      if (!isCurrent(step)) continue;
      if (step.outputs.length === 0) skipped.set(name, { record: step, folders: [] });
      else {
        const { folders, stamps } = findOutputs(step, places);
        hasNewStamps ||= stamps.some((stamp) => !step.stamps?.includes(stamp));
        if (folders.length > 0) skipped.set(name, { record: { ...step, stamps }, folders });
      }
    }
    dropDependents(skipped, record);
    return { skipped, hasNewStamps };
  }
}

/** A step that needs one that will run must run too. */
function dropDependents(skipped: Map<string, Skipped>, { steps }: BuildRecord): void {
  const running = Object.keys(steps).filter((name) => !skipped.has(name));
  if (running.length === 0) return;
  const dependents = new Map<string, string[]>();
  for (const [name, { record }] of skipped) {
    for (const needed of [SHARED_STEP, ...record.needs])
      dependents
        .set(needed, dependents.get(needed) ?? [])
        .get(needed)
        ?.push(name);
  }
  for (const name of running) {
    for (const dependent of dependents.get(name) ?? []) if (skipped.delete(dependent)) running.push(dependent);
  }
}

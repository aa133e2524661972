import { join } from "node:path";
import { type Build, type CompileOptions, type Files, ProjectCompiler } from "../compile/index.js";
import { SHARED_STEP } from "../compile/steps.js";
import type { Conf, Project } from "../project/index.js";
import { nameOf } from "../store/target.js";
import { EnvironmentRebuild, type Outcome, type Skipped } from "./environment-rebuild.js";
import { Answers, contextOf } from "./inputs.js";
import type { BuildRecord, StepRecord } from "./record.js";
import { Records } from "./record-files.js";
import type { Line, Stored } from "./record-text.js";
import { Recorder, type Unfinished } from "./recorder.js";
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

/** What there is to record of one compile. Its steps are finished once every environment has been compiled. */
interface News extends Omit<Line, "steps"> {
  readonly steps: ReadonlyMap<string, Unfinished | StepRecord>;
  readonly files: Files;
}

class Rebuild {
  private readonly records: Records;
  private readonly answers: Answers;
  private readonly recorder: Recorder;
  private readonly news: News[] = [];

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
    const { context } = this;
    const found = this.records.read(conf.file);
    const stored = found?.record.context === context && found.record.conf === conf.file ? found : undefined;
    const { record, end } = stored ?? {};
    const skipped = stored ? this.skippable(stored) : new Map<string, Skipped>();
    const less = (steps: ReadonlyMap<string, Skipped>): EnvironmentRebuild =>
      new EnvironmentRebuild(this.compiler, this.recorder, conf, steps);
    const isWhole = record !== undefined && skipped.size === Object.keys(record.steps).length;
    const { build, steps = [] } =
      isWhole && !this.compiler.hasChecks
        ? less(skipped).replay(record)
        : (less(skipped).run() ?? (less(new Map()).run() as Outcome));

    const all = [...steps];
    const changed = all.filter(([name, step]) => step !== record?.steps[name] && !(isWhole && name === SHARED_STEP));
    if (changed.length > 0) {
      const follows = changed.length < all.length / 4 && build.id === record?.id ? end : undefined;
      const overlays = { set: build.inputs.set, values: build.inputs.values };
      const kept = new Map<string, Unfinished | StepRecord>();
      for (const [name, step] of follows ? changed : all)
        kept.set(name, "answers" in step ? step : Recorder.close(step));
      this.news.push({ follows, context, conf: conf.file, id: build.id, overlays, steps: kept, files: build.files });
    }
    return build;
  }

  save(): void {
    if (this.news.length > 0) this.records.write(this.lines(), (answers) => this.answers.questionsOf(answers));
  }

  private *lines(): Generator<Line> {
    for (const { files, ...news } of this.news) {
      const steps: Record<string, StepRecord> = {};
      news.steps.forEach((step, name) => {
        steps[name] = "answers" in step ? step : this.recorder.record(step, files);
      });
      yield { ...news, steps };
    }
  }

  /** A step whose outputs have been found with new stamps has a new record. */
  private skippable(stored: Stored): Map<string, Skipped> {
    const { record } = stored;
    const skipped = new Map<string, Skipped>();
    const isCurrent = (step: StepRecord | undefined): boolean =>
      !!step && !step.volatile && this.answers.areUnchanged(step.answers, stored);
    if (!isCurrent(record.steps[SHARED_STEP])) return skipped;

    const { buildsDir, currentDir } = this.compiler.workspace.project;
    const places = [join(buildsDir, record.id), ...(currentDir ? [join(currentDir, nameOf(record.id))] : [])];
    for (const name in record.steps) {
      const step = record.steps[name] as StepRecord;
      if (!isCurrent(step)) continue;
      if (!step.outputs) skipped.set(name, { record: step, folders: [] });
      else {
        const { folders, stamps } = findOutputs(step, places);
        const isKnown = stamps.every((stamp) => step.stamps?.includes(stamp));
        if (folders.length > 0) skipped.set(name, { record: isKnown ? step : { ...step, stamps }, folders });
      }
    }
    dropDependents(skipped, record);
    return skipped;
  }
}

/** A step that needs one that will run must run too. */
function dropDependents(skipped: Map<string, Skipped>, { steps }: BuildRecord): void {
  const running = Object.keys(steps).filter((name) => !skipped.has(name));
  if (running.length === 0) return;
  const dependents = new Map<string, string[]>();
  skipped.forEach(({ record: { needs = [] } }, name) => {
    for (const needed of needs) if (!dependents.get(needed)?.push(name)) dependents.set(needed, [name]);
  });
  for (const name of running) {
    for (const dependent of dependents.get(name) ?? []) if (skipped.delete(dependent)) running.push(dependent);
  }
  if (!skipped.has(SHARED_STEP)) skipped.clear();
}

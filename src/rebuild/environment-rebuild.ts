import type { Build, BuildFile, EnvironmentCompiler, ProjectCompiler } from "../compile/index.js";
import { SHARED_STEP, type Step, valuesStep } from "../compile/steps.js";
import { AgcError, Problems, shortLived } from "../diagnostics/index.js";
import type { Conf } from "../project/index.js";
import type { BuildRecord, StepRecord } from "./record.js";
import { digestOutputs, type Notes, Recorder } from "./recorder.js";
import { StoredFile } from "./stored-outputs.js";

/** A step that need not run, and the folders that hold its outputs. */
export interface Skipped {
  readonly record: StepRecord;
  readonly folders: readonly string[];
}

export interface Outcome {
  readonly build: Build;
  /** Each step in order, as it was noted or as it was on record. None if this compile must not be relied on. */
  readonly steps: ReadonlyMap<string, Notes | StepRecord> | undefined;
}

const NO_JOBS: readonly never[] = [];

/** One environment's compile, less the steps that are skipped. */
export class EnvironmentRebuild {
  private readonly steps = new Map<string, Notes | StepRecord>();
  private readonly earlyReaders = new Map<string, string[]>();
  private readonly make: (path: string) => Uint8Array;

  constructor(
    private readonly compiler: ProjectCompiler,
    private readonly recorder: Recorder,
    private readonly conf: Conf,
    private readonly skipped: ReadonlyMap<string, Skipped>,
  ) {
    this.make = coldBytes(compiler, conf);
  }

  /** The build, where every step is skipped. */
  replay({ id, overlays }: BuildRecord): Outcome {
    const files = new Map<string, BuildFile>();
    const problems = new Problems();
    const variables = new Set<string>();
    this.skipped.forEach(({ record, folders }, name) => {
      this.steps.set(name, record);
      for (const output of record.outputs ?? []) files.set(output[0], new StoredFile(output, folders, this.make));
      for (const warning of record.warnings ?? []) problems.add(warning);
      for (const variable of record.variables ?? []) variables.add(variable);
    });
    const inputs = { ...overlays, getenv: [...variables].sort() };
    return { build: { id, files, inputs, warnings: problems.warnings }, steps: this.steps };
  }

  /** It gives nothing where the skipped steps could have made a difference, and all must run. */
  run(): Outcome | undefined {
    const { compiler, recorder, skipped } = this;
    const shared = Recorder.notes(SHARED_STEP);
    const envCompiler = recorder.observe(shared, () => compiler.start(this.conf));
    const { layers, resolver } = envCompiler;
    shared.warnings.push(...resolver.problems.all);
    shared.variables = [...resolver.variables];
    recorder.observeIn(envCompiler, shared, () => layers.checkShared());
    this.steps.set(SHARED_STEP, shared);
    for (const step of compiler.steps(envCompiler)) {
      const known = skipped.get(step.name);
      this.steps.set(step.name, known ? this.skip(known, envCompiler) : this.perform(step, envCompiler));
    }

    // Such values pass from one step to the next with nothing to observe.
    if (resolver.valuesChanged || resolver.rules.valuesFiles === "parsed-first") {
      if (skipped.size > 0) return undefined;
      for (const name of this.steps.keys()) shared.needs.add(name);
    }
    try {
      const { build, isSelfContained } = compiler.finish(envCompiler);
      return { build, steps: isSelfContained ? this.steps : undefined };
    } catch (error) {
      // An error's notes and hints may name what a skipped step would have made.
      if (error instanceof AgcError && skipped.size > 0) return undefined;
      throw error;
    }
  }

  private skip({ record, folders }: Skipped, { resolver, renderer }: EnvironmentCompiler): StepRecord {
    for (const warning of record.warnings ?? []) resolver.problems.add(warning);
    for (const variable of record.variables ?? []) resolver.variables.add(variable);
    resolver.problems.attempt(() => {
      for (const output of record.outputs ?? [])
        renderer.add({ path: output[0], file: new StoredFile(output, folders, this.make), jobs: NO_JOBS });
    });
    return record;
  }

  private perform(step: Step, envCompiler: EnvironmentCompiler): Notes {
    const { layers, renderer } = envCompiler;
    const notes = Recorder.notes(step.name);
    if (step.values !== undefined) notes.needs.add(step.values);
    layers.onModuleRead = shortLived((module: string) => {
      const name = valuesStep(module);
      if (name === step.name || notes.needs.has(name)) return;
      notes.needs.add(name);
      // A full compile would have worked these values out by now.
      if (this.skipped.has(name) && this.steps.has(name)) layers.cell(module).force();
    });
    const made = renderer.made.length;
    const read = renderer.read.length;
    this.recorder.observeIn(envCompiler, notes, () => step.run(envCompiler));
    layers.onModuleRead = undefined;
    notes.paths = digestOutputs(envCompiler, made);
    this.noteOutputsRead(notes, renderer.read.slice(read));
    this.noteEarlyReaders(notes);
    return notes;
  }

  private noteOutputsRead(notes: Notes, paths: readonly string[]): void {
    if (paths.length === 0) return;
    const own = new Set(notes.paths);
    for (const path of new Set(paths)) {
      if (own.has(path)) continue;
      const makes = (step: Notes | StepRecord): boolean =>
        "paths" in step ? step.paths.includes(path) : (step.outputs ?? []).some(([made]) => made === path);
      const [maker] = [...this.steps].find(([, step]) => makes(step)) ?? [];
      if (maker === undefined) notes.volatile = true;
      else notes.needs.add(maker);
    }
  }

  /** Values that an earlier step has read were worked out there, and what they depend on is noted there. */
  private noteEarlyReaders(notes: Notes): void {
    for (const reader of this.earlyReaders.get(notes.name) ?? []) notes.needs.add(reader);
    for (const name of notes.needs) {
      if (!this.steps.has(name)) this.earlyReaders.set(name, [...(this.earlyReaders.get(name) ?? []), notes.name]);
    }
  }
}

/** For an output that has gone from the disk. Each stored file holds this, so it must not hold the record. */
function coldBytes(compiler: ProjectCompiler, conf: Conf): (path: string) => Uint8Array {
  let cold: Build | undefined;
  return (path) => {
    cold ??= compiler.compileOne(conf);
    return (cold.files.get(path) as BuildFile).bytes;
  };
}

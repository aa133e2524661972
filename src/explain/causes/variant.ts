import { type BuildFile, type EnvironmentCompiler, ProjectCompiler } from "../../compile/index.js";
import type { Job } from "../../compile/job.js";
import { Problems } from "../../diagnostics/index.js";
import type { SourceEdit } from "../../diff/causes.js";
import { type Comparison, environmentOf } from "../../diff/comparison.js";
import { type Conf, openProject, type Project, readConf, SCRIPT_FOLDER } from "../../project/index.js";
import type { Overlays } from "../../values/index.js";
import type { EditedSources } from "./edited-sources.js";
import { VariantSources } from "./variant-sources.js";

/** What some version of the sources makes of an output. */
export type Outcome = BuildFile | "absent" | "failed";

export interface Made {
  outcomeOf(path: string): Outcome;
  /** None if there is no such environment, or it cannot even start. */
  readonly envCompiler?: EnvironmentCompiler;
}

/**
 * The project with some of its edits undone, in memory. It runs today's filters and plugins, and no checks: nothing
 * of the old commit is ever run as code.
 */
export class Variant {
  private constructor(private readonly compiler: ProjectCompiler | undefined) {}

  static async open(
    today: Project,
    { files, links }: EditedSources,
    isMade: (edit: SourceEdit) => boolean,
    overlays: Overlays | undefined,
  ): Promise<Variant> {
    const undone = files.filter(({ edits }) => !edits.every(isMade));
    const replaced = new Map(
      undone.flatMap((one) => one.with(isMade)).map(([path, file]) => [today.sources.absolute(path), file]),
    );
    const compiler = await new Problems().attemptAsync(async () => {
      const opened = await openProject({ ...today.options, replaced });
      const oldLinks = links.filter((link) => !isMade(link));
      const project = { ...opened, sources: new VariantSources(opened, today.sources, oldLinks) };
      const { plugins, filtersDir } = today.settings;
      project.sources.allow(today.filtersDir);
      const settings = { ...project.settings, plugins, filtersDir, validate: false };
      const rules = { ...project.rules, validateOutputs: false };
      return ProjectCompiler.open({ ...project, settings, rules, filtersDir: today.filtersDir }, { overlays });
    });
    return new Variant(compiler);
  }

  /** Compiles as little of a comparison's environment as it takes to have these outputs. */
  make(comparison: Comparison, paths: ReadonlySet<string>, tracing = false): Made {
    const { compiler } = this;
    const made = new Problems().attempt((): Made | undefined => {
      const conf = compiler && confOf(compiler.workspace.project, comparison);
      if (!conf) return compiler && { outcomeOf: () => "absent" };
      const part = makePart(compiler.start(conf, tracing), paths);
      const { read, outputs } = part.envCompiler.renderer;
      // A template may read any output that comes before it.
      return read.every((path) => outputs.has(path)) ? part : makePart(compiler.start(conf, tracing));
    });
    return made ?? { outcomeOf: () => "failed" };
  }
}

/** That of today's file or else of the old one. Under another name it is another environment. */
function confOf(project: Project, comparison: Comparison): Conf | undefined {
  const { before, after } = comparison;
  const file = [after.conf, before.conf].find((one) => one !== undefined && project.sources.kind(one) === "file");
  const conf = file === undefined ? undefined : readConf(project, file);
  return conf?.name === environmentOf(comparison) ? conf : undefined;
}

function makePart(envCompiler: EnvironmentCompiler, paths?: ReadonlySet<string>): Required<Made> {
  const { folders, renderer, resolver } = envCompiler;
  const planned = new Set<string>();
  const wanted = (job: Job): boolean => {
    if (job.template?.header?.split) return true;
    return (!paths || paths.has(job.path)) && planned.add(job.path).size > 0;
  };
  const tops = new Set(Array.from(paths ?? [], (path) => path.split("/", 1)[0]));
  for (const folder of folders) {
    if (!paths || tops.has(folder) || folder === SCRIPT_FOLDER) envCompiler.compileFolder(folder, wanted);
  }
  const hasErrors = resolver.problems.all.some(({ severity }) => severity === "error");
  // Errors that no planned output accounts for arose before it was known which outputs there are.
  const planFailed = hasErrors && [...planned].every((path) => renderer.outputs.has(path));
  return {
    envCompiler,
    outcomeOf: (path) => renderer.outputs.get(path)?.file ?? (planned.has(path) || planFailed ? "failed" : "absent"),
  };
}

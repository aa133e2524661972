import type { Value, ValueMap } from "../data/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Conf, Project } from "../project/index.js";
import { ENTRIES_KEY } from "../values/entry-overlays.js";
import { parsePath } from "../values/index.js";
import type { Build } from "./build.js";
import { cellAt, entryValues } from "./entry-paths.js";
import { type CompileOptions, ProjectCompiler } from "./project-compiler.js";

export interface ResolveOptions extends Pick<CompileOptions, "overlays" | "secrets"> {
  onWarning?(warning: Diagnostic): void;
}

/** Compiles environments into files in memory. If any fails, this throws the errors of all. */
export async function compile(project: Project, confs: readonly Conf[], options?: CompileOptions): Promise<Build[]> {
  return (await ProjectCompiler.open(project, options)).compile(confs);
}

/** An environment's values, by the name of their layer. */
export async function resolve(project: Project, conf: Conf, options: ResolveOptions = {}): Promise<ValueMap> {
  return (await resolvePath(project, conf, undefined, options)) as ValueMap;
}

/** The value at a path such as `project.db.host`. Only what it needs is worked out. */
export async function resolvePath(
  project: Project,
  conf: Conf,
  path: string | undefined,
  options: ResolveOptions = {},
): Promise<Value> {
  const compiler = await ProjectCompiler.open(project, options);
  const steps = path === undefined ? undefined : parsePath(path);
  // Planning reads the project's values, which a path into the conf must not depend on.
  const envCompiler = steps?.[1] === ENTRIES_KEY ? compiler.start(conf) : undefined;
  const layers = envCompiler?.layers ?? compiler.layers(conf);
  const { problems } = layers.resolver;
  if (path === undefined) for (const cell of layers.shown().values()) problems.attempt(() => cell.force());
  const value = problems.attempt(() => {
    if (!steps) return layers.values();
    if (!envCompiler) return layers.at(steps).force();
    const all = steps.length === 2 ? entryValues(envCompiler, String(steps[0])) : undefined;
    return all ?? cellAt(envCompiler, steps).force();
  });
  problems.throwErrors();
  for (const warning of problems.warnings) options.onWarning?.(warning);
  return value as Value;
}

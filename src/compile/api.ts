import type { Value, ValueMap } from "../data/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Conf, Project } from "../project/index.js";
import { parsePath } from "../values/index.js";
import type { Build } from "./build.js";
import { type CompileOptions, Compiler } from "./compiler.js";

export interface ResolveOptions extends Pick<CompileOptions, "overlays" | "secrets"> {
  onWarning?(warning: Diagnostic): void;
}

/** Compiles environments into files in memory. If any fails, this throws the errors of all. */
export async function compile(project: Project, confs: readonly Conf[], options?: CompileOptions): Promise<Build[]> {
  return (await Compiler.open(project, options)).compile(confs);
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
  const layers = (await Compiler.open(project, options)).layers(conf);
  const { problems } = layers.resolver;
  if (path === undefined) for (const cell of layers.shown().values()) problems.attempt(() => cell.force());
  const value = problems.attempt(() => (path === undefined ? layers.values() : layers.at(parsePath(path)).force()));
  problems.throwErrors();
  for (const warning of problems.warnings) options.onWarning?.(warning);
  return value as Value;
}

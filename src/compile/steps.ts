import type { EnvironmentCompiler } from "./environment-compiler.js";

/** A part of one environment's compile. A rebuild runs or skips it whole. */
export interface Step {
  readonly name: string;
  /** The step that works out the values of this step's own module. */
  readonly values?: string;
  run(envCompiler: EnvironmentCompiler): void;
}

/** The step that comes first: the conf, the secrets and the project's values. Every other depends on it. */
export const SHARED_STEP = "shared";

export const valuesStep = (module: string): string => `values ${module}`;

/** The rest: each module's values, and then each folder's files. */
export function stepsOf(modules: readonly string[], folders: readonly string[]): Step[] {
  const isModule = new Set(modules);
  return [
    ...modules.map((name): Step => ({ name: valuesStep(name), run: ({ layers }) => layers.checkLayer(name) })),
    ...folders.map(
      (name): Step => ({
        name: `files ${name}`,
        values: isModule.has(name) ? valuesStep(name) : undefined,
        run: (envCompiler) => envCompiler.compileFolder(name),
      }),
    ),
  ];
}

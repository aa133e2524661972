import type { Conf } from "../../project/index.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import type { ProjectCompiler } from "../project-compiler.js";

/** An environment with all its files made, and none of the checks on meaning run. Its errors are thrown. */
export function compileUnchecked(compiler: ProjectCompiler, conf: Conf, tracing: boolean): EnvironmentCompiler {
  const envCompiler = compiler.start(conf, tracing);
  envCompiler.layers.checkShared();
  for (const step of compiler.steps(envCompiler)) step.run(envCompiler);
  envCompiler.resolver.problems.throwErrors();
  return envCompiler;
}

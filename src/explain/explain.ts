import { type CompileOptions, cellAt, ProjectCompiler } from "../compile/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import type { Conf, Project } from "../project/index.js";
import { parsePath, pathText } from "../values/index.js";
import { Explainer, type Explanation } from "./explainer.js";
import { type LineExplanation, OutputExplainer } from "./output-explainer.js";

type Options = Pick<CompileOptions, "overlays">;

/** Explains the value at a path: `project.db.host`, or `sites.entries.acme.port` for an entry's. */
export async function explain(project: Project, conf: Conf, path: string, options?: Options): Promise<Explanation> {
  const envCompiler = (await ProjectCompiler.open(project, options)).start(conf, true);
  const steps = parsePath(path);
  return new Explainer().cell(cellAt(envCompiler, steps), pathText(steps), true);
}

/** Explains one line of an output, which is named by its path in the build. */
export async function explainLine(
  project: Project,
  conf: Conf,
  file: string,
  line: number,
  options?: Options,
): Promise<LineExplanation> {
  const envCompiler = (await ProjectCompiler.open(project, options)).start(conf, true);
  const { outputs } = envCompiler.renderer;
  for (const folder of envCompiler.folders) if (!outputs.has(file)) envCompiler.compileFolder(folder);
  const output = outputs.get(file);
  if (output) return new OutputExplainer(envCompiler, output).line(line);
  envCompiler.resolver.problems.throwErrors();
  return fail(`this build has no file \`${file}\``, { hint: didYouMean(file, outputs.keys()) });
}

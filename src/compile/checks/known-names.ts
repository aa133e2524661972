import { Problems } from "../../diagnostics/index.js";
import { allConfs, type Conf } from "../../project/index.js";
import { namesAt } from "../job.js";
import type { ProjectCompiler } from "../project-compiler.js";

/** The names that any module or entry has in any environment. No more are planned than it takes to find a name. */
export class KnownNames {
  private readonly names = new Set<string>();
  private readonly planned = new Set<string>();

  constructor(private readonly compiler: ProjectCompiler) {}

  has(name: string, likeliest: Conf): boolean {
    const isIn = (conf: Conf): boolean => {
      if (!this.names.has(name)) this.plan(conf);
      return this.names.has(name);
    };
    const { project } = this.compiler.workspace;
    return isIn(likeliest) || (new Problems().attempt(() => allConfs(project)) ?? []).some(isIn);
  }

  private plan(conf: Conf): void {
    if (this.planned.has(conf.file)) return;
    this.planned.add(conf.file);
    const problems = new Problems();
    const envCompiler = problems.attempt(() => this.compiler.start(conf));
    for (const folder of envCompiler?.folders ?? []) {
      const contexts = new Set(problems.attempt(() => envCompiler?.plan(folder))?.map(({ context }) => context));
      for (const context of contexts) for (const name of namesAt(context).names()) this.names.add(name);
    }
  }
}

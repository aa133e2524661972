import { Problems } from "../../diagnostics/index.js";
import type { Conf, Project } from "../../project/index.js";
import { Bases } from "../data/bases.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import type { HelmRequest } from "./request.js";
import { HelmRunner } from "./runner.js";

/**
 * Says which environments are about to be compiled, so that their charts can run side by side with the first that is
 * needed. Until then it costs nothing. `start` must give a compiler that nothing else uses.
 */
export function expectCharts(
  project: Project,
  confs: readonly Conf[],
  start: (conf: Conf) => EnvironmentCompiler,
): void {
  const { sources } = project;
  /** What is read here is no input of the module that happens to be compiled. Errors are met again in their turn. */
  const aside = <T>(work: () => T): T | undefined => {
    const { observer } = sources;
    sources.observer = undefined;
    try {
      return new Problems().attempt(work);
    } finally {
      sources.observer = observer;
    }
  };
  function* requests(module: string | undefined): Generator<HelmRequest> {
    const withoutCharts = new Set<string>();
    for (const conf of confs) {
      const compiler = aside(() => start(conf));
      if (!compiler) continue;
      for (const folder of module === undefined
        ? compiler.folders.filter((one) => !withoutCharts.has(one))
        : [module]) {
        const jobs = aside(() => compiler.plan(folder)) ?? [];
        if (!jobs.some(({ template }) => template?.header?.bases)) withoutCharts.add(folder);
        for (const { template, context } of jobs) {
          const source = template?.header?.bases;
          const request = source && aside(() => new Bases(compiler.resolver, source, context).helmRequest());
          if (request) yield request;
        }
      }
    }
  }
  HelmRunner.of(project).upcoming = requests;
}

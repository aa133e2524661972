import { didYouMean, fail } from "../diagnostics/index.js";
import {
  allConfs,
  type Conf,
  confList,
  distinctConfs,
  findConf,
  partOf,
  projectEnvironments,
  readConf,
  type Shard,
} from "./conf.js";
import { projectLabels, termsOf } from "./labels.js";
import type { Project } from "./project.js";
import { dashPrefixes, holds, parseSuffix } from "./suffix.js";

/** Which environments a command is for. It is plain data, so it can be applied to another state of the project. */
export interface Choice {
  /** Each `NAME` of a `conf_NAME.yaml`. */
  readonly names?: readonly string[] | undefined;
  /** Conf files, which may have any name. */
  readonly files?: readonly string[] | undefined;
  /** Every conf of the project but those with `_skip`, beside any that are named. */
  readonly all?: boolean | undefined;
  /** As `all`, but only those for which this suffix holds: `prod+eu`, `!prod`. */
  readonly select?: string | undefined;
  /** As `all`, but a fixed part of them. Of all choices, only this one may come out empty. */
  readonly shard?: Shard | undefined;
}

/** The confs that a choice means, each once. Choosing nothing is an error. */
export function chooseConfs(project: Project, choice: Choice): Conf[] {
  const { names = [], files = [], select, shard } = choice;
  const named = [...names.map((name) => findConf(project, name)), ...files.map((file) => readConf(project, file))];
  if (!choice.all && select === undefined && !shard) {
    return named.length > 0 ? distinctConfs(named) : fail("no environment is chosen", { hint: confList(project) });
  }
  const all = distinctConfs([
    ...(named.length > 0 && project.confFiles.length === 0 ? [] : allConfs(project)),
    ...named,
  ]);
  if (all.length === 0) fail("no environment is chosen: every conf has `_skip`", { hint: "name one with `-e NAME`" });
  const chosen = select === undefined ? all : all.filter(selector(project, select));
  if (chosen.length === 0) {
    const describe = (conf: Conf): string =>
      [conf.env, ...termsOf(project, conf).slice(conf.env.split("-").length)].join("+");
    fail(`\`${select}\` selects no environment`, {
      hint: `without \`_skip\` there are ${all.map(describe).join(", ")}`,
    });
  }
  return partOf(chosen, shard);
}

/** The names that a suffix may hold: the environments, their dash-prefixes and the labels. */
export function suffixTerms(project: Project): string[] {
  return [...projectEnvironments(project).flatMap(dashPrefixes), ...projectLabels(project).keys()];
}

/** Whether a suffix holds for a conf. An unknown name in it is an error, as `!prdo` would otherwise take prod. */
export function selector(project: Project, suffix: string): (conf: Conf) => boolean {
  const known = new Set(suffixTerms(project));
  const alternatives = parseSuffix(suffix.replace(/^@/, ""), (name) => known.has(name));
  for (const { name } of alternatives.flat()) {
    if (name === "") fail(`\`${suffix}\` is not a suffix`, { hint: "write `prod`, `prod+eu`, `uat,perf` or `!prod`" });
    if (known.has(name)) continue;
    fail(`\`${name}\` is no known environment or label`, {
      hint: didYouMean(name, known) ?? `the known ones are ${[...known].join(", ")}`,
    });
  }
  return (conf) => {
    const terms = termsOf(project, conf);
    return alternatives.some((alternative) => holds(alternative, terms));
  };
}

import { type Build, type CompileOptions, compile } from "../compile/index.js";
import { Problems } from "../diagnostics/index.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject, type SourceEdit } from "../edit/plan.js";
import type { Conf, Project } from "../project/index.js";
import { type ConfVersion, confAfter, numberedAs } from "./numbering.js";
import type { Numbers } from "./numbers.js";
import type { Released } from "./released.js";

export interface NumberingOptions extends Pick<CompileOptions, "overlays" | "onProgress"> {
  /** The time for a conf's `updated` key. */
  readonly now?: Date | undefined;
}

/** One environment that is not pinned, with the number that it is to have. */
interface Outcome {
  readonly own: ConfVersion;
  readonly edit: SourceEdit | undefined;
  readonly isReleased: boolean;
}

/** An environment while its number is sought. */
interface Search {
  readonly own: ConfVersion;
  /** The edits that give it the numbers of released builds which its sources may still give, the likeliest first. */
  readonly tries: SourceEdit[];
  /** Once no try is left: its number for a new build. */
  fresh?: Outcome | undefined;
}

/**
 * Gives each environment that is not pinned its number, and its build. Outputs may print the number, so an environment
 * is compared with a released build under that build's number.
 */
export async function numberAll(
  project: Project,
  confs: readonly Conf[],
  released: Released | undefined,
  numbers: Numbers,
  { overlays, onProgress, now = new Date() }: NumberingOptions,
): Promise<{ outcomes: Outcome[]; builds: Build[] }> {
  const searches = confs.filter(({ pin }) => pin === undefined).map((conf) => searchFor(project, conf, numbers));
  const renumber = (own: ConfVersion): Outcome => {
    const number = numbers.free(own.conf);
    const edit = number === own.conf.number ? undefined : planConfKeys(project, own.conf.file, { number }, { now });
    return { own, edit, isReleased: false };
  };
  const { validate } = project.settings;
  const hasPrograms = typeof validate === "object" && validate.programs !== undefined;

  // All are compiled together each time, as a conf may inherit `updated` from one whose number changes.
  // Validator programs are slow, and so run only in a round that is expected to be the last.
  for (let programs = searches.every(({ tries }) => tries.length === 0); ; ) {
    const problems = new Problems();
    for (const one of searches) if (one.tries.length === 0) one.fresh ??= problems.attempt(() => renumber(one.own));
    problems.throwErrors();
    const outcomes = searches.map(({ own, tries, fresh }) => fresh ?? { own, edit: tries[0], isReleased: true });
    const edits = outcomes.flatMap(({ edit }) => edit ?? []);
    const trial = editedProject(project, edits);
    const trialConfs = outcomes.map(({ own }) => confAfter(trial, [], own.conf.file).conf);
    const builds = await compile(trial, trialConfs, { overlays, onProgress, programs });
    const failed = searches.filter(({ fresh }, index) => {
      const build = builds[index] as Build;
      const committed = fresh ? undefined : released?.get(build.id);
      return committed && !released?.isSame(build, committed);
    });
    if (failed.length === 0 && (programs || !hasPrograms)) return { outcomes, builds };
    for (const { tries } of failed) tries.shift();
    programs = failed.every(({ tries }) => tries.length === 0);
  }
}

function searchFor(project: Project, { file }: Conf, numbers: Numbers): Search {
  const own = confAfter(project, [], file);
  const edits = numbers.candidates(own).map((model) => numberedAs(project, own, model));
  const isFirst = ({ after }: SourceEdit, index: number): boolean =>
    edits.findIndex((one) => Buffer.compare(one.after, after) === 0) === index;
  return { own, tries: edits.filter(isFirst) };
}

import { join } from "node:path";
import { type Build, type CompileOptions, compile, ProjectCompiler } from "../compile/index.js";
import { AgcError, type Diagnostic, Problems } from "../diagnostics/index.js";
import { madeFiles } from "../diff/sides.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject } from "../edit/plan.js";
import type { Choice } from "../project/choice.js";
import type { Conf, Project } from "../project/index.js";
import { readFolder } from "../store/index.js";
import { scopeOf } from "../store/scope.js";
import { nameOf, type Target } from "../store/target.js";
import { type Alteration, findAlterations, restoration } from "./altered.js";
import { exactly } from "./exact.js";
import { fixedPathTargets, storedBuild } from "./fixed-path.js";
import { lostModeWarnings, modesInGit } from "./modes.js";
import { confAfter } from "./numbering.js";
import { Released } from "./released.js";
import {
  changesBetween,
  describeInputs,
  isRefused,
  judge,
  judgeStored,
  passing,
  type Verdict,
  withHarmlessModes,
} from "./verdict.js";

export type { Fault, Verdict } from "./verdict.js";

const RELEASED_FAULTS = {
  edited: "released-edited",
  behind: "released-edited",
  deleted: "released-deleted",
  taken: "released-taken",
} as const;

type Inputs = Pick<CompileOptions, "overlays" | "secrets" | "folderOf">;

export interface CheckOptions extends Inputs {
  /** Also fail on tracked files that agc did not make, on any stored build that was edited, and on a fixed path with no conf. */
  readonly exact?: boolean | undefined;
  /** How the confs were chosen. Only a choice of all covers the folders that belong to none of them. */
  readonly choice?: Choice | undefined;
}

/**
 * Holds the build that each conf is on against its sources or, if it is pinned, its manifest. A verdict for each conf
 * comes first, in order, and then one for each fixed path and other stored build that fails. Writes nothing.
 */
export async function check(project: Project, confs: readonly Conf[], options: CheckOptions = {}): Promise<Verdict[]> {
  const { exact, choice, ...inputs } = options;
  const released = Released.onBranch(project);
  const free = confs.filter(({ pin }) => pin === undefined);
  const builds = new Map(
    (await compileFor(project, free, { ...inputs, programs: true })).map((build, index) => [free[index], build]),
  );
  const drifts = await compilePinned(project, confs, inputs);
  released?.load(free.map(({ id }) => id));

  const verdicts: Verdict[] = [];
  const inUse = new Map<Target, Verdict>();
  for (const conf of confs) {
    const build = builds.get(conf);
    const verdict = build
      ? await judgeBuild(project, conf, build, released)
      : judgePinned(project, conf, drifts.get(conf));
    const target = build ?? new Problems().attempt(() => storedBuild(project, conf.inUse, conf));
    verdicts.push(verdict);
    if (target) inUse.set(target, verdict);
  }
  for (const [build, target] of fixedPathTargets(project, [...inUse.keys()], confs)) {
    const { conf, changes, needsRelease } = inUse.get(build) as Verdict;
    const fixed = withGitModes(await judge(project, conf as Conf, target), target);
    // One diff is enough for both.
    verdicts.push({ ...fixed, needsRelease, changes: changes.length > 0 ? [] : fixed.changes });
  }

  const scope = released || exact ? scopeOf(project, confs, choice) : () => false;
  const byFolder = new Map(
    (exact ? exactly(project, verdicts, scope) : verdicts).map((verdict) => [verdict.folder, verdict]),
  );
  for (const alteration of released ? findAlterations(released, scope) : []) {
    if (alteration.kind === "behind") continue;
    const { id } = alteration.build;
    const folder = join(alteration.shelf, id);
    const conf = confs.find(({ name }) => name === nameOf(id));
    byFolder.set(
      folder,
      await withAlteration(byFolder.get(folder) ?? passing(id, folder, conf), alteration, released as Released),
    );
  }
  return [...byFolder.values()].filter(
    ({ faults, warnings }, index) => index < confs.length || faults.length + warnings.length > 0,
  );
}

/** Holds the build that a conf's `number` names against its sources, and looks at nothing else. */
export async function checkBuild(project: Project, conf: Conf, options: Inputs = {}): Promise<Verdict> {
  const [build] = (await compileFor(project, [conf], options)) as [Build];
  return judge(project, conf, build, build.warnings);
}

function compileFor(project: Project, confs: readonly Conf[], options: CompileOptions): Promise<Build[]> {
  return compile(project, confs, options).catch((error: unknown) => {
    if (!(error instanceof AgcError)) throw error;
    throw new AgcError([...confs.flatMap((conf) => inputsWarning(project, conf)), ...error.diagnostics], {
      cause: error,
    });
  });
}

/** Sources may compile only with the inputs that their build was given. */
function inputsWarning(project: Project, { id }: Conf): Diagnostic[] {
  const inputs = describeInputs(readFolder(join(project.buildsDir, id)).manifest?.inputs);
  return inputs === undefined ? [] : [{ severity: "warning", message: `\`${id}\` was built with ${inputs}` }];
}

/** What the sources of the pinned confs give under the pinned number, where they compile. */
async function compilePinned(
  project: Project,
  confs: readonly Conf[],
  options: Inputs,
): Promise<Map<Conf, Build | undefined>> {
  const pinned = confs.filter(({ pin }) => pin !== undefined);
  const builds = new Map<Conf, Build | undefined>();
  if (pinned.length === 0) return builds;
  const broken = new Problems();
  const edits = pinned.flatMap(
    ({ file, pin }) => broken.attempt(() => planConfKeys(project, file, { number: pin })) ?? [],
  );
  const trial = editedProject(project, edits);
  const compiler = await ProjectCompiler.open(trial, options);
  for (const conf of pinned) {
    builds.set(
      conf,
      await broken.attemptAsync(async () => (await compiler.compile([confAfter(trial, [], conf.file).conf]))[0]),
    );
  }
  return builds;
}

async function judgeBuild(
  project: Project,
  conf: Conf,
  build: Build,
  released: Released | undefined,
): Promise<Verdict> {
  const verdict = withGitModes(await judge(project, conf, build, build.warnings), build);
  return verdict.faults.length > 0 && released?.changedBy(build) ? { ...verdict, needsRelease: true } : verdict;
}

function judgePinned(project: Project, conf: Conf, now: Build | undefined): Verdict {
  const verdict = judgeStored(conf.inUse, join(project.buildsDir, conf.inUse), conf);
  const drift =
    now && changesBetween(withHarmlessModes(madeFiles(readFolder(verdict.folder), now.files), now.files), now.files);
  return { ...verdict, subject: "pinned", drift: drift ?? "broken" };
}

/** A build cannot fix a bit that git does not commit. */
function withGitModes(verdict: Verdict, { files }: Target): Verdict {
  const executables = [...files].flatMap(([path, { executable }]) => (executable ? path : []));
  const modes = modesInGit(verdict.folder, executables);
  if (verdict.faults.some(({ kind }) => kind === "not-executable")) return { ...verdict, needsChmod: modes.lacking };
  return { ...verdict, warnings: [...verdict.warnings, ...lostModeWarnings(modes)] };
}

async function withAlteration(verdict: Verdict, alteration: Alteration, released: Released): Promise<Verdict> {
  const target = restoration(released, alteration);
  const onDisk = madeFiles(readFolder(verdict.folder), target.files);
  const isShown = verdict.changes.length > 0 || alteration.kind === "deleted";
  return {
    ...verdict,
    faults: [{ kind: RELEASED_FAULTS[alteration.kind], ref: alteration.build.tip.ref }, ...verdict.faults],
    changes: isShown ? verdict.changes : changesBetween(onDisk, target.files),
    needsRelease: true,
    needsForce: await isRefused(released.project, target),
  };
}

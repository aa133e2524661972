import { join } from "node:path";
import type { Build } from "../compile/index.js";
import { AgcError, type Diagnostic, Problems, shellWord } from "../diagnostics/index.js";
import { type Comparison, compareSides } from "../diff/comparison.js";
import { compiledSide } from "../diff/sides.js";
import { type Conf, confName, type Project } from "../project/index.js";
import { madeEntries, readTrees } from "../store/committed.js";
import { compareNumbers, listBuilds } from "../store/list.js";
import { readableConfs } from "../store/scope.js";
import { nameOf, numberOf, type Target } from "../store/target.js";
import { type FolderReport, hasChanges, writeBuilds } from "../store/write-builds.js";
import { fixedPathTargets, storedBuild } from "./fixed-path.js";
import { lostModeWarnings, modesInGit } from "./modes.js";
import { Released, type ReleasedBuild } from "./released.js";

export interface WriteOptions {
  /** Overwrite what people edited or put there, and released builds. */
  readonly force?: boolean | undefined;
  /** Report, and refuse, as a real write would. */
  readonly dryRun?: boolean | undefined;
  /** The confs of the builds. A pinned one needs no build, and is reported on all the same. */
  readonly confs?: readonly Conf[] | undefined;
  /** Leave a released build that would change as it is, and report the difference, rather than fail. */
  readonly holdReleased?: boolean | undefined;
}

export interface WriteReport extends FolderReport {
  /** The environment stays on this stored build, which was not written. */
  readonly pinned?: boolean;
  /** The build is released, and was not written: this is how it would change. */
  readonly held?: Comparison;
  /** What was done in the fixed path. */
  readonly current?: FolderReport | undefined;
  readonly warnings: readonly Diagnostic[];
}

/** One environment's part in a write. */
interface Job {
  readonly id: string;
  /** What it is on afterwards, unless that cannot be had. */
  readonly target?: Target | undefined;
  readonly remarks: Pick<WriteReport, "pinned" | "held" | "warnings">;
}

/** Whether a write changed an environment's files, or would have if its build were not released. */
export function changesFiles(report: WriteReport): boolean {
  return (
    hasChanges(report) || report.held !== undefined || (report.current !== undefined && hasChanges(report.current))
  );
}

/** Writes builds into a project's builds folder and fixed paths. Pinned and released builds stay as they are. */
export async function write(
  project: Project,
  builds: readonly Build[],
  options: WriteOptions = {},
): Promise<WriteReport[]> {
  const { force, dryRun, confs = readableConfs(project) } = options;
  const jobs = planJobs(project, builds, confs, options);
  const inUse = jobs.flatMap(({ target }) => target ?? []);
  const fixed = fixedPathTargets(project, inUse, confs);
  const targets = [...jobs.flatMap(({ target, remarks }) => (remarks.pinned ? [] : (target ?? []))), ...fixed.values()];
  const { buildsDir, rules } = project;
  const written = await writeBuilds(targets, { force, dryRun, buildsDir, adopt: rules.adoptFolders });
  const reports = new Map<Target | undefined, FolderReport | undefined>(
    targets.map((target, index) => [target, written[index]]),
  );
  return jobs.map(({ id, target, remarks }) => {
    const report = reports.get(target) ?? untouched(project, id);
    const warnings = [
      ...remarks.warnings,
      ...higherNumberWarnings(project, report),
      ...lostModeWarnings(modesInGit(report.folder, report.madeExecutable)),
    ];
    return { ...report, ...remarks, current: reports.get(target && fixed.get(target)), warnings };
  });
}

function planJobs(project: Project, builds: readonly Build[], confs: readonly Conf[], options: WriteOptions): Job[] {
  const pinned = new Map(confs.flatMap((conf) => (conf.pin === undefined ? [] : [[conf.id, conf]])));
  const free = builds.filter(({ id }) => !pinned.has(id));
  const unknown = new Problems();
  const released = free.length === 0 ? undefined : unknown.attempt(() => Released.onBranch(project));
  const doubts = unknown.all.map(asWarning);
  released?.load(free.map(({ id }) => id));

  const problems = new Problems();
  const given = new Set(builds.map(({ id }) => id));
  const jobs = [
    ...free.map((build) => problems.attempt(() => buildJob(build, released, options, doubts))),
    ...[...pinned.values()]
      .filter(({ id }) => options.confs || given.has(id))
      .map((conf) => problems.attempt(() => pinnedJob(project, conf))),
  ];
  problems.throwErrors();
  return jobs as Job[];
}

function buildJob(build: Build, released: Released | undefined, options: WriteOptions, warnings: Diagnostic[]): Job {
  const { id } = build;
  const changed = released?.changedBy(build);
  if (!released || !changed) {
    // A released manifest also stays when only its remarks on the inputs would change.
    const same = released?.get(id);
    const manifestText = same?.manifest && released?.matches(build, same) ? same.manifestText : undefined;
    return { id, target: { ...build, manifestText }, remarks: { warnings } };
  }
  const refusal: Diagnostic = {
    severity: "error",
    message: `\`${id}\` is released on \`${changed.tip.ref}\`, and the sources now give something else`,
    hint: "`agc release` builds that under a new number",
  };
  if (options.force) {
    const message = `\`${id}\` is released on \`${changed.tip.ref}\`, and \`--force\` changes it`;
    return { id, target: build, remarks: { warnings: [{ ...refusal, severity: "warning", message }] } };
  }
  if (!options.holdReleased) throw new AgcError([refusal]);
  return { id, remarks: { held: changeTo(released, changed, build), warnings: [] } };
}

function changeTo({ repository }: Released, released: ReleasedBuild, build: Build): Comparison {
  const [files = new Map()] = readTrees(repository, [madeEntries(released)]);
  const before = { name: released.id, origin: "git", ref: released.tip.ref, files } as const;
  return compareSides(before, { ...compiledSide(build), warnings: [] });
}

/** A pinned build that is not sound is an error only where its fixed path would be made from it. */
export function pinnedJob(project: Project, conf: Conf): Job {
  const problems = new Problems();
  const target = problems.attempt(() => storedBuild(project, conf.inUse, conf));
  if (project.currentDir !== undefined) problems.throwErrors();
  return { id: conf.inUse, target, remarks: { pinned: true, warnings: problems.all.map(asWarning) } };
}

function asWarning(diagnostic: Diagnostic): Diagnostic {
  return { ...diagnostic, severity: "warning" };
}

function untouched({ buildsDir }: Project, id: string): FolderReport {
  const folder = join(buildsDir, id);
  return { id, folder, added: [], changed: [], madeExecutable: [], removed: [], unchanged: 0, kept: [] };
}

/** Whoever sets `number` back means to go back to that build, and not to overwrite it with today's sources. */
function higherNumberWarnings(project: Project, report: FolderReport): Diagnostic[] {
  const { id, changed, removed, unchanged } = report;
  const isRebuild = changed.length + removed.length + unchanged > 0;
  if (project.settings.releaseBranch !== undefined || !isRebuild || !hasChanges(report)) return [];
  const later = listBuilds(project, nameOf(id)).filter(
    ({ number, retired }) => !retired && compareNumbers(number, numberOf(id)) > 0,
  );
  const confs = later.length === 0 ? [] : readableConfs(project);
  const unnamed = later.findLast((build) => !confs.some((conf) => conf.id === build.id || conf.inUse === build.id));
  if (!unnamed) return [];
  const file = confs.find((conf) => conf.id === id)?.file;
  const rollback = `agc rollback${file === undefined ? "" : ` -e ${shellWord(confName(file))}`}`;
  return [
    {
      severity: "warning",
      message: `this changes \`${id}\`, although there is a later build, \`${unnamed.id}\``,
      hint: `to go back to \`${id}\` as it was, restore it from git, set \`number\` to ${unnamed.number} again, and run \`${rollback}\``,
    },
  ];
}

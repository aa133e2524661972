import { join } from "node:path";
import { type Build, type CompileOptions, compile } from "../compile/index.js";
import { type Diagnostic, fail, Problems } from "../diagnostics/index.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject, type SourceEdit } from "../edit/plan.js";
import { readIndex } from "../git/working-tree.js";
import { type Choice, chooseConfs } from "../project/choice.js";
import type { Conf, Project } from "../project/index.js";
import { buildsAt, idOfPath } from "../store/committed.js";
import { isFolder, MANIFEST } from "../store/index.js";
import { readableConfs, scopeOf } from "../store/scope.js";
import { nameOf, removal, type Target } from "../store/target.js";
import { type Alteration, findAlterations, restoration } from "./altered.js";
import { settleConfs } from "./conflicts.js";
import { fixedPathTargets } from "./fixed-path.js";
import { type ConfVersion, confAfter, numberedAs } from "./numbering.js";
import { Numbers } from "./numbers.js";
import type { Move, ReleasePlan } from "./plan.js";
import { Released } from "./released.js";
import { pinnedJob } from "./write.js";

export interface ReleaseOptions extends Pick<CompileOptions, "overlays" | "onProgress"> {
  /** The default is every environment. It is not given as confs, since a merge may have left those unreadable. */
  readonly choice?: Choice | undefined;
  /** The commit whose builds are released. The default is `releaseBranch`, or else `HEAD`. */
  readonly git?: string | undefined;
  /** The time for a conf's `updated` key. */
  readonly now?: Date | undefined;
}

/** One environment that is not pinned, with the number that it is to have. */
interface Outcome {
  readonly own: ConfVersion;
  readonly edit: SourceEdit | undefined;
  readonly isReleased: boolean;
}

/** Works out which environments need a new number, and compiles them under it. */
export async function planRelease(original: Project, options: ReleaseOptions = {}): Promise<ReleasePlan> {
  const { choice = { all: true }, git } = options;
  const settlements = settleConfs(original, original.confFiles);
  const settled = settlements.map(({ edit }) => edit);
  const project = editedProject(original, settled);
  const confs = chooseConfs(project, choice);
  const isByBranch = git !== undefined || project.settings.releaseBranch !== undefined;
  const released =
    git === undefined ? (isByBranch ? Released.onBranch : Released.committed)(project) : Released.at(project, git);
  const numbers = await Numbers.open(project, released, confs);
  const { outcomes, builds } = await numberAll(project, confs, released, numbers, options);

  const renumbered = outcomes.flatMap(({ edit }) => edit ?? []);
  const after = editedProject(project, renumbered);
  const moves = confs.map(({ file, pin, inUse }): Move => {
    const isReleased = outcomes.some(({ own, isReleased }) => own.conf.file === file && isReleased);
    const state = pin === undefined ? (isReleased ? "released" : "unreleased") : "pinned";
    return { conf: confAfter(after, [], file).conf, from: inUse, state };
  });
  const staying = [...moves.map(({ conf }) => conf), ...readableConfs(after)];
  const isNamed = (id: string): boolean => staying.some((conf) => conf.id === id || conf.inUse === id);

  const scope = scopeOf(project, confs, choice);
  // With no release branch, nothing says that an old build may not be deleted.
  const alterations = (released ? findAlterations(released, scope) : []).filter(
    ({ kind, build }) => kind !== "deleted" || isByBranch || isNamed(build.id),
  );
  const compiled = builds.map((build) => targetOf(build, released));
  const restorations = alterations
    .filter(({ build }) => !compiled.some(({ id }) => id === build.id))
    .map((alteration) => restoration(released as Released, alteration));
  const pinned = moves
    .filter(({ state }) => state === "pinned")
    .map(({ conf }) => {
      refuseMovedPin(conf, alterations, numbers);
      const target = restorations.find(({ id }) => id === conf.inUse);
      return target ? { target, remarks: { warnings: [] } } : pinnedJob(project, conf);
    });
  const abandoned = [
    ...confs.map(({ id }) => id),
    ...settlements.flatMap(({ ids }) => ids),
    ...unmergedBuilds(released),
  ];
  const withdrawn = [...new Set(abandoned)].filter(
    (id) =>
      scope(nameOf(id)) &&
      !isNamed(id) &&
      released?.ids.includes(id) === false &&
      isFolder(join(project.buildsDir, id)),
  );
  const inUse = [...compiled, ...pinned.flatMap(({ target }) => target ?? [])];

  return {
    moves,
    edits: confs.flatMap(({ file }) => {
      const edit = [...settled, ...renumbered].findLast(({ path }) => path === file);
      const before = original.sources.file(file).bytes;
      return edit && Buffer.compare(before, edit.after) !== 0 ? { ...edit, before } : [];
    }),
    // A build is taken back while its conf still names it, and is made once its conf does.
    first: withdrawn.map(removal),
    last: [
      ...restorations,
      ...compiled,
      ...fixedPathTargets(
        after,
        inUse,
        moves.map(({ conf }) => conf),
      ).values(),
    ],
    restored: alterations.map(({ build }) => ({ id: build.id, ref: build.tip.ref })),
    withdrawn,
    warnings: [
      ...builds.flatMap(({ warnings }) => warnings),
      ...pinned.flatMap(({ remarks }) => remarks.warnings),
      ...(released && !isByBranch ? contestedWarnings(released, alterations) : []),
    ],
  };
}

/** Outputs may print the number, so an environment is compared with a released build under that build's number. */
async function numberAll(
  project: Project,
  confs: readonly Conf[],
  released: Released | undefined,
  numbers: Numbers,
  { overlays, onProgress, now = new Date() }: ReleaseOptions,
): Promise<{ outcomes: Outcome[]; builds: Build[] }> {
  const waiting = confs
    .filter(({ pin }) => pin === undefined)
    .map(({ file }) => {
      const own = confAfter(project, [], file);
      const edits = numbers.candidates(own).map((model) => numberedAs(project, own, model));
      const tries = edits.filter(
        ({ after }, index) => edits.findIndex((one) => Buffer.compare(one.after, after) === 0) === index,
      );
      return { own, tries, fresh: undefined as Outcome | undefined };
    });
  const renumber = (own: ConfVersion): Outcome => {
    const number = numbers.free(own.conf);
    const edit = number === own.conf.number ? undefined : planConfKeys(project, own.conf.file, { number }, { now });
    return { own, edit, isReleased: false };
  };

  // All are compiled together each time, as a conf may inherit `updated` from one whose number changes.
  for (let programs = waiting.every(({ tries }) => tries.length === 0); ; ) {
    const problems = new Problems();
    for (const one of waiting) if (one.tries.length === 0) one.fresh ??= problems.attempt(() => renumber(one.own));
    problems.throwErrors();
    const outcomes = waiting.map(({ own, tries, fresh }) => fresh ?? { own, edit: tries[0], isReleased: true });
    const trial = editedProject(
      project,
      outcomes.flatMap(({ edit }) => edit ?? []),
    );
    const trialConfs = outcomes.map(({ own }) => confAfter(trial, [], own.conf.file).conf);
    const builds = await compile(trial, trialConfs, { overlays, onProgress, programs });
    const failed = waiting.filter(({ fresh }, index) => {
      const build = builds[index] as Build;
      const committed = fresh ? undefined : released?.get(build.id);
      return committed && !released?.isSame(build, committed);
    });
    const hasPrograms =
      typeof project.settings.validate === "object" && project.settings.validate.programs !== undefined;
    if (failed.length === 0 && (programs || !hasPrograms)) return { outcomes, builds };
    for (const { tries } of failed) tries.shift();
    programs = failed.every(({ tries }) => tries.length === 0);
  }
}

/** A released build keeps the manifest that it has, and is put back if it was changed. */
function targetOf(build: Build, released: Released | undefined): Target {
  const committed = released?.get(build.id);
  return committed ? { ...build, manifestText: committed.manifest && committed.manifestText, restores: true } : build;
}

/** A pin is on a build's content. Once that number is another build again, it would deploy what nobody chose. */
function refuseMovedPin(conf: Conf, alterations: readonly Alteration[], numbers: Numbers): void {
  const moved = alterations.find(
    ({ build, kind, paths }) => build.id === conf.inUse && kind !== "deleted" && paths.includes(MANIFEST),
  );
  if (!moved || numbers.earlier(conf).some((version) => version.conf.pin === conf.pin)) return;
  fail(
    `\`${conf.name}\` is pinned to ${conf.pin}, but \`${moved.build.tip.ref}\` has released another build under that number`,
    {
      place: { file: conf.file },
      hint: "take `_pin` out, run `agc release`, and pin the number that you mean",
    },
  );
}

function unmergedBuilds(released: Released | undefined): string[] {
  if (!released) return [];
  const shelves = [released.project.sources.pathOf(released.project.buildsDir)];
  return [...readIndex(released.repository, shelves).unmerged].flatMap((path) => idOfPath(path, shelves) ?? []);
}

/** With no release branch, agc cannot know which side of a merge was deployed. */
function contestedWarnings(
  { repository, project, tips: [, merging] }: Released,
  alterations: readonly Alteration[],
): Diagnostic[] {
  const ids = alterations.map(({ build }) => build.id);
  const theirs = merging && buildsAt(repository, project, merging.commit, ids);
  const contested = alterations.filter(
    ({ build }) => theirs?.has(build.id) && theirs.get(build.id)?.manifestText !== build.manifestText,
  );
  if (contested.length === 0) return [];
  const names = contested.map(({ build }) => `\`${build.id}\``).join(", ");
  const hint =
    "if the other side is the one that was deployed, run `agc release --git MERGE_HEAD`, and set `releaseBranch`";
  return [
    {
      severity: "warning",
      message: `both sides of the merge have their own ${names}, and that of \`HEAD\` is kept`,
      hint,
    },
  ];
}

import { join } from "node:path";
import type { Build } from "../compile/index.js";
import { type Diagnostic, fail, shellWord } from "../diagnostics/index.js";
import { editedProject } from "../edit/plan.js";
import { readIndex } from "../git/working-tree.js";
import { type Choice, chooseConfs } from "../project/choice.js";
import type { Conf, Project } from "../project/index.js";
import { buildsAt, idOfPath } from "../store/committed.js";
import { isFolder, kindAt, MANIFEST, shown } from "../store/index.js";
import { readableConfs, scopeOf } from "../store/scope.js";
import { nameOf, removal, type Target } from "../store/target.js";
import { type Alteration, findAlterations, restoration } from "./altered.js";
import { settleConfs } from "./conflicts.js";
import { abandonedFixedPaths, fixedPathTargets } from "./fixed-path.js";
import { confAfter } from "./numbering.js";
import { Numbers } from "./numbers.js";
import { type NumberingOptions, numberAll } from "./outcomes.js";
import type { Move, ReleasePlan } from "./plan.js";
import { Released } from "./released.js";
import { pinnedJob } from "./write.js";

export interface ReleaseOptions extends NumberingOptions {
  /** The default is every environment. It is not given as confs, since a merge may have left those unreadable. */
  readonly choice?: Choice | undefined;
  /** The commit whose builds are released. The default is `releaseBranch`, or else `HEAD`. */
  readonly git?: string | undefined;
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
      ...abandonedFixedPaths(after, scope).flatMap(abandonedWarning),
    ],
  };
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

/** Removing it would make a tool that watches it destroy what it deployed, so that is left to a person. */
function abandonedWarning(folder: string): Diagnostic[] {
  if (!kindAt(join(folder, MANIFEST))) return [];
  const message = `\`${shown(folder)}\` is the fixed path of no conf, and no longer changes`;
  return [
    { severity: "warning", message, hint: `once nothing deploys from it, run \`rm -r ${shellWord(shown(folder))}\`` },
  ];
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

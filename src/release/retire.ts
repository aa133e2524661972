import { cpSync, mkdirSync, renameSync } from "node:fs";
import { dirname, join } from "node:path";
import { didYouMean, errorCode, fail } from "../diagnostics/index.js";
import { planNext } from "../edit/next.js";
import type { Conf, Project } from "../project/index.js";
import { hasFolder, kindAt, shown, trying } from "../store/disk.js";
import { listBuilds } from "../store/list.js";
import { withLock } from "../store/lock.js";
import { staysInside } from "../store/paths.js";
import { readableConfs } from "../store/scope.js";
import { withScratch } from "../store/scratch.js";

export interface Retirement {
  readonly from: string;
  readonly to: string;
  /** If the build was a conf's current one: that conf, with its new number. */
  readonly next?: Conf;
}

/** Moves a build to the retired ones. If it is the current build of `conf`, that goes on to its next number. */
export async function retire(project: Project, id: string, conf?: Conf, now = new Date()): Promise<Retirement> {
  if (!staysInside(id) || id.split("/").length !== 2) fail(`\`${id}\` is not a build's id, such as \`uat/1\``);
  const pinning = [...(conf ? [conf] : []), ...readableConfs(project)].find(
    (one) => one.pin !== undefined && one.inUse === id,
  );
  if (pinning)
    fail(`\`${id}\` is pinned, and so is in use`, { place: { file: pinning.file }, hint: "run `agc unpin` first" });
  const current = conf?.id === id ? conf : undefined;
  const [from, to] = [join(project.buildsDir, id), join(project.retiredDir, id)];
  return withLock(project.buildsDir, () => {
    if (!hasFolder(dirname(from)) || !hasFolder(from)) refuseMissing(project, id, current);
    if (hasFolder(dirname(to)) && kindAt(to)) {
      fail(`\`${shown(to)}\` already exists`, {
        hint: "move or remove it first: a retired build is never overwritten",
      });
    }
    const advance = current && planNext(project, current, now);
    trying("make", dirname(to), () => mkdirSync(dirname(to), { recursive: true }));
    move(from, to);
    try {
      return { from, to, next: advance?.() };
    } catch (error) {
      move(to, from);
      throw error;
    }
  });
}

function refuseMissing(project: Project, id: string, current: Conf | undefined): never {
  const builds = listBuilds(project);
  if (builds.some((build) => build.id === id)) {
    fail(`\`${id}\` is already retired`, { hint: current && `move \`${current.file}\` on with \`agc next\`` });
  }
  const ids = builds.filter(({ retired }) => !retired).map((build) => build.id);
  return fail(`there is no build \`${id}\``, { hint: didYouMean(id, ids) ?? "`agc list` shows the builds" });
}

function move(from: string, to: string): void {
  trying("move", from, () => {
    try {
      renameSync(from, to);
    } catch (error) {
      if (errorCode(error) !== "EXDEV") throw error;
      moveAcrossDisks(from, to);
    }
  });
}

/** Neither folder is ever seen half there: the copy arrives, and the original leaves, by a rename. */
function moveAcrossDisks(from: string, to: string): void {
  withScratch(dirname(to), (scratch) => {
    const copy = scratch.newPath();
    cpSync(from, copy, { recursive: true, verbatimSymlinks: true, preserveTimestamps: true });
    renameSync(copy, to);
  });
  withScratch(dirname(from), (scratch) => renameSync(from, scratch.newPath()));
}

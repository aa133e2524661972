import { join } from "node:path";
import type { BuildFile } from "../compile/index.js";
import { fail } from "../diagnostics/index.js";
import type { Entry } from "../git/entry.js";
import { differOnDisk, touchedSince } from "../git/working-tree.js";
import { type CommittedBuild, idOfPath, madeEntries, readTrees } from "../store/committed.js";
import { kindAt } from "../store/disk.js";
import { digestOf, listBuilds, MANIFEST, readFolder } from "../store/index.js";
import { NO_INPUTS, nameOf, type Target } from "../store/target.js";
import type { Released, ReleasedBuild } from "./released.js";

/** A released build that the working tree does not have as it was released. */
export interface Alteration {
  readonly build: ReleasedBuild;
  /**
   * `taken`: the branch has released this number since the merge base, and the working tree has another build there.
   * `behind`: the working tree has it as the merge base does, so a merge would bring the branch's.
   */
  readonly kind: "edited" | "deleted" | "taken" | "behind";
  /** The builds folder or the retired one: where it is, or should be. */
  readonly shelf: string;
  /** The files that differ, by their path in the build. */
  readonly paths: readonly string[];
}

/** Holds the stored builds of the names in `scope` against the released ones. Files that agc did not make are free. */
export function findAlterations(released: Released, scope: (name: string) => boolean): Alteration[] {
  const { project, repository, tips } = released;
  const shelves = [project.buildsDir, project.retiredDir].map((shelf) => project.sources.pathOf(shelf));
  const touched = tips.flatMap(({ commit }) => touchedSince(repository, commit, shelves));
  // Git does not notice a new folder that takes the number of a retired build.
  const twice = listBuilds(project).filter(({ id }, index, all) => all[index - 1]?.id === id);
  const suspects = new Set([...touched.flatMap((path) => idOfPath(path, shelves) ?? []), ...twice.map(({ id }) => id)]);
  const builds = released.load([...suspects].filter((id) => scope(nameOf(id))));
  const earlier = released.atBase(builds);
  return builds.flatMap((build) => {
    const alteration = alterationOf(released, build, earlier.get(build.id));
    if (repository.isShallow && released.baseOf(build.tip) === undefined && (alteration || !shelfOf(released, build))) {
      fail(`this clone is too shallow to tell whether \`${build.id}\` has changed since it was released`, {
        hint: "run `git fetch --unshallow`",
      });
    }
    return alteration ?? [];
  });
}

function alterationOf(released: Released, build: ReleasedBuild, earlier?: CommittedBuild): Alteration | undefined {
  const shelf = shelfOf(released, build);
  if (shelf === undefined) {
    const wasKept = earlier && !earlier.retired && !build.retired;
    const paths = [...ownFiles(build).keys()];
    return wasKept ? { build, kind: "deleted", shelf: released.project.buildsDir, paths } : undefined;
  }
  const paths = differingFiles(released, build, shelf);
  if (paths.length === 0) return undefined;
  if (!earlier) return { build, kind: "taken", shelf, paths };
  return { build, kind: differingFiles(released, earlier, shelf).length === 0 ? "behind" : "edited", shelf, paths };
}

/** A folder with nothing but what other tools left there is no build. */
function shelfOf({ project }: Released, build: CommittedBuild): string | undefined {
  const paths = [MANIFEST, ...madeEntries(build).keys()];
  const holdsIt = (shelf: string): boolean => paths.some((path) => kindAt(join(shelf, build.id, path)));
  return [project.buildsDir, project.retiredDir].find(holdsIt);
}

function ownFiles(build: CommittedBuild): Map<string, Entry> {
  return new Map([...madeEntries(build), ...(build.manifestEntry ? [[MANIFEST, build.manifestEntry] as const] : [])]);
}

function differingFiles({ project, repository }: Released, build: CommittedBuild, shelf: string): string[] {
  const folder = `${project.sources.pathOf(shelf)}/${build.id}/`;
  const entries = Array.from(ownFiles(build), ([path, entry]) => ({ ...entry, path: folder + path }));
  return differOnDisk(repository, entries).map(({ path }) => path.slice(folder.length));
}

/** What puts a build back as it was released. */
export function restoration({ repository }: Released, { build, shelf, paths }: Alteration): Target {
  const { id, manifest, manifestText = null } = build;
  const [made, differing] = [madeEntries(build), new Set(paths)];
  const [fetched = []] = readTrees(repository, [new Map([...made].filter(([path]) => differing.has(path)))]);
  // An output that git ignores is in no commit, and can only be kept.
  const isSound = ([path, file]: [string, BuildFile]): boolean =>
    made.has(path) || (manifest?.files.has(path) === true && digestOf(file.bytes) === manifest.files.get(path));
  const files = new Map([...[...readFolder(join(shelf, id)).files].filter(isSound), ...fetched]);
  return { id, files, inputs: NO_INPUTS, manifestText, place: { shelf, path: id }, restores: true };
}

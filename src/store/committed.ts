import type { BuildFile, Files } from "../compile/index.js";
import { type Entry, MODES, type Tree } from "../git/entry.js";
import type { Repository } from "../git/repository.js";
import type { Project } from "../project/index.js";
import { EMPTY_MARK, MANIFEST, type Manifest } from "./manifest.js";
import { readListing } from "./parse-manifest.js";

/** A build's folder, or a fixed path, as a commit holds it. */
export interface CommittedFolder {
  /** From the project's root. */
  readonly path: string;
  /** By their path inside the folder, without agc's own bookkeeping. */
  readonly files: Tree;
  readonly manifestEntry?: Entry | undefined;
  readonly manifestText?: string | undefined;
  /** There is none if the text is missing, damaged, or that of an interrupted build. */
  readonly manifest?: Manifest | undefined;
}

/** The `name/number` of each build that a commit holds in `shelf`, a path from the root. */
export function idsAt(repository: Repository, commit: string, shelf: string): string[] {
  const visible = (paths: string[]): string[] => paths.filter((path) => !/\/\.[^/]*$/.test(path));
  const names = visible(repository.foldersIn(commit, [shelf]));
  return visible(repository.foldersIn(commit, names)).map((path) => path.slice(shelf.length + 1));
}

/** Those of the folders at `paths` that a commit holds, by their path. */
export function foldersAt(
  repository: Repository,
  commit: string,
  paths: readonly string[],
): Map<string, CommittedFolder> {
  const trees = byFolder(repository.tree(commit, paths), paths);
  const manifests = [...trees.values()].flatMap((tree) => tree.get(MANIFEST) ?? []);
  const texts = new Map(repository.read(manifests).map((bytes, index) => [manifests[index], bytes.toString()]));
  return new Map(
    Array.from(trees, ([path, files]) => {
      const manifestEntry = files.get(MANIFEST);
      const manifestText = texts.get(manifestEntry);
      const listing = manifestText === undefined ? undefined : readListing(manifestText, path);
      const manifest = listing?.damage || listing?.interrupted ? undefined : listing?.manifest;
      for (const own of [MANIFEST, EMPTY_MARK]) files.delete(own);
      return [path, { path, files, manifestEntry, manifestText, manifest }];
    }),
  );
}

/** Sorts entries into those of `folders` that hold any, each by its path in there. */
export function byFolder(tree: Tree, folders: Iterable<string>): Map<string, Map<string, Entry>> {
  const wanted = new Set(folders);
  const sorted = new Map<string, Map<string, Entry>>();
  for (const [path, entry] of tree) {
    let end = path.indexOf("/");
    while (end >= 0 && !wanted.has(path.slice(0, end))) end = path.indexOf("/", end + 1);
    if (end < 0) continue;
    const folder = path.slice(0, end);
    sorted.set(folder, (sorted.get(folder) ?? new Map()).set(path.slice(end + 1), entry));
  }
  return sorted;
}

/** The files that agc made. With no manifest to say so, all of them. */
export function madeEntries({ files, manifest }: CommittedFolder): Tree {
  return manifest ? new Map([...files].filter(([path]) => manifest.files.has(path))) : files;
}

/** Reads trees with one run of git. A link holds its target, and a submodule its commit, as in git's own diffs. */
export function readTrees(repository: Repository, trees: readonly Tree[]): Files[] {
  const blobs = trees.flatMap((tree) => [...tree.values()]).filter(({ mode }) => mode !== MODES.submodule);
  const contents = new Map(repository.read(blobs).map((bytes, index) => [blobs[index], bytes]));
  const fileOf = (entry: Entry): BuildFile => ({
    bytes: contents.get(entry) ?? Buffer.from(`Subproject commit ${entry.object}\n`),
    executable: entry.mode === MODES.executable,
  });
  return trees.map((tree) => new Map(Array.from(tree, ([path, entry]) => [path, fileOf(entry)])));
}

export interface CommittedBuild extends CommittedFolder {
  readonly id: string;
  readonly retired: boolean;
}

/** Those of these builds that a commit holds, retired or not, by their id. */
export function buildsAt(
  repository: Repository,
  { sources, buildsDir, retiredDir }: Project,
  commit: string,
  ids: readonly string[],
): Map<string, CommittedBuild> {
  const shelves = [buildsDir, retiredDir].map((shelf) => sources.pathOf(shelf));
  const placesOf = (id: string): string[] => shelves.map((shelf) => `${shelf}/${id}`);
  const folders = foldersAt(repository, commit, ids.flatMap(placesOf));
  return new Map(
    ids.flatMap((id) => {
      const [kept, retired] = placesOf(id).map((path) => folders.get(path));
      const folder = kept ?? retired;
      return folder ? [[id, { ...folder, id, retired: !kept }]] : [];
    }),
  );
}

/** The `name/number` of the build in one of `shelves` that a path lies in. All are from the root. */
export function idOfPath(path: string, shelves: readonly string[]): string | undefined {
  const shelf = shelves.find((one) => path.startsWith(`${one}/`));
  return shelf && /^[^/.][^/]*\/[^/.][^/]*(?=\/)/.exec(path.slice(shelf.length + 1))?.[0];
}

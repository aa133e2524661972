import { readlinkSync } from "node:fs";
import { join } from "node:path";
import type { BuildFile, Files } from "../compile/index.js";
import { type Entry, MODES, type Tree } from "../git/entry.js";
import type { Repository } from "../git/repository.js";
import { differOnDisk, readIndex, touchedSince } from "../git/working-tree.js";
import type { Conf, Project } from "../project/index.js";
import { buildsAt, byFolder, type CommittedFolder, foldersAt, idOfPath, readTrees } from "../store/committed.js";
import { digestOf, type Folder, isFolder, MANIFEST, readFolder } from "../store/index.js";
import { EMPTY_MARK } from "../store/manifest.js";
import { nameOf } from "../store/target.js";
import { type Comparison, compareSides, type FileChange, NOTHING, type Side } from "./comparison.js";

/** One environment, as it was deployed at the commit and as it would be now. */
export interface Deployment {
  readonly conf: Conf;
  readonly before: Side;
  readonly after: Side;
}

/** The stored builds and fixed paths, as git sees them: the files that it tracks now, or tracked at a commit. */
export class TrackedFolders {
  /** These are from the root. */
  private readonly shelves: readonly [builds: string, retired: string];
  private readonly currentDir: string | undefined;
  private readonly touched: readonly string[];
  private readonly tracked: Map<string, Tree>;

  constructor(
    private readonly project: Project,
    private readonly repository: Repository,
    private readonly commit: string,
    private readonly ref: string,
  ) {
    const { sources, buildsDir, retiredDir, currentDir } = project;
    this.shelves = [sources.pathOf(buildsDir), sources.pathOf(retiredDir)];
    this.currentDir = currentDir && sources.pathOf(currentDir);
    const all = [...this.shelves, ...(this.currentDir ? [this.currentDir] : [])];
    this.touched = touchedSince(repository, commit, all);
    const { files } = readIndex(repository, all);
    this.tracked = byFolder(files, new Set([...files.keys()].flatMap((path) => this.folderOf(path) ?? [])));
  }

  /** Adds the files that git tracks in a conf's build, although agc did not make them. */
  withForeign({ inUse }: Conf, side: Side): Side {
    const path = `${this.shelves[0]}/${inUse}`;
    const others = [...(this.tracked.get(path)?.keys() ?? [])].filter((one) => !side.files.has(one) && !isOwn(one));
    if (others.length === 0) return side;
    const folder = readFolder(join(this.project.root, path));
    const foreign = this.onDisk(
      path,
      folder,
      others.filter((one) => !folder.manifest?.files.has(one)),
    );
    return { ...side, files: new Map([...side.files, ...foreign]), foreign: new Set(foreign.keys()) };
  }

  /** What has changed in the folders of the names in `scope`, and is no part of the `deployments`. */
  otherChanges(
    deployments: readonly Deployment[],
    scope: (name: string) => boolean,
    removed: ReadonlySet<string>,
  ): Comparison[] {
    const { project, repository, commit, shelves, touched } = this;
    const ids = [...new Set(touched.flatMap((path) => idOfPath(path, shelves) ?? []))].filter((id) =>
      scope(nameOf(id)),
    );
    const names = [...new Set(touched.flatMap((path) => this.fixedNameOf(path) ?? []))].filter(scope);
    const builds = buildsAt(repository, project, commit, ids);
    const fixed = foldersAt(
      repository,
      commit,
      names.map((name) => `${this.currentDir}/${name}`),
    );
    const comparisons = [
      ...ids.map((id) => {
        const [kept, retired] = [`${shelves[0]}/${id}`, `${shelves[1]}/${id}`];
        const isThere = (path: string): boolean => isFolder(join(project.root, path));
        const isRetired = isThere(retired) && !(isThere(kept) && this.tracked.has(kept));
        const deployment = deployments.find(({ conf }) => conf.inUse === id);
        return { owner: nameOf(id), ...this.compare(id, isRetired ? retired : kept, builds.get(id), deployment) };
      }),
      ...names.map((name) => {
        const path = `${this.currentDir}/${name}`;
        const deployment = deployments.find(({ conf }) => conf.name === name);
        return { owner: name, ...this.compare(path, path, fixed.get(path), deployment) };
      }),
    ];
    // That an environment is removed is said once, and not again for each of its folders.
    return comparisons.flatMap(({ owner, ...comparison }) =>
      comparison.changes.length === 0 || (comparison.after.origin === "nothing" && removed.has(owner))
        ? []
        : comparison,
    );
  }

  /**
   * A build that is new since the commit matters only if it is deployed, and then follows what was deployed before.
   * Else only its files that agc did not make do. A fixed path is always deployed, with or without a conf.
   */
  private compare(name: string, path: string, then: CommittedFolder | undefined, deployment?: Deployment): Comparison {
    const folder = readFolder(join(this.project.root, path));
    const tracked = [...(this.tracked.get(path)?.keys() ?? [])].filter((one) => !isOwn(one));
    let [old, paths]: [Files, string[]] = [new Map(), []];
    if (then) {
      const entries = Array.from(then.files, ([one, entry]) => ({ ...entry, path: `${path}/${one}` }));
      const moved = (entry: Entry): boolean =>
        entry.mode === MODES.submodule &&
        this.tracked.get(path)?.get(entry.path.slice(path.length + 1))?.object !== entry.object;
      const differing = new Set(
        [...differOnDisk(this.repository, entries), ...entries.filter(moved)].map((entry) =>
          entry.path.slice(path.length + 1),
        ),
      );
      [old = old] = readTrees(this.repository, [new Map([...then.files].filter(([one]) => differing.has(one)))]);
      paths = [...differing, ...tracked.filter((one) => !then.files.has(one))];
    } else if (deployment && folder.state !== "missing") {
      old = deployment.before.files;
      paths = [...new Set([...tracked, ...old.keys()])];
    } else if (this.fixedNameOf(`${path}/`) !== undefined) paths = tracked;
    else paths = tracked.filter((one) => !folder.manifest?.files.has(one));
    const files = this.onDisk(path, folder, paths);
    const label = { name, conf: deployment?.conf.file };
    const foreignTo = (listed: Folder["manifest"]) => new Set(paths.filter((one) => listed?.files.has(one) === false));
    const before: Side = { ...label, origin: "git", ref: this.ref, files: old, foreign: foreignTo(then?.manifest) };
    const isGone = folder.state !== "complete" && files.size === 0 && old.size === then?.files.size;
    const origin = path.startsWith(`${this.shelves[1]}/`) ? "retired" : "builds";
    const comparison = compareSides(
      then || deployment ? before : NOTHING,
      isGone ? NOTHING : { ...label, origin, files, foreign: foreignTo(folder.manifest) },
    );
    const changes = comparison.changes.filter((change) => !deployment || !isShownBy(deployment, change, folder));
    return { ...comparison, changes, older: true };
  }

  /** A link holds its target, and a submodule its commit, as in git's own diffs. */
  private onDisk(path: string, { files, others }: Folder, paths: readonly string[]): Map<string, BuildFile> {
    const read = (one: string): BuildFile | undefined => {
      const entry = this.tracked.get(path)?.get(one);
      if (entry?.mode === MODES.submodule) return readTrees(this.repository, [new Map([[one, entry]])])[0]?.get(one);
      if (entry?.mode !== MODES.link || !others.includes(one)) return files.get(one);
      return { bytes: readlinkSync(join(this.project.root, path, one), "buffer"), executable: false };
    };
    return new Map(paths.flatMap((one) => [read(one) ?? []].flat().map((file) => [one, file])));
  }

  private folderOf(path: string): string | undefined {
    const [id, name] = [idOfPath(path, this.shelves), this.fixedNameOf(path)];
    if (name !== undefined) return `${this.currentDir}/${name}`;
    return id && `${this.shelves.find((shelf) => path.startsWith(`${shelf}/`))}/${id}`;
  }

  private fixedNameOf(path: string): string | undefined {
    const { currentDir } = this;
    return currentDir && path.startsWith(`${currentDir}/`)
      ? /^[^/.][^/]*(?=\/)/.exec(path.slice(currentDir.length + 1))?.[0]
      : undefined;
  }
}

function isOwn(path: string): boolean {
  return path === MANIFEST || path === EMPTY_MARK;
}

/** Whether the environment's own comparison has this change, or a later one for which it is only not yet built. */
function isShownBy({ before, after }: Deployment, change: FileChange, { manifest }: Folder): boolean {
  const [was, willBe] = [before.files.get(change.path), after.files.get(change.path)];
  if (!isSame(change.before, was)) return false;
  const isAsWritten =
    manifest !== undefined && manifest.files.get(change.path) === (change.after && digestOf(change.after.bytes));
  return isSame(change.after, willBe) || (isAsWritten && !isSame(was, willBe));
}

function isSame(a: BuildFile | undefined, b: BuildFile | undefined): boolean {
  return a && b ? a.executable === b.executable && Buffer.compare(a.bytes, b.bytes) === 0 : a === b;
}

import type { Build, BuildFile } from "../compile/index.js";
import { fail, shellWord } from "../diagnostics/index.js";
import type { Entry } from "../git/entry.js";
import { Repository } from "../git/repository.js";
import { hasMode, storesAs } from "../git/working-tree.js";
import type { Project } from "../project/index.js";
import { buildsAt, type CommittedBuild, idsAt } from "../store/committed.js";
import { manifestOf } from "../store/manifest.js";

/** A commit whose builds are released. */
export interface Tip {
  readonly ref: string;
  readonly commit: string;
}

export interface ReleasedBuild extends CommittedBuild {
  readonly tip: Tip;
}

/** The builds that are released, and so never change. */
export class Released {
  private readonly found = new Map<string, ReleasedBuild | undefined>();
  private readonly bases = new Map<Tip, string | undefined>();
  private listed: string[] | undefined;

  /** Where two tips hold one build, the first counts. */
  private constructor(
    readonly project: Project,
    readonly repository: Repository,
    readonly tips: readonly [Tip, ...Tip[]],
  ) {}

  /** By the `releaseBranch` setting. Nothing is released without it, outside git, or before the first commit. */
  static onBranch(project: Project): Released | undefined {
    const name = project.settings.releaseBranch?.replace(/^origin\//, "");
    const repository = name === undefined ? undefined : Repository.find(project.root);
    if (name === undefined || !repository) return undefined;
    const names = [`refs/remotes/origin/${name}`, `refs/remotes/${name}`, `refs/heads/${name}`, "HEAD"];
    const [origin, otherRemote, local, head] = repository.commits(...names);
    const remote = origin
      ? { ref: `origin/${name}`, commit: origin }
      : otherRemote && { ref: name, commit: otherRemote };
    // A local branch that is only behind says nothing new, and may hold what has since been retired and deleted.
    const own = local && !(remote && repository.isAncestor(local, remote.commit)) && { ref: name, commit: local };
    const [first, ...others] = [remote, own].flatMap((tip) => tip || []);
    if (first) return new Released(project, repository, [first, ...others]);
    if (head === undefined) return undefined;
    return fail(`git has no branch \`${name}\`, which \`releaseBranch\` names, so what is released is unknown`, {
      hint: missingBranchHint(repository, name),
    });
  }

  static at(project: Project, ref: string): Released {
    const repository = Repository.open(project.root);
    return new Released(project, repository, [{ ref, commit: repository.resolve(ref) }]);
  }

  /** All that is committed, on this branch or on one that is being merged into it. */
  static committed(project: Project): Released | undefined {
    const repository = Repository.find(project.root);
    const [head, merging] = repository?.commits("HEAD", "MERGE_HEAD") ?? [];
    if (!repository || head === undefined) return undefined;
    const others = merging === undefined ? [] : [{ ref: "MERGE_HEAD", commit: merging }];
    return new Released(project, repository, [{ ref: "HEAD", commit: head }, ...others]);
  }

  /** Retired ones too. */
  get ids(): readonly string[] {
    const { project, repository, tips } = this;
    const shelves = [project.buildsDir, project.retiredDir].map((shelf) => project.sources.pathOf(shelf));
    this.listed ??= [
      ...new Set(tips.flatMap(({ commit }) => shelves.flatMap((one) => idsAt(repository, commit, one)))),
    ];
    return this.listed;
  }

  /** Those of these builds that are released. To ask for many at once saves runs of git. */
  load(ids: readonly string[]): ReleasedBuild[] {
    const wanted = [...new Set(ids)].filter((id) => !this.found.has(id));
    for (const tip of this.tips) {
      const open = wanted.filter((id) => !this.found.get(id));
      const builds = buildsAt(this.repository, this.project, tip.commit, open);
      for (const id of open)
        this.found.set(id, builds.has(id) ? { ...(builds.get(id) as CommittedBuild), tip } : undefined);
    }
    return ids.flatMap((id) => this.found.get(id) ?? []);
  }

  get(id: string): ReleasedBuild | undefined {
    return this.load([id])[0];
  }

  /** The last commit of a tip that the working tree has taken in. */
  baseOf(tip: Tip): string | undefined {
    if (!this.bases.has(tip)) this.bases.set(tip, this.repository.mergeBase(tip.commit));
    return this.bases.get(tip);
  }

  /** These builds as they were at the merge base. */
  atBase(builds: readonly ReleasedBuild[]): Map<string, CommittedBuild> {
    return new Map(
      this.tips.flatMap((tip) => {
        const own = builds.filter((build) => build.tip === tip);
        const base = own.length === 0 ? undefined : this.baseOf(tip);
        if (base === tip.commit) return own.map((build): [string, CommittedBuild] => [build.id, build]);
        const ids = own.map(({ id }) => id);
        return base === undefined ? [] : [...buildsAt(this.repository, this.project, base, ids)];
      }),
    );
  }

  /**
   * The released build that a compiled one would give other content, if any. What the merge base holds is no change,
   * as it is then the branch that has changed the build since.
   */
  changedBy(build: Build): ReleasedBuild | undefined {
    const released = this.get(build.id);
    if (!released || this.matches(build, released)) return undefined;
    const earlier = this.atBase([released]).get(build.id);
    return earlier && this.matches(build, earlier) ? undefined : released;
  }

  /** Whether writing a build would leave a committed one as it is. A manifest also covers outputs that git ignores. */
  matches(build: Build, { files, manifest }: CommittedBuild): boolean {
    const { repository, project } = this;
    const hasItsMode = (entry: Entry, { executable }: BuildFile): boolean =>
      hasMode(repository, entry, executable) || (project.rules.adoptFolders && !executable);
    const digests = manifest && manifestOf(build).files;
    if (manifest && (manifest.id !== build.id || manifest.files.size !== digests?.size)) return false;
    return [...build.files].every(([path, file]) => {
      const entry = files.get(path);
      if (entry && !hasItsMode(entry, file)) return false;
      if (manifest) return manifest.files.get(path) === digests?.get(path);
      return entry !== undefined && storesAs(repository, entry, file.bytes);
    });
  }

  /** Whether a build is the very one that is committed, whose files may have been edited after its manifest was made. */
  isSame(build: Build, committed: CommittedBuild): boolean {
    const isOutput = ([path, entry]: [string, Entry]): boolean => {
      const file = build.files.get(path);
      return file ? storesAs(this.repository, entry, file.bytes) : committed.manifest !== undefined;
    };
    return this.matches(build, committed) && [...committed.files].every(isOutput);
  }
}

/** A clone may lack the branch, and is fetched with the history that a merge base takes. Or the name may be wrong. */
function missingBranchHint(repository: Repository, branch: string): string {
  const remotes = repository.ask("remote")?.split("\n").filter(Boolean) ?? [];
  const remote = remotes.length === 1 ? (remotes[0] as string) : "origin";
  const refspec = shellWord(`+refs/heads/${branch}:refs/remotes/origin/${branch}`);
  const fetch = `run \`git fetch ${repository.isShallow ? "--unshallow " : ""}${shellWord(remote)} ${refspec}\``;
  const usual = ["main", "master", "trunk"].find((name) =>
    repository.commits(`refs/heads/${name}`, `refs/remotes/origin/${name}`).some(Boolean),
  );
  const rename = usual && `if you deploy from \`${usual}\`, set \`releaseBranch: ${usual}\``;
  if (remotes.length > 0) return rename ? `${fetch}; or, ${rename}` : fetch;
  return `${rename ?? `in a new repository, create it with \`git branch ${shellWord(branch)}\``}; or add the remote that has it, and ${fetch}`;
}

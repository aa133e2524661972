import { existsSync } from "node:fs";
import { dirname, join, posix } from "node:path";
import { fail } from "../diagnostics/index.js";
import { type Entry, readEntries, type Tree } from "./entry.js";
import { type GitCall, git, refuse, tryGit } from "./run.js";

const ACTION = "read this project's history";
const LOCATE = ["rev-parse", "--is-shallow-repository", "--show-prefix"];

/** The git repository that holds a project. All paths are from the project's root, and nothing here changes it. */
export class Repository {
  private filemode: boolean | undefined;

  private constructor(
    readonly root: string,
    /** The way from the top of the repository to the root: empty, or with a `/` at its end. */
    readonly prefix: string,
    readonly isShallow: boolean,
  ) {}

  static open(root: string): Repository {
    return Repository.at(root, git(LOCATE, { action: ACTION, cwd: root }));
  }

  /** There is none outside git. One that git cannot read is an error, since what it holds is then unknown. */
  static find(root: string): Repository | undefined {
    for (let folder = root; !process.env.GIT_WORK_TREE && !existsSync(join(folder, ".git")); folder = dirname(folder)) {
      if (folder === dirname(folder)) return undefined;
    }
    const call = { action: ACTION, cwd: root };
    const result = tryGit(LOCATE, call);
    if (result.status === 0) return Repository.at(root, result.stdout);
    return result.reason.startsWith("not a git repository") ? undefined : refuse(result, call);
  }

  private static at(root: string, located: Buffer): Repository {
    const [, shallow, prefix = ""] = /^(\w+)\n(.*)\n$/s.exec(located.toString()) ?? [];
    return new Repository(root, prefix, shallow === "true");
  }

  /** False under `core.filemode=false`, as on Windows. */
  get tracksModes(): boolean {
    this.filemode ??= this.ask("config", "--type=bool", "core.filemode") !== "false";
    return this.filemode;
  }

  /** @internal */
  run(args: readonly string[], input?: GitCall["input"]): Buffer {
    return git(["--literal-pathspecs", ...args], { action: ACTION, cwd: this.root, input });
  }

  /** The one-line answer of a command that exits 1 to say that there is none. */
  ask(...args: string[]): string | undefined {
    const call = { action: ACTION, cwd: this.root };
    const result = tryGit(args, call);
    if (result.status === 1) return undefined;
    return result.status === 0 ? result.stdout.toString().trim() : refuse(result, call);
  }

  /** The commit that each name stands for, if any. */
  commits(...names: string[]): (string | undefined)[] {
    // On standard input a name is never taken for an option, whatever it starts with.
    const input = names.map((name) => `${/[\n\0]/.test(name) ? "?" : name}^{commit}\n`).join("");
    const lines = this.run(["cat-file", "--batch-check"], input).toString().split("\n");
    return names.map((_, index) => /^([0-9a-f]+) commit \d+$/.exec(lines[index] ?? "")?.[1]);
  }

  /** The commit that a user named. `REF...` is the merge base of `REF` and the work in hand. */
  resolve(ref: string): string {
    const name = ref.replace(/\.\.\.(?:HEAD)?$/, "");
    const [commit, remote] = this.commits(name, `refs/remotes/origin/${name}`);
    if (commit === undefined) {
      const fetch = "check the name, or fetch it: a shallow clone, as CI makes, holds no other branch";
      fail(`git knows no commit \`${name}\``, { hint: remote ? `did you mean \`origin/${ref}\`?` : fetch });
    }
    if (name === ref) return commit;
    const hint = this.isShallow ? "this clone is shallow: run `git fetch --unshallow`" : `use \`${name}\` itself`;
    return this.mergeBase(commit) ?? fail(`\`${name}\` and \`HEAD\` have no commit in common`, { hint });
  }

  /** The last commit in the history of both `commit` and the working tree. A merge in progress counts as made. */
  mergeBase(commit: string): string | undefined {
    const heads = this.commits("HEAD", "MERGE_HEAD").filter((head) => head !== undefined);
    return heads.length === 0 ? undefined : this.ask("merge-base", commit, ...heads);
  }

  isAncestor(commit: string, of: string): boolean {
    return commit === of || this.ask("merge-base", "--is-ancestor", commit, of) !== undefined;
  }

  /** Those of `paths` that lie in the repository, as git refuses any other. */
  within(paths: readonly string[]): string[] {
    return paths.filter((path) => !/^\.\.(?:\/|$)/.test(posix.normalize(this.prefix + path)));
  }

  /** The files of a commit at or below `paths`, or all of them. */
  tree(commit: string, paths?: readonly string[]): Tree {
    const wanted = paths ? this.within(paths) : [posix.relative(`/${this.prefix}`, "/") || "."];
    if (wanted.length === 0) return new Map();
    const listing = this.run(["ls-tree", "-r", "-z", commit, "--", ...wanted]);
    return new Map(readEntries(listing, /(\d+) \w+ (\w+)\t([^\0]+)\0/g).map((entry) => [entry.path, entry]));
  }

  /** The paths of the folders that a commit holds directly in these. */
  foldersIn(commit: string, parents: readonly string[]): string[] {
    const wanted = this.within(parents).map((path) => `${path}/`);
    if (wanted.length === 0) return [];
    const listing = this.run(["ls-tree", "-z", commit, "--", ...wanted]);
    return readEntries(listing, /(?<=^|\0)(\d+) tree (\w+)\t([^\0]+)\0/g).map(({ path }) => path);
  }

  /** @internal The content of each file, as it is stored. */
  read(entries: readonly Entry[]): Buffer[] {
    if (entries.length === 0) return [];
    const blobs = this.run(["cat-file", "--batch"], entries.map(({ object }) => `${object}\n`).join(""));
    let at = 0;
    return entries.map(({ path }) => {
      const start = blobs.indexOf("\n", at) + 1;
      const size = / blob (\d+)\n$/.exec(blobs.toString("latin1", at, start))?.[1];
      if (size === undefined) fail(`git lacks the content of \`${path}\``, { hint: "fetch that commit in full" });
      at = start + Number(size) + 1;
      return blobs.subarray(start, at - 1);
    });
  }
}

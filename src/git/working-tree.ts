import { hash } from "node:crypto";
import { lstatSync, readFileSync, readlinkSync, type Stats } from "node:fs";
import { join, posix } from "node:path";
import { errorCode } from "../diagnostics/index.js";
import { type Entry, MODES, readEntries, type Tree } from "./entry.js";
import type { Repository } from "./repository.js";

export interface Index {
  /** Every tracked file. One that is unmerged stands as one of its sides. */
  readonly files: Tree;
  readonly unmerged: ReadonlySet<string>;
}

/** What git tracks at or below `paths`. */
export function readIndex(repository: Repository, paths: readonly string[]): Index {
  const wanted = repository.within(paths);
  const listing = wanted.length === 0 ? Buffer.alloc(0) : repository.run(["ls-files", "-s", "-z", "--", ...wanted]);
  const entries = (stages: string): Entry[] =>
    readEntries(listing, new RegExp(`(?<=^|\0)(\\d+) (\\w+) [${stages}]\t([^\0]+)\0`, "g"));
  return {
    files: new Map(entries("0-3").map((entry) => [entry.path, entry])),
    unmerged: new Set(entries("1-3").map(({ path }) => path)),
  };
}

/** The files of a commit or the index, at or below `paths`, that may differ between that commit and the disk. */
export function touchedSince(repository: Repository, commit: string, paths?: readonly string[]): string[] {
  const wanted = paths && repository.within(paths);
  if (wanted?.length === 0) return [];
  return namesFrom(repository, ["diff-index", "--name-only", "-z", "--no-renames", commit, "--", ...(wanted ?? [])]);
}

/** The files of the whole repository that git neither tracks nor ignores. */
export function untracked(repository: Repository): string[] {
  const top = posix.relative(`/${repository.prefix}`, "/") || ".";
  return namesFrom(repository, ["ls-files", "-z", "--others", "--exclude-standard", "--full-name", "--", top]);
}

function namesFrom(repository: Repository, args: readonly string[]): string[] {
  const { prefix } = repository;
  const fromRoot = (path: string): string =>
    path.startsWith(prefix) ? path.slice(prefix.length) : posix.relative(`/${prefix}`, `/${path}`);
  return repository.run(args).toString().split("\0").slice(0, -1).map(fromRoot);
}

/** Those entries that the disk no longer has: `git add` would store something else at their path. */
export function differOnDisk(repository: Repository, entries: readonly Entry[]): Entry[] {
  const differing: Entry[] = [];
  const doubtful: Entry[] = [];
  for (const entry of entries.filter(({ mode }) => mode !== MODES.submodule)) {
    const path = join(repository.root, entry.path);
    const stats = statsOf(path);
    if (entry.mode === MODES.link && stats?.isSymbolicLink()) {
      if (!isObjectOf(entry, readlinkSync(path, "buffer"))) differing.push(entry);
    } else if (!stats?.isFile() || !hasMode(repository, entry, (stats.mode & 0o100) !== 0)) differing.push(entry);
    else if (!isObjectOf(entry, readFileSync(path))) doubtful.push(entry);
  }
  if (doubtful.length === 0) return differing;
  // Git may convert a file as it stores it: its line ends, or all of it with a filter such as LFS.
  const names = doubtful.map(({ path }) => `${quoted(repository.prefix + path)}\n`).join("");
  const objects = repository.run(["hash-object", "--stdin-paths"], names).toString().split("\n");
  return [...differing, ...doubtful.filter(({ object }, index) => object !== objects[index])];
}

/** Whether git would store these bytes, at the entry's path, as the entry. */
export function storesAs(repository: Repository, entry: Entry, bytes: Uint8Array): boolean {
  if (isObjectOf(entry, bytes)) return true;
  return repository.run(["hash-object", "--stdin", `--path=${entry.path}`], bytes).toString() === `${entry.object}\n`;
}

/** Where git takes no notice of executable bits, a file has any mode. */
export function hasMode(repository: Repository, { mode }: Entry, executable: boolean): boolean {
  return mode === (executable ? MODES.executable : MODES.file) || !repository.tracksModes;
}

function isObjectOf({ object }: Entry, bytes: Uint8Array): boolean {
  const blob = Buffer.concat([Buffer.from(`blob ${bytes.length}\0`), bytes]);
  return hash(object.length === 40 ? "sha1" : "sha256", blob) === object;
}

function statsOf(path: string): Stats | undefined {
  try {
    return lstatSync(path, { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

function quoted(path: string): string {
  return `"${path.replace(/["\\\n\r]/g, (special) => JSON.stringify(special).slice(1, -1))}"`;
}

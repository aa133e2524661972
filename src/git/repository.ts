import type * as ChildProcess from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative, resolve, sep } from "node:path";
import { errorCode, fail } from "../diagnostics/index.js";

/** A file of a commit. Its path starts at the top of the repository. */
interface Entry {
  readonly mode: string;
  readonly object: string;
  readonly path: string;
}

/** A commit, of which parts are written to a temporary folder on demand. */
export interface Checkout {
  readonly ref: string;
  /** Where the project's root is in it. */
  readonly root: string;
  /** Writes the files whose path, relative to the project's root, is `wanted`, and gives those paths. */
  extract(wanted: (path: string) => boolean): string[];
}

const LINK = "120000";
const EXECUTABLE = "100755";
const SUBMODULE = "160000";

/**
 * Runs `work` on a checkout of `ref`, at first empty, from the repository that holds the project's `root`, and then
 * deletes it. The working tree and the index are not touched.
 */
export async function withCheckout<T>(root: string, ref: string, work: (checkout: Checkout) => Promise<T>): Promise<T> {
  const prefix = git(root, ["rev-parse", "--show-prefix"]).toString().replace(/\n$/, "");
  const waiting = new Set(entriesOf(root, commitOf(root, ref)));
  const top = realpathSync(mkdtempSync(join(tmpdir(), "agc-git-")));
  const inside = resolve(top, prefix);
  const fromRoot = ({ path }: Entry): string =>
    path.startsWith(prefix) ? path.slice(prefix.length) : relative(inside, join(top, path)).replaceAll(sep, "/");
  const extract: Checkout["extract"] = (wanted) => {
    const entries = [...waiting].filter((entry) => wanted(fromRoot(entry)));
    for (const entry of entries) waiting.delete(entry);
    writeEntries(root, entries, top);
    return entries.map(fromRoot);
  };
  try {
    mkdirSync(inside, { recursive: true });
    return await work({ ref, root: inside, extract });
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

function commitOf(root: string, ref: string): string {
  // On standard input a name is never taken for an option, whatever it starts with.
  const answer = /[\n\0]/.test(ref) ? "" : git(root, ["cat-file", "--batch-check"], `${ref}^{commit}\n`).toString();
  const hint = "check the name, or fetch it: a shallow clone, as CI makes, holds no other branch";
  return /^([0-9a-f]+) commit \d+\n$/.exec(answer)?.[1] ?? fail(`git knows no commit \`${ref}\``, { hint });
}

function entriesOf(root: string, commit: string): Entry[] {
  const listing = git(root, ["ls-tree", "-r", "-z", "--full-tree", commit]).toString();
  return Array.from(listing.matchAll(/(\d+) \w+ (\w+)\t([^\0]+)\0/g), ([, mode = "", object = "", path = ""]) => ({
    mode,
    object,
    path,
  })).filter(({ mode }) => mode !== SUBMODULE);
}

function writeEntries(root: string, entries: readonly Entry[], top: string): void {
  if (entries.length === 0) return;
  const blobs = git(root, ["cat-file", "--batch"], entries.map(({ object }) => `${object}\n`).join(""));
  let at = 0;
  for (const entry of entries) {
    const start = blobs.indexOf("\n", at) + 1;
    const size = / blob (\d+)\n$/.exec(blobs.toString("latin1", at, start))?.[1];
    if (size === undefined) fail(`git lacks the content of \`${entry.path}\``, { hint: "fetch that commit in full" });
    writeEntry(entry, blobs.subarray(start, start + Number(size)), top);
    at = start + Number(size) + 1;
  }
}

function writeEntry({ path, mode }: Entry, bytes: Buffer, top: string): void {
  const folder = dirname(join(top, path));
  if (path.split("/").includes("..")) fail(`\`${path}\` in that commit leads out of the repository`);
  mkdirSync(folder, { recursive: true });
  if (realpathSync(folder) !== folder) fail(`\`${path}\` in that commit lies behind a symbolic link`);
  const target = join(top, path);
  if (mode === LINK) symlinkSync(bytes, target);
  else writeFileSync(target, bytes, { flag: "wx", mode: mode === EXECUTABLE ? 0o700 : 0o600 });
}

function git(folder: string, args: readonly string[], input?: string): Buffer {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  // In a hook, git may set GIT_DIR alone, which would make the project's folder pass for the repository's top.
  const env = { ...process.env, GIT_DIR: process.env.GIT_WORK_TREE ? process.env.GIT_DIR : undefined };
  const { error, status, stdout, stderr } = spawnSync("git", args, { cwd: folder, env, input, maxBuffer: Infinity });
  if (errorCode(error) === "ENOENT") fail("`--git` needs the `git` program", { hint: "install git" });
  if (status === 0) return stdout;
  const reason = stderr?.toString().replace(/^fatal: |\n[\s\S]*/g, "") || error?.message;
  return fail(`git cannot read this project's history: ${reason}`);
}

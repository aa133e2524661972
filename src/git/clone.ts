import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { fail } from "../diagnostics/index.js";
import { git, withoutCredentials } from "./run.js";

/** `scheme://…`, or `host:path` as scp has it. One letter before the colon is a drive. */
const REMOTE = /^(?:[a-z][\w+.-]*:\/\/|[^/\\:]{2,}:)/i;

/** A path that the user typed, made absolute. No shell expands the `~` of `--flag=~/x`. */
export function localPath(path: string): string {
  return resolve(path.replace(/^~(?=$|[/\\])/, () => homedir()));
}

/** Whether the files of `source` take git to reach. */
export function isGitUrl(source: string): boolean {
  const path = localPath(source);
  if (!existsSync(path)) return REMOTE.test(source);
  return ["HEAD", "objects", "refs"].every((name) => existsSync(join(path, name)));
}

export function clone(url: string, folder: string): void {
  if (url.startsWith("-")) fail("a git URL cannot start with `-`");
  const from = existsSync(localPath(url)) ? localPath(url) : url;
  git(["clone", "--quiet", "--", from, folder], { action: `clone \`${withoutCredentials(url)}\``, elsewhere: true });
}

/** Brings a clone up to date, and says whether that changed it. Local edits are never overwritten. */
export function pull(folder: string, name: string): boolean {
  const run = (...args: string[]): string =>
    git(["-C", folder, "--git-dir=.git", ...args], { action: `update \`${name}\``, elsewhere: true }).toString();
  const before = run("rev-parse", "HEAD");
  run("pull", "--quiet", "--ff-only");
  return run("rev-parse", "HEAD") !== before;
}

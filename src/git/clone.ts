import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";
import { errorCode, fail } from "../diagnostics/index.js";

/** `scheme://…`, or `host:path` as scp has it. One letter before the colon is a drive. */
const REMOTE = /^(?:[a-z][\w+.-]*:\/\/|[^/\\:]{2,}:)/i;
/** In a git hook these point at the user's own repository. */
const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;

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

export function withoutCredentials(text: string): string {
  return text.replace(/(?<=:\/\/)[^/\s]*@/g, "");
}

export function clone(url: string, folder: string): void {
  if (url.startsWith("-")) fail("a git URL cannot start with `-`");
  const from = existsSync(localPath(url)) ? localPath(url) : url;
  git(`clone \`${withoutCredentials(url)}\``, ["clone", "--quiet", "--", from, folder]);
}

/** Brings a clone up to date, and says whether that changed it. Local edits are never overwritten. */
export function pull(folder: string, name: string): boolean {
  const run = (...args: string[]): string => git(`update \`${name}\``, ["-C", folder, "--git-dir=.git", ...args]);
  const before = run("rev-parse", "HEAD");
  run("pull", "--quiet", "--ff-only");
  return run("rev-parse", "HEAD") !== before;
}

function git(action: string, args: readonly string[]): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !REPOSITORY_VARIABLES.test(name)));
  // With `ext::`, a URL would be a command.
  const done = spawnSync("git", ["-c", "protocol.ext.allow=never", ...args], { env, encoding: "utf8" });
  if (errorCode(done.error) === "ENOENT") fail(`cannot ${action} without the \`git\` program`, { hint: "install git" });
  if (done.status === 0) return done.stdout;
  const reason = /^(?:fatal|error): (.*)/m.exec(done.stderr ?? "")?.[1] ?? "git failed";
  return fail(`cannot ${action}: ${withoutCredentials(reason)}`);
}

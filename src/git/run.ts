import type * as ChildProcess from "node:child_process";
import { errorCode, fail } from "../diagnostics/index.js";

export interface GitCall {
  /** What it is run for, to follow "cannot" in an error. */
  readonly action: string;
  readonly cwd?: string;
  readonly input?: string | Uint8Array;
  /** It works on another repository than the user's, at which git's variables point in a hook. */
  readonly elsewhere?: boolean;
}

export interface GitResult {
  /** Null if git is not installed, or was killed. */
  readonly status: number | null;
  readonly stdout: Buffer;
  /** Why it failed, in git's words. */
  readonly reason: string;
  readonly isInstalled: boolean;
}

const REPOSITORY_VARIABLES = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|COMMON_DIR|OBJECT_DIRECTORY)$/;

/** Runs git, and gives its output. Any exit but 0 is an error. */
export function git(args: readonly string[], call: GitCall): Buffer {
  const result = tryGit(args, call);
  return result.status === 0 ? result.stdout : refuse(result, call);
}

/** Runs git, for a caller to whom a failure is an answer. */
export function tryGit(args: readonly string[], { cwd, input, elsewhere }: GitCall): GitResult {
  const { spawnSync } = require("node:child_process") as typeof ChildProcess;
  // In a hook, git may set GIT_DIR alone, which would make the project's folder pass for the repository's top.
  const isDropped = (name: string): boolean =>
    elsewhere ? REPOSITORY_VARIABLES.test(name) : name === "GIT_DIR" && !process.env.GIT_WORK_TREE;
  const env = { ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !isDropped(name))), LC_ALL: "C" };
  // With `ext::`, a URL would be a command.
  const done = spawnSync("git", ["-c", "protocol.ext.allow=never", ...args], { cwd, env, input, maxBuffer: Infinity });
  const said = /^(?:fatal|error): (.*)/m.exec(done.stderr?.toString() ?? "")?.[1];
  return {
    status: done.status,
    stdout: done.stdout ?? Buffer.alloc(0),
    reason: withoutCredentials(said ?? done.error?.message ?? "git failed"),
    isInstalled: errorCode(done.error) !== "ENOENT",
  };
}

/** The error for a run that failed. */
export function refuse({ isInstalled, reason }: GitResult, { action }: GitCall): never {
  if (!isInstalled) fail(`cannot ${action} without the \`git\` program`, { hint: "install git" });
  return fail(`cannot ${action}: ${reason}`);
}

export function withoutCredentials(text: string): string {
  return text.replace(/(?<=:\/\/)[^/\s]*@/g, "");
}

import { cpSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { AGC, REPO } from "./sandbox.js";

export const PRELOAD = join(REPO, "test/support/fault-preload.cjs");

/**
 * Runs agc in a sandbox, with a fault at its `at`th change to the disk. The kinds are:
 *
 * - `EIO`, or any other error code: that one call fails.
 * - `ENOSPC`: that call fails, a write after half of its bytes, and so does each later call that needs room.
 * - `EACCES`, `EROFS`: that call and all later ones fail.
 * - `SIGKILL`, `SIGINT` or another signal: the process gets it just before that call; a kill comes halfway through a write.
 *
 * `code` is null if a signal ended it.
 */
export function withFault(box, args, kind, at, options = {}) {
  const env = { ...options.env, FAULT_KIND: kind, FAULT_AT: `${at}` };
  return box.run(process.execPath, ["--require", PRELOAD, AGC, ...args], { ...options, env });
}

/** The changes to the disk that a command makes when nothing goes wrong, such as `rename "/path"`. */
export function changesOf(box, args, options = {}) {
  const log = join(box.home, "changes.log");
  const { code, err } = withFault(box, args, "", Number.NaN, { ...options, env: { ...options.env, FAULT_LOG: log } });
  if (code !== 0) throw new Error(`agc ${args.join(" ")} exited ${code} with no fault:\n${err}`);
  return readFileSync(log, "utf8").split("\n").slice(0, -1);
}

/**
 * Runs a command once for each change that it makes to the disk, each time from the sandbox's present state and with
 * a fault at that change, and calls `check({ code, out, err, at, call })` after each run. Gives the number of runs.
 */
export function atEveryChange(box, args, kind, check, options = {}) {
  const saved = join(box.home, "saved");
  const copy = (from, to) => {
    rmSync(to, { recursive: true, force: true });
    cpSync(from, to, { recursive: true, verbatimSymlinks: true });
  };
  copy(box.root, saved);
  const calls = changesOf(box, args, options);
  if (calls.length === 0) throw new Error(`agc ${args.join(" ")} changed nothing`);
  for (const [index, call] of calls.entries()) {
    copy(saved, box.root);
    try {
      check({ ...withFault(box, args, kind, index + 1, options), at: index + 1, call });
    } catch (error) {
      error.message = `after ${kind} at change ${index + 1} of ${calls.length}, ${call}: ${error.message}`;
      throw error;
    }
  }
  copy(saved, box.root);
  return calls.length;
}

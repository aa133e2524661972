import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readEntries } from "./entry.js";
import type { Repository } from "./repository.js";
import { tryGit } from "./run.js";

/** What an unmerged file held before the two sides changed it. */
export function commonAncestorOf(repository: Repository, path: string): Uint8Array | undefined {
  const listing = repository.run(["ls-files", "--unmerged", "-z", "--", path]);
  return repository.read(readEntries(listing, /^(\d+) (\w+) 1\t([^\0]+)\0/g))[0];
}

/** Joins the changes of two sides, unless they conflict. */
export function mergeVersions(
  { root }: Repository,
  ...versions: [ours: Uint8Array, ancestor: Uint8Array, theirs: Uint8Array]
): Uint8Array | undefined {
  const folder = mkdtempSync(join(tmpdir(), "agc-git-"));
  try {
    for (const [index, bytes] of versions.entries()) writeFileSync(join(folder, `${index}`), bytes);
    const files = versions.map((_, index) => join(folder, `${index}`));
    const { status, stdout } = tryGit(["merge-file", "--stdout", ...files], { action: "merge a conf", cwd: root });
    return status === 0 ? stdout : undefined;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fail } from "../diagnostics/index.js";
import { isInside } from "../project/index.js";
import { type Entry, MODES } from "./entry.js";
import type { Repository } from "./repository.js";
import { touchedSince, untracked } from "./working-tree.js";

/** A commit, of which parts are written to a temporary folder on demand. */
export interface Checkout {
  readonly commit: string;
  /** Where the project's root is in it. */
  readonly root: string;
  /** Writes the files whose path, relative to the project's root, is `wanted`, and gives those paths. */
  extract(wanted: (path: string) => boolean): string[];
  /** The paths that may differ between the commit and the working tree, new files included. */
  changed(): string[];
}

/** Runs `work` on a checkout that is at first empty, and then deletes it. The working tree and the index stay. */
export async function withFilesOf<T>(
  repository: Repository,
  commit: string,
  work: (checkout: Checkout) => Promise<T>,
): Promise<T> {
  const waiting = new Set([...repository.tree(commit).values()].filter(({ mode }) => mode !== MODES.submodule));
  const top = realpathSync(mkdtempSync(join(tmpdir(), "agc-git-")));
  const root = resolve(top, repository.prefix);
  const extract: Checkout["extract"] = (wanted) => {
    const entries = [...waiting].filter(({ path }) => wanted(path));
    for (const [index, bytes] of repository.read(entries).entries()) {
      const entry = entries[index] as Entry;
      waiting.delete(entry);
      writeEntry(entry, bytes, join(root, entry.path), top);
    }
    return entries.map(({ path }) => path);
  };
  const changed = (): string[] => [...new Set([...touchedSince(repository, commit), ...untracked(repository)])];
  try {
    mkdirSync(root, { recursive: true });
    return await work({ commit, root, extract, changed });
  } finally {
    rmSync(top, { recursive: true, force: true });
  }
}

function writeEntry({ path, mode }: Entry, bytes: Buffer, target: string, top: string): void {
  const folder = dirname(target);
  if (!isInside(folder, top)) fail(`\`${path}\` in that commit leads out of the repository`);
  mkdirSync(folder, { recursive: true });
  if (realpathSync(folder) !== folder) fail(`\`${path}\` in that commit lies behind a symbolic link`);
  if (mode === MODES.link) symlinkSync(bytes, target);
  else writeFileSync(target, bytes, { flag: "wx", mode: mode === MODES.executable ? 0o700 : 0o600 });
}

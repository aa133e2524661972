import { chmodSync, mkdirSync, renameSync, rmSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { BuildFile, Files } from "../compile/index.js";
import { fail, Problems } from "../diagnostics/index.js";
import { createFile, fixedMode, hasFolder, kindAt, readFile, removeIfEmpty, shown, trying } from "./disk.js";
import { foldersOf, staysInside } from "./paths.js";
import { withScratch } from "./scratch.js";

export interface FolderOptions {
  /** Overwrite files that differ. */
  readonly force?: boolean;
  /** The folder and all that is written into it are for the owner only. */
  readonly private?: boolean;
}

const OWNER_ONLY = 0o700;

/** Writes files into any folder, with no manifest. What else is there stays. */
export function writeFolder(files: Files, destination: string, options: FolderOptions = {}): void {
  const folder = resolve(destination);
  const allowed = options.private ? OWNER_ONLY : 0o777;
  trying("write to", folder, () => {
    const { writes, modes } = planFolder(files, folder, allowed, options.force);
    mkdirSync(folder, { recursive: true, mode: allowed });
    if (options.private) chmodSync(folder, OWNER_ONLY);
    withScratch(folder, (scratch) => {
      const staged = Array.from(writes, ([path, file]) => ({ path, file, from: scratch.newPath() }));
      for (const { from, file } of staged) createFile(from, file, allowed);
      for (const path of foldersOf(files.keys())) {
        mkdirSync(join(folder, path), { recursive: true });
        if (options.private) chmodSync(join(folder, path), OWNER_ONLY);
      }
      for (const { from, path } of staged) renameSync(from, path);
      for (const [path, mode] of modes) chmodSync(path, mode);
    });
  });
}

/** The files to write and the modes to fix, by their whole path. */
function planFolder(files: Files, folder: string, allowed: number, force = false) {
  const problems = new Problems();
  for (const path of files.keys()) if (!staysInside(path)) fail(`\`${path}\` leads out of \`${shown(folder)}\``);
  for (const path of foldersOf(files.keys())) problems.attempt(() => hasFolder(join(folder, path)));
  problems.throwErrors();

  const writes = new Map<string, BuildFile>();
  const modes = new Map<string, number>();
  for (const [name, file] of files) {
    const path = join(folder, name);
    const kind = kindAt(path);
    const old = kind === "file" ? readFile(path) : undefined;
    problems.attempt(() => {
      // Not even `--force` puts a file in the place of a folder or a device, such as /dev/null.
      if (kind && !old && statSync(path, { throwIfNoEntry: false })?.isFile() === false) {
        fail(`\`${shown(path)}\` exists, and is not a file`, { hint: "write to another place" });
      }
      if (old && Buffer.compare(old.bytes, file.bytes) === 0) {
        const mode = fixedMode(old, file) & allowed;
        if (mode !== old.mode) modes.set(path, mode);
      } else if (kind === undefined || force) writes.set(path, file);
      else fail(`\`${shown(path)}\` exists, with other content`, { hint: "overwrite it with `--force`" });
    });
  }
  problems.throwErrors();
  return { writes, modes };
}

/** Removes files, and the folders that this leaves empty. */
export function removeFiles(folder: string, paths: readonly string[]): void {
  trying("write to", folder, () => {
    for (const path of paths) rmSync(join(folder, path));
    for (const path of [...foldersOf(paths)].reverse()) removeIfEmpty(join(folder, path));
  });
}

import { closeSync, fstatSync, lstatSync, openSync, readdirSync, readSync, rmdirSync, writeFileSync } from "node:fs";
import { isAbsolute, relative } from "node:path";
import type { BuildFile } from "../compile/index.js";
import { AgcError, errorCode, fail, messageOf } from "../diagnostics/index.js";

/** `other` is a symbolic link, a pipe or the like, which agc neither follows nor opens. */
export type Kind = "file" | "folder" | "other";

export interface DiskFile extends BuildFile {
  readonly mode: number;
}

export function kindAt(path: string): Kind | undefined {
  try {
    const stats = lstatSync(path, { throwIfNoEntry: false });
    return stats && kindOf(stats);
  } catch (error) {
    if (errorCode(error) === "ENOTDIR") return undefined;
    throw error;
  }
}

function kindOf(entry: { isFile(): boolean; isDirectory(): boolean }): Kind {
  if (entry.isFile()) return "file";
  return entry.isDirectory() ? "folder" : "other";
}

/** Whether a real folder is at `path`. Anything else there is an error, since a link could lead anywhere. */
export function hasFolder(path: string): boolean {
  const kind = kindAt(path);
  if (kind === undefined || kind === "folder") return kind === "folder";
  const what = kind === "file" ? "a file" : "a symbolic link or the like";
  return fail(`\`${shown(path)}\` must be a folder, but is ${what}`, { hint: "move it out of the way" });
}

/** Everything below a folder, by its path there. */
export function scan(folder: string): Map<string, Kind> {
  const found = new Map<string, Kind>();
  const enter = (prefix: string): void => {
    for (const entry of readdirSync(`${folder}/${prefix}`, { withFileTypes: true })) {
      const path = prefix + entry.name;
      found.set(path, kindOf(entry));
      try {
        if (entry.isDirectory()) enter(`${path}/`);
      } catch (error) {
        // A tool's cache may be another user's, or gone by now. It matters only if the build needs its place.
        if (errorCode(error) !== "EACCES" && errorCode(error) !== "ENOENT") throw error;
        found.set(path, "other");
      }
    }
  };
  enter("");
  return found;
}

/** A file's bytes and mode, for the price of opening it once. */
export function readFile(path: string): DiskFile {
  const descriptor = openSync(path, "r");
  try {
    const { size, mode } = fstatSync(descriptor);
    const bytes = Buffer.allocUnsafe(size);
    let filled = 0;
    for (let got = 1; got > 0 && filled < size; filled += got) {
      got = readSync(descriptor, bytes, filled, size - filled, null);
    }
    return { bytes: bytes.subarray(0, filled), mode: mode & 0o777, executable: (mode & 0o100) !== 0 };
  } finally {
    closeSync(descriptor);
  }
}

/** Makes a new file. `allowed` are the most permissions that it may get. */
export function createFile(path: string, { bytes, executable }: BuildFile, allowed = 0o777): void {
  writeFileSync(path, bytes, { flag: "wx", mode: (executable ? 0o777 : 0o666) & allowed });
}

/** The mode that `found` should have: its own, but for the executable bit. Windows has no such bit. */
export function fixedMode(found: DiskFile, { executable }: BuildFile): number {
  if (found.executable === executable || process.platform === "win32") return found.mode;
  return executable ? found.mode | 0o100 | ((found.mode & 0o044) >> 2) : found.mode & 0o666;
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch (error) {
    if (!["ENOTEMPTY", "EEXIST", "ENOENT"].includes(errorCode(error) ?? "")) throw error;
  }
}

/** A path as messages give it: from the working folder, if it is below that. */
export function shown(path: string): string {
  const near = relative(process.cwd(), path);
  return near.startsWith("..") || isAbsolute(near) ? path : near || ".";
}

const MAKE_ROOM = "free some space, then run the command again";
const GET_ACCESS = "check the owner and the permissions of the folder";
const SYSTEM_FAULTS: Record<string, readonly [reason: string, hint: string]> = {
  ENOSPC: ["no space is left on the disk", MAKE_ROOM],
  EDQUOT: ["the disk quota is used up", MAKE_ROOM],
  EACCES: ["permission denied", GET_ACCESS],
  EPERM: ["permission denied", GET_ACCESS],
  EROFS: ["the file system is read-only", "work in a folder that can be written"],
};

/** Runs `work`, and words a system error of it as "cannot `action` `path`". */
export function trying<T>(action: string, path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error);
    if (code === undefined) throw error;
    const [reason, hint] = SYSTEM_FAULTS[code] ?? [messageOf(error)];
    const message = `cannot ${action} \`${shown(path)}\`: ${reason}`;
    throw new AgcError([{ severity: "error", message, hint }], { cause: error });
  }
}

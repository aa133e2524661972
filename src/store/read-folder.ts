import { statSync } from "node:fs";
import type { BuildFile, Files } from "../compile/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { kindAt, readFile, trying } from "./disk.js";
import { takeInventory } from "./inventory.js";
import { EMPTY_MARK, type Manifest } from "./manifest.js";
import type { Listing } from "./parse-manifest.js";

/** `complete` says that the last write came to its end, not that nobody has edited a file since. */
export type FolderState = "missing" | "no-manifest" | "damaged" | "interrupted" | "complete";

export interface Folder {
  readonly state: FolderState;
  /** Without agc's own bookkeeping, in order of path. Each is read when it is first used. */
  readonly files: Files;
  /** Symbolic links, pipes and the like, which are never followed or opened. */
  readonly others: readonly string[];
  /** When `complete`; when `interrupted`, it lists the paths of both the old build and the new. */
  readonly manifest?: Manifest;
  readonly manifestText?: string;
  /** When `damaged`: what is wrong with the manifest. */
  readonly damage?: Diagnostic;
}

export function readFolder(folder: string): Folder {
  return trying("read", folder, () => {
    const files = new Map<string, BuildFile>();
    const others: string[] = [];
    if (!isFolder(folder)) return { state: "missing", files, others };
    const { entries, listing, manifestText } = takeInventory(folder);
    for (const path of [...entries.keys()].sort()) {
      if (entries.get(path) === "other") others.push(path);
      if (entries.get(path) === "file" && path !== EMPTY_MARK) files.set(path, lazyFile(`${folder}/${path}`));
    }
    const damage = listing?.damage;
    return {
      state: stateOf(listing),
      files,
      others,
      manifest: damage ? undefined : listing?.manifest,
      manifestText,
      damage,
    };
  });
}

/** Whether `path` is a folder, or a link to one. */
export function isFolder(path: string): boolean {
  return kindAt(path) !== undefined && statSync(path, { throwIfNoEntry: false })?.isDirectory() === true;
}

function stateOf(listing: Listing | undefined): FolderState {
  if (!listing) return "no-manifest";
  if (listing.damage) return "damaged";
  return listing.interrupted ? "interrupted" : "complete";
}

/** Other tools leave large files in a build, whose names are all that most callers want. */
function lazyFile(path: string): BuildFile {
  let file: BuildFile | undefined;
  const read = (): BuildFile => {
    file ??= trying("read", path, () => readFile(path));
    return file;
  };
  return {
    get bytes() {
      return read().bytes;
    },
    get executable() {
      return read().executable;
    },
  };
}

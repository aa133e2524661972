import { readFileSync } from "node:fs";
import type { BuildFile, Files } from "../compile/index.js";
import { type Kind, kindAt } from "./disk.js";
import type { Inventory } from "./inventory.js";
import { MANIFEST, type Manifest } from "./manifest.js";
import { foldersOf } from "./paths.js";

interface Written {
  readonly folder: string;
  readonly files: Files;
  readonly manifest: Manifest;
  readonly manifestText: string;
}

/**
 * The files that have changed since a build was written, and an inventory of only their places. There is none if a file
 * has come or gone, if someone else has built there since, or if one of those places is not as it was left.
 */
export function changedSince(last: Written, files: Files): { changed: Files; found: Inventory } | undefined {
  const { folder, manifest, manifestText } = last;
  if (files.size !== last.files.size) return undefined;
  const changed = new Map<string, BuildFile>();
  for (const [path, file] of files) {
    const old = last.files.get(path);
    if (!old) return undefined;
    if (old !== file) changed.set(path, file);
  }

  const entries = new Map<string, Kind>();
  for (const path of foldersOf(changed.keys())) entries.set(path, "folder");
  for (const path of [MANIFEST, ...changed.keys()]) entries.set(path, "file");
  for (const [path, kind] of entries) if (kindAt(`${folder}/${path}`) !== kind) return undefined;
  if (readFileSync(`${folder}/${MANIFEST}`, "utf8") !== manifestText) return undefined;
  entries.delete(MANIFEST);
  const listing = { manifest, checksums: [...manifest.files], interrupted: false };
  return { changed, found: { entries, manifestText, listing } };
}

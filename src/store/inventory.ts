import { readFileSync, readlinkSync } from "node:fs";
import { errorCode } from "../diagnostics/index.js";
import { type Kind, scan, shown } from "./disk.js";
import { digestOf, EMPTY_MARK, MANIFEST, type Manifest } from "./manifest.js";
import { type Listing, readListing } from "./parse-manifest.js";

/** What a build's folder holds, before any of its files is read. */
export interface Inventory {
  /** All but the manifest. */
  readonly entries: ReadonlyMap<string, Kind>;
  readonly manifestText?: string;
  readonly listing?: Listing;
}

/** A manifest that has the very text of the `expected` one need not be parsed. */
export function takeInventory(folder: string, expected?: { manifest: Manifest; text: string }): Inventory {
  const entries = scan(folder);
  const kind = entries.get(MANIFEST);
  if (kind === undefined) return { entries };
  entries.delete(MANIFEST);
  const path = `${folder}/${MANIFEST}`;
  const manifestText = kind === "file" ? readFileSync(path, "utf8") : "";
  if (manifestText !== expected?.text || expected.manifest.files.has(EMPTY_MARK))
    return { entries, manifestText, listing: readListing(manifestText, shown(path)) };
  return { entries, manifestText: expected.text, listing: listingOf(expected.manifest) };
}

function listingOf(manifest: Manifest): Listing {
  return {
    manifest,
    get checksums() {
      return [...manifest.files];
    },
    interrupted: false,
  };
}

/** A digest by which to know a file, or a link that `--force` is about to replace, when it is next seen. */
export function digestAt(path: string, kind: Kind): string {
  if (kind === "file") return digestOf(readFileSync(path));
  try {
    return digestOf(`\0link ${readlinkSync(path)}`);
  } catch (error) {
    if (errorCode(error) === "EINVAL") return digestOf("\0special");
    throw error;
  }
}

/** A file of a commit or of the index. */
export interface Entry {
  /** From the project's root. */
  readonly path: string;
  readonly mode: string;
  readonly object: string;
}

/** Entries by their path. */
export type Tree = ReadonlyMap<string, Entry>;

export const MODES = { file: "100644", executable: "100755", link: "120000", submodule: "160000" } as const;

/** @internal `pattern` captures the mode, the object and the path of each entry. */
export function readEntries(listing: Buffer, pattern: RegExp): Entry[] {
  return Array.from(listing.toString().matchAll(pattern), ([, mode = "", object = "", path = ""]) => {
    return { path, mode, object };
  });
}

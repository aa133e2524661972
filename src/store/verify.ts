import type { Diagnostic } from "../diagnostics/index.js";
import { hasOtherLineEnds } from "./line-ends.js";
import { digestOf } from "./manifest.js";
import { type Folder, type FolderState, readFolder } from "./read-folder.js";

export interface Verification {
  /** The build is complete, and each of its files is as agc wrote it. */
  readonly ok: boolean;
  readonly state: FolderState;
  /** The id in the manifest. */
  readonly id?: string;
  readonly damage?: Diagnostic;
  readonly intact: number;
  readonly edited: readonly string[];
  /** Those of the `edited` of which only the line ends have changed. */
  readonly converted: readonly string[];
  readonly missing: readonly string[];
  /** Files that agc did not make, which are no fault. */
  readonly foreign: readonly string[];
}

/** Checks a build against its own manifest. */
export function verify(folder: string): Verification {
  return verifyFolder(readFolder(folder));
}

export function verifyFolder({ state, files, others, manifest, damage }: Folder): Verification {
  if (state !== "complete" || !manifest) {
    return {
      ok: false,
      state,
      id: manifest?.id,
      damage,
      intact: 0,
      edited: [],
      converted: [],
      missing: [],
      foreign: [],
    };
  }
  const edited: string[] = [];
  const converted: string[] = [];
  const missing: string[] = [];
  for (const [path, digest] of manifest.files) {
    const file = files.get(path);
    if (!file && !others.includes(path)) missing.push(path);
    else if (!file || digestOf(file.bytes) !== digest) {
      edited.push(path);
      if (file && hasOtherLineEnds(file.bytes, digest)) converted.push(path);
    }
  }
  const foreign = [...files.keys(), ...others].filter((path) => !manifest.files.has(path));
  const intact = manifest.files.size - edited.length - missing.length;
  return { ok: intact === manifest.files.size, state, id: manifest.id, intact, edited, converted, missing, foreign };
}

import { Problems } from "../diagnostics/index.js";
import { Repository } from "../git/repository.js";
import { differOnDisk, readIndex } from "../git/working-tree.js";
import { MANIFEST } from "./manifest.js";
import type { Plan } from "./plan.js";

/**
 * Those of `paths` that a plan may replace although agc did not write them, as they are git's work and nobody's edit.
 * In a folder where a merge conflicted, that is also each output in which git joined both sides by itself.
 */
export function madeByGit({ folder, found: { listing }, restores }: Plan, paths: readonly string[]): Set<string> {
  // Where git cannot tell, the write is refused as it would be outside git.
  const found = new Problems().attempt(() => {
    const repository = Repository.find(folder);
    if (!repository) return [];
    const { files, unmerged } = readIndex(repository, ["."]);
    const listed = new Set([MANIFEST, ...(listing?.checksums.map(([path]) => path) ?? [])]);
    const isConflicted = listing?.conflicted || [...unmerged].some((path) => listed.has(path));
    const staged = paths
      .filter((path) => !unmerged.has(path) && (restores || (isConflicted && listed.has(path))))
      .flatMap((path) => files.get(path) ?? []);
    const edited = new Set(differOnDisk(repository, staged));
    return [...unmerged, ...staged.filter((entry) => !edited.has(entry)).map(({ path }) => path)];
  });
  return new Set(found);
}

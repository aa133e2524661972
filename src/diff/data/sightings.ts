import type { Comparison } from "../comparison.js";
import { groupsOf } from "../group.js";
import { describeChange, type ValueChange } from "./changes.js";
import { changedValues } from "./files.js";

/** A changed value in one file of one build. */
interface Sighting {
  readonly change: ValueChange;
  readonly file: string;
  readonly comparison: Comparison;
}

export type Sightings = readonly [Sighting, ...Sighting[]];

/** Each is one change in a set of files, each of which has it in the same builds. */
export function sameValueChanges(all: readonly Comparison[]): Sightings[] {
  const sightings = all.flatMap((comparison, build) =>
    comparison.changes.flatMap((file) =>
      (file.values ?? changedValues(file) ?? []).map((change) => ({ change, file: file.path, comparison, build })),
    ),
  );
  return groupsOf(sightings, ({ change }) => describeChange(change).join("\n")).flatMap((same) => {
    const byFile = groupsOf(same, ({ file }) => file);
    const byBuilds = groupsOf(byFile, (inFile) => inFile.map(({ build }) => build).join());
    return byBuilds.map(([first, ...others]): Sightings => [...first, ...others.flat()]);
  });
}

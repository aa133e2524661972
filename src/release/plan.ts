import type { Diagnostic } from "../diagnostics/index.js";
import { applyEdits, type SourceEdit } from "../edit/plan.js";
import type { Conf, Project } from "../project/index.js";
import type { Target } from "../store/target.js";
import { type FolderReport, writeBuilds } from "../store/write-builds.js";
import type { WriteOptions } from "./write.js";

/** What becomes of one environment. */
export interface Move {
  /** As it will be: `inUse` is the build that it is then on. */
  readonly conf: Conf;
  /** The id of the build that it is on now. */
  readonly from: string;
  /** `released`: its sources give a released build. `unreleased`: they give one that is new. */
  readonly state: "released" | "unreleased" | "pinned" | "unpinned";
}

/** What a release, a pin or a rollback is to do. Working it out changes nothing. */
export interface ReleasePlan {
  readonly moves: readonly Move[];
  /** The changes to the confs. */
  readonly edits: readonly SourceEdit[];
  /** The folders to write before the confs, and after them. In this order, a run that was killed can be run again. */
  readonly first: readonly Target[];
  readonly last: readonly Target[];
  /** The released builds that are put back, each with the name of a commit that holds it. */
  readonly restored: readonly { readonly id: string; readonly ref: string }[];
  /** The ids of the unreleased builds that are taken back. */
  readonly withdrawn: readonly string[];
  readonly warnings: readonly Diagnostic[];
}

/** Carries out a plan, and reports on each folder. Nothing changes unless all folders can be written. */
export function applyPlan(
  project: Project,
  { first, edits, last }: ReleasePlan,
  { force, dryRun }: Pick<WriteOptions, "force" | "dryRun"> = {},
): Promise<FolderReport[]> {
  const { buildsDir, rules } = project;
  const work = [...first, () => applyEdits(project, edits), ...last];
  return writeBuilds(work, { force, dryRun, buildsDir, adopt: rules.adoptFolders });
}

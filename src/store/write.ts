import type { Build } from "../compile/index.js";
import type { Project } from "../project/index.js";
import { type WriteOptions, type WriteReport, writeBuilds } from "./write-builds.js";

/** Writes builds into a project's builds folder. */
export function write(
  project: Project,
  builds: readonly Build[],
  options: Pick<WriteOptions, "force" | "dryRun" | "memory"> = {},
): Promise<WriteReport[]> {
  return writeBuilds(builds, { ...options, buildsDir: project.buildsDir, adopt: project.rules.adoptFolders });
}

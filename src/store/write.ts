import type { Build } from "../compile/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Project } from "../project/index.js";
import { type FolderReport, writeBuilds } from "./write-builds.js";

export type WriteReport = FolderReport & { readonly warnings: readonly Diagnostic[] };

/** Writes builds into a project's builds folder. */
export async function write(
  project: Project,
  builds: readonly Build[],
  options: { force?: boolean; dryRun?: boolean } = {},
): Promise<WriteReport[]> {
  const reports = await writeBuilds(builds, {
    ...options,
    buildsDir: project.buildsDir,
    adopt: project.rules.adoptFolders,
  });
  return reports.map((report) => ({ ...report, warnings: [] }));
}

import { join } from "node:path";
import type { Build } from "../compile/index.js";
import { fail } from "../diagnostics/index.js";
import { findModules, isInside, type Project, realPath } from "../project/index.js";
import { formatManifest, MANIFEST, manifestOf } from "./manifest.js";
import { replaceFile } from "./replace-file.js";
import { type WriteOptions, type WriteReport, writeBuilds } from "./write-builds.js";
import { writeFolder } from "./write-folder.js";

/** Writes builds into a project's builds folder. */
export function write(
  project: Project,
  builds: readonly Build[],
  options: Pick<WriteOptions, "force" | "dryRun" | "memory"> = {},
): Promise<WriteReport[]> {
  return writeBuilds(builds, { ...options, buildsDir: project.buildsDir, adopt: project.rules.adoptFolders });
}

/** Writes a build, or a part of one, into a folder outside the builds folder. `folder` is absolute. */
export function writeApart(
  project: Project,
  build: Build,
  folder: string,
  options: Pick<WriteOptions, "force" | "dryRun"> = {},
): void {
  if (isInside(folder, project.buildsDir)) fail("`--out` must lie outside the builds folder");
  const [top = ""] = project.sources.pathOf(realPath(folder) ?? folder).split("/");
  if (top === "." || findModules(project).modules.includes(folder === join(project.root, top) ? top : "")) {
    fail("`--out` must not be the project's root, or a module");
  }
  if (options.dryRun) return;
  writeFolder(build.files, folder, options);
  // Its module.yaml files would make it a module of the next build. A manifest marks it as output.
  if (!/^[_.]/.test(top)) replaceFile(join(folder, MANIFEST), Buffer.from(formatManifest(manifestOf(build))));
}

import { join } from "node:path";
import type { Build } from "../compile/index.js";
import { compareText } from "../data/index.js";
import { fail, Problems } from "../diagnostics/index.js";
import { findModules, isInside, type Project, realPath } from "../project/index.js";
import { kindAt, shown } from "./disk.js";
import { digestOf, formatManifest, MANIFEST, manifestOf } from "./manifest.js";
import { type Folder, readFolder } from "./read-folder.js";
import { replaceFile } from "./replace-file.js";
import { removeFiles, writeFolder } from "./write-folder.js";

export interface ApartOptions {
  readonly force?: boolean | undefined;
  readonly dryRun?: boolean | undefined;
  /** The files are only a part of the build, so the folder's other outputs stay. */
  readonly partial?: boolean | undefined;
}

/**
 * Writes a build, or a part of one, into a folder outside the builds folder. `folder` is absolute. If it has a
 * manifest, the outputs that are no longer made are removed.
 */
export function writeApart(project: Project, build: Build, folder: string, options: ApartOptions = {}): void {
  if (isInside(folder, project.buildsDir)) fail("`--out` must lie outside the builds folder");
  if (project.currentDir && isInside(folder, project.currentDir)) fail("`--out` must lie outside `currentDir`");
  const [top = ""] = project.sources.pathOf(realPath(folder) ?? folder).split("/");
  if (top === "." || findModules(project).modules.includes(folder === join(project.root, top) ? top : "")) {
    fail("`--out` must not be the project's root, or a module");
  }
  const found = kindAt(join(folder, MANIFEST)) === "file" ? readFolder(folder) : undefined;
  const others = [...(found?.manifest?.files ?? [])].filter(
    ([path]) => found?.files.has(path) && !build.files.has(path),
  );
  const stale = options.partial ? [] : others.map(([path]) => path);
  if (found && !options.force) refuseEdited(found, folder, stale);
  if (options.dryRun) return;

  // Only `--force` may clear the way for an output: without it, a refusal must find the folder as it was.
  if (options.force) removeFiles(folder, stale);
  writeFolder(build.files, folder, options);
  if (!options.force) removeFiles(folder, stale);
  // Its module.yaml files would make it a module of the next build. A manifest marks it as output.
  if (!found && /^[_.]/.test(top)) return;
  const manifest = manifestOf(build);
  const files = [...manifest.files, ...(options.partial ? others : [])].sort(([a], [b]) => compareText(a, b));
  replaceFile(join(folder, MANIFEST), formatManifest({ ...manifest, files: new Map(files) }));
}

function refuseEdited({ files, manifest }: Folder, folder: string, stale: readonly string[]): void {
  const problems = new Problems();
  for (const path of stale) {
    if (digestOf(files.get(path)?.bytes ?? "") === manifest?.files.get(path)) continue;
    const message = `\`${shown(join(folder, path))}\` was edited by hand, and the build would remove it`;
    problems.add({ severity: "error", message, hint: "move it elsewhere, or discard it with `--force`" });
  }
  problems.throwErrors();
}

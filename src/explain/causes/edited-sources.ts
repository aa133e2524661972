import { lstatSync } from "node:fs";
import { compareText } from "../../data/index.js";
import { Problems } from "../../diagnostics/index.js";
import { MODES } from "../../git/entry.js";
import { Repository } from "../../git/repository.js";
import { differOnDisk, touchedSince, untracked } from "../../git/working-tree.js";
import type { Project } from "../../project/index.js";
import { realPath, type SourceFile } from "../../project/sources.js";
import { EditedFile } from "./edited-file.js";

/** The files that a compile may read and that differ between a commit and the disk. Links are not among them. */
export function editedSources(project: Project, ref: string): EditedFile[] {
  const { sources, buildsDir, retiredDir, currentDir = buildsDir } = project;
  const repository = Repository.open(project.root);
  const commit = repository.resolve(ref);
  const isOutput = (path: string): boolean =>
    [buildsDir, retiredDir, currentDir].some((folder) => `${sources.absolute(path)}/`.startsWith(`${folder}/`));
  const paths = [...new Set([...touchedSince(repository, commit), ...untracked(repository)])]
    .filter((path) => !isOutput(path) && sources.mayRead(path))
    .sort(compareText);
  if (paths.length === 0) return [];
  const tree = repository.tree(commit);
  const changed = differOnDisk(
    repository,
    paths.flatMap((path) => tree.get(path) ?? []),
  ).filter(({ mode }) => mode !== MODES.link);
  const blobs = repository.read(changed);
  const old = new Map(
    changed.map(({ path, mode }, index) => [
      path,
      { bytes: blobs[index] as Buffer, executable: mode === MODES.executable },
    ]),
  );
  return paths.flatMap((path) => {
    const before = old.get(path);
    if (!before && tree.has(path)) return [];
    const after = onDisk(project, path);
    if (!before || !after) return before || after ? new EditedFile(path, before, after) : [];
    return new EditedFile(path, repository.tracksModes ? before : { ...before, executable: after.executable }, after);
  });
}

function onDisk({ sources }: Project, path: string): SourceFile | undefined {
  const absolute = sources.absolute(path);
  const isFile = realPath(absolute) === absolute && lstatSync(absolute).isFile();
  return isFile ? new Problems().attempt(() => sources.file(path)) : undefined;
}

import { lstatSync } from "node:fs";
import { compareText } from "../../data/index.js";
import { Problems } from "../../diagnostics/index.js";
import { MODES } from "../../git/entry.js";
import { Repository } from "../../git/repository.js";
import { differOnDisk, touchedSince, untracked } from "../../git/working-tree.js";
import type { Project } from "../../project/index.js";
import { realPath, type SourceFile } from "../../project/sources.js";
import { EditedFile } from "./edited-file.js";
import { wholeEdits } from "./whole-edits.js";

/** The files that a compile may read and that differ between a commit and the disk. Links are not among them. */
export function editedSources(project: Project, ref: string): EditedFile[] {
  const { sources, buildsDir, retiredDir, currentDir = buildsDir } = project;
  const repository = Repository.open(project.root);
  const commit = repository.resolve(ref);
  const isOutput = (path: string): boolean =>
    [buildsDir, retiredDir, currentDir].some((folder) => `${sources.absolute(path)}/`.startsWith(`${folder}/`));
  const tracked = new Set(touchedSince(repository, commit));
  const paths = [...new Set([...tracked, ...untracked(repository)])]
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
  const now = new Map(
    paths
      .filter((path) => old.has(path) || !tree.has(path))
      .flatMap((path) => [onDisk(project, path) ?? []].flat().map((file) => [path, file] as const)),
  );
  const wholes = wholeEdits(project, { old, now, tree, tracked });
  return paths.flatMap((path) => {
    const whole = wholes.get(path);
    if (!whole) return [];
    const [before, after] = [old.get(whole.renamedFrom ?? path), now.get(path)];
    const isModeless = before && after && !repository.tracksModes;
    return new EditedFile(path, isModeless ? { ...before, executable: after.executable } : before, after, whole);
  });
}

function onDisk({ sources }: Project, path: string): SourceFile | undefined {
  const absolute = sources.absolute(path);
  const isFile = realPath(absolute) === absolute && lstatSync(absolute).isFile();
  return isFile ? new Problems().attempt(() => sources.file(path)) : undefined;
}

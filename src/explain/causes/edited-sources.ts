import { lstatSync, readlinkSync } from "node:fs";
import { compareText } from "../../data/index.js";
import { Problems } from "../../diagnostics/index.js";
import type { SourceEdit } from "../../diff/causes.js";
import { type Entry, MODES } from "../../git/entry.js";
import { Repository } from "../../git/repository.js";
import { differOnDisk, touchedSince, untracked } from "../../git/working-tree.js";
import type { Project } from "../../project/index.js";
import { realPath, type SourceFile } from "../../project/sources.js";
import { EditedFile } from "./edited-file.js";
import { wholeEdits } from "./whole-edits.js";

export interface EditedSources {
  readonly files: readonly EditedFile[];
  /** The links that point elsewhere. */
  readonly links: readonly SourceEdit[];
}

export const NO_EDITS: EditedSources = { files: [], links: [] };

/** What a compile may read and differs between a commit and the disk. */
export function editedSources(project: Project, ref: string): EditedSources {
  const { sources, buildsDir, retiredDir, currentDir = buildsDir } = project;
  const repository = Repository.open(project.root);
  const commit = repository.resolve(ref);
  const isOutput = (path: string): boolean =>
    [buildsDir, retiredDir, currentDir].some((folder) => `${sources.absolute(path)}/`.startsWith(`${folder}/`));
  const tracked = new Set(touchedSince(repository, commit));
  const paths = [...new Set([...tracked, ...untracked(repository)])]
    .filter((path) => !isOutput(path) && sources.mayRead(path))
    .sort(compareText);
  if (paths.length === 0) return NO_EDITS;
  const tree = repository.tree(commit);
  const differing = differOnDisk(
    repository,
    paths.flatMap((path) => tree.get(path) ?? []),
  );
  const changed = differing.filter(({ mode }) => mode !== MODES.link);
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
      .flatMap((path) => [onDisk(project, path, !tree.has(path)) ?? []].flat().map((file) => [path, file] as const)),
  );
  const wholes = wholeEdits(project, { old, now, tree, tracked });
  const files = paths.flatMap((path) => {
    const whole = wholes.get(path);
    if (!whole) return [];
    const [before, after] = [old.get(whole.renamedFrom ?? path), now.get(path)];
    const isModeless = before && after && !repository.tracksModes;
    return new EditedFile(path, isModeless ? { ...before, executable: after.executable } : before, after, whole);
  });
  return { files, links: editedLinks(project, repository, differing) };
}

function editedLinks({ sources }: Project, repository: Repository, differing: readonly Entry[]): SourceEdit[] {
  const links = differing.filter(({ mode, path }) => {
    const absolute = sources.absolute(path);
    return mode === MODES.link && realPath(absolute) !== undefined && lstatSync(absolute).isSymbolicLink();
  });
  const targets = links.length > 0 ? repository.read(links) : [];
  // As in git, a link's target is its one line.
  return links.map(({ path }, index) => ({
    file: path,
    kind: "changed",
    line: 1,
    starts: { before: 1, after: 1 },
    before: [String(targets[index])],
    after: [readlinkSync(sources.absolute(path))],
  }));
}

/** A link that `isNew` counts as the file that it points to. */
function onDisk({ sources }: Project, path: string, isNew: boolean): SourceFile | undefined {
  const absolute = sources.absolute(path);
  const real = realPath(absolute);
  const isFile = real !== undefined && (isNew || real === absolute) && lstatSync(real).isFile();
  return isFile ? new Problems().attempt(() => sources.file(path)) : undefined;
}

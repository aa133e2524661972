import { existsSync } from "node:fs";
import type { SourceEdit } from "../../diff/causes.js";
import { groupBy } from "../../diff/group.js";
import type { Tree } from "../../git/entry.js";
import type { Project, SourceFile } from "../../project/index.js";
import { isCode } from "./code-edits.js";
import { renames } from "./renames.js";

/** A folder that came or went with more files than this is one edit. */
const MOST_FILES_LISTED = 10;

interface Versions {
  /** The sources that differ, as they were at the commit and as they are. */
  readonly old: ReadonlyMap<string, SourceFile>;
  readonly now: ReadonlyMap<string, SourceFile>;
  /** All files of the commit. */
  readonly tree: Tree;
  readonly tracked: ReadonlySet<string>;
}

/** What happened to each file as a whole. A renamed one is there under its new path only. */
export function wholeEdits(project: Project, { old, now, tree, tracked }: Versions): Map<string, SourceEdit> {
  const edits = new Map<string, SourceEdit>();
  for (const path of old.keys()) edits.set(path, editOf(path, "removed"));
  for (const path of now.keys()) edits.set(path, editOf(path, old.has(path) ? "changed" : "added"));
  const ofKind = (kind: SourceEdit["kind"], files: Versions["old"]) =>
    new Map([...files].filter(([path]) => edits.get(path)?.kind === kind && !isCode(project, path)));

  // No line of a file that git does not know is ever shown: it may hold what was never meant to be committed.
  for (const [path, from] of renames(ofKind("removed", old), ofKind("added", now), (one) => tracked.has(one))) {
    edits.set(path, { ...editOf(path, "moved"), renamedFrom: from });
    edits.delete(from);
  }

  const joinFolders = (kind: SourceEdit["kind"], files: Versions["old"], isOnOneSide: (folder: string) => boolean) => {
    for (const [folder, paths] of groupBy(ofKind(kind, files).keys(), (path) => foldersOf(path).find(isOnOneSide))) {
      if (folder === undefined || paths.length <= MOST_FILES_LISTED) continue;
      const edit = editOf(folder, kind);
      for (const path of paths) edits.set(path, edit);
    }
  };
  const oldFolders = new Set([...tree.keys()].flatMap(foldersOf));
  joinFolders("added", now, (folder) => !oldFolders.has(folder));
  joinFolders("removed", old, (folder) => !existsSync(project.sources.absolute(folder)));
  return edits;
}

function editOf(file: string, kind: SourceEdit["kind"]): SourceEdit {
  return { file, kind, starts: { before: 0, after: 0 }, before: [], after: [] };
}

/** `a/` and `a/b/` for `a/b/c`. */
function foldersOf(path: string): string[] {
  return Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index + 1));
}

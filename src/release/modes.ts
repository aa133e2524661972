import { type Diagnostic, Problems, shellWord } from "../diagnostics/index.js";
import { MODES } from "../git/entry.js";
import { Repository } from "../git/repository.js";
import { readIndex } from "../git/working-tree.js";
import { shown } from "../store/disk.js";

export interface GitModes {
  /** The absolute paths of those files that git has as not executable. */
  readonly lacking: readonly string[];
  /** Under `core.filemode=false`, git takes no notice of the bit on disk. */
  readonly isIgnored: boolean;
}

/** What git has of the executable bits of some files in a folder. */
export function modesInGit(folder: string, paths: readonly string[]): GitModes {
  const found = new Problems().attempt(() => {
    const repository = paths.length === 0 ? undefined : Repository.find(folder);
    if (!repository) return undefined;
    const { files } = readIndex(repository, ["."]);
    const lacking = paths.filter((path) => files.get(path)?.mode === MODES.file).map((path) => `${folder}/${path}`);
    return { lacking, isIgnored: lacking.length > 0 && !repository.tracksModes };
  });
  return found ?? { lacking: [], isIgnored: false };
}

export function chmodCommand(paths: readonly string[]): string {
  return `git update-index --chmod=+x ${paths.map((path) => shellWord(shown(path))).join(" ")}`;
}

/** For files that are executable on disk, where a commit would not make them so. */
export function lostModeWarnings({ lacking, isIgnored }: GitModes): Diagnostic[] {
  if (!isIgnored) return [];
  const message = `git has \`${shown(lacking[0] as string)}\` as not executable, and \`core.filemode=false\` keeps it so`;
  return [{ severity: "warning", message, hint: `run \`${chmodCommand(lacking)}\`` }];
}

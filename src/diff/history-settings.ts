import { resolve } from "node:path";
import { DATA_EXTENSIONS } from "../data/index.js";
import { type Diagnostic, Problems } from "../diagnostics/index.js";
import { withFilesOf } from "../git/checkout.js";
import type { Repository } from "../git/repository.js";
import { touchedSince } from "../git/working-tree.js";
import { type Project, type Settings, Sources } from "../project/index.js";
import { loadSettings } from "../project/settings.js";

/** The settings files that are no code. Those of another commit that are, are never run. */
const DATA_FILES = [...["", ...DATA_EXTENSIONS].map((ending) => `.agcrc${ending}`), "package.json"];

/** The settings of a commit, if they have changed since and can be read. */
export async function earlierSettings(
  project: Project,
  repository: Repository,
  commit: string,
): Promise<Settings | undefined> {
  if (project.options.config || touchedSince(repository, commit, DATA_FILES).length === 0) return undefined;
  return withFilesOf(repository, commit, async ({ root, extract }) => {
    extract((path) => DATA_FILES.includes(path));
    return (await new Problems().attemptAsync(() => loadSettings(new Sources(root), undefined)))?.settings;
  });
}

/** What deploys from the old fixed path gets nothing from now on, although no build differs. */
export function movedFixedPath(
  { root, currentDir }: Project,
  earlier: Settings | undefined,
  ref: string,
): Diagnostic[] {
  const old = earlier?.currentDir;
  if (old === undefined || resolve(root, old) === currentDir) return [];
  return [{ severity: "warning", message: `\`${old}\` held the fixed paths at \`${ref}\`, and is no longer written` }];
}

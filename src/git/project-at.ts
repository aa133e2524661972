import { existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { openProject, type Project } from "../project/index.js";
import { type Checkout, withFilesOf } from "./checkout.js";
import { Repository } from "./repository.js";

/**
 * Runs `work` on the project as it was at a commit (`REF...` is the merge base), with the settings and filters of that
 * time, in a temporary folder. Its builds are left out: `checkout.extract` adds those that are needed.
 */
export function withProjectAt<T>(
  project: Project,
  ref: string,
  work: (then: Project, checkout: Checkout) => Promise<T>,
): Promise<T> {
  const repository = Repository.open(project.root);
  return withFilesOf(repository, repository.resolve(ref), async (checkout) =>
    work(await openAt(checkout, project), checkout),
  );
}

async function openAt(checkout: Checkout, project: Project): Promise<Project> {
  const { sources, options, settingsFile } = project;
  const isBelow = (folders: readonly string[], path: string): boolean =>
    folders.some((folder) => path.startsWith(`${folder}/`));
  const leftOut = ["..", ...[project.buildsDir, project.retiredDir].map((folder) => sources.pathOf(folder))];
  checkout.extract((path) => !isBelow(leftOut, path));
  // Filters and plugins may import packages, which no commit holds.
  const [installed, packages] = [join(project.root, "node_modules"), join(checkout.root, "node_modules")];
  if (existsSync(installed) && !existsSync(packages)) symlinkSync(installed, packages, "junction");
  const open = (): Promise<Project> =>
    openProject({
      ...options,
      root: checkout.root,
      config: options.config && settingsFile?.path,
      buildsDir: options.buildsDir && sources.pathOf(project.buildsDir),
    });
  const { includePaths, filtersDir } = await open();
  checkout.extract((path) => isBelow([...includePaths, filtersDir], path));
  return open();
}

import { join } from "node:path";
import { Repository } from "../git/repository.js";
import { readIndex } from "../git/working-tree.js";
import type { Project } from "../project/index.js";
import { byFolder } from "../store/committed.js";
import { kindAt, listBuilds, MANIFEST } from "../store/index.js";
import { readableConfs } from "../store/scope.js";
import { abandonedFixedPaths } from "./fixed-path.js";
import { type Fault, judgeStored, passing, type Verdict } from "./verdict.js";

/** Adds what `--exact` finds to these verdicts, and verdicts on all other folders of the names in `scope`. */
export function exactly(project: Project, verdicts: readonly Verdict[], scope: (name: string) => boolean): Verdict[] {
  const { sources, buildsDir, currentDir } = project;
  const confs = readableConfs(project);
  const confOf = (name: string) => confs.find((conf) => conf.name === name);
  const judged = new Set(verdicts.map(({ folder }) => folder));
  const stored = listBuilds(project)
    .filter(({ name, folder }) => scope(name) && !judged.has(folder))
    .map(({ id, name, folder }) => judgeStored(id, folder, confOf(name)));
  const abandoned = abandonedFixedPaths(project, scope)
    .filter((folder) => !judged.has(folder))
    .map(
      (folder): Verdict => ({
        ...passing(sources.pathOf(folder), folder, undefined),
        subject: "fixed-path",
        faults: [{ kind: "no-conf" }],
      }),
    );

  // What is retired is deployed nowhere, so other files may stay in it.
  const repository = Repository.find(project.root);
  const shelves = [buildsDir, currentDir].flatMap((shelf) => (shelf === undefined ? [] : sources.pathOf(shelf)));
  const all = [...verdicts, ...stored, ...abandoned];
  const tracked = byFolder(
    repository ? readIndex(repository, shelves).files : new Map(),
    all.map(({ folder }) => sources.pathOf(folder)),
  );
  return all.flatMap((verdict) => {
    const files = tracked.get(sources.pathOf(verdict.folder));
    // A folder that git has emptied may still hold what it ignores.
    if (!judged.has(verdict.folder) && !files && !kindAt(join(verdict.folder, MANIFEST))) return [];
    const added = verdict.foreign.filter((path) => files?.has(path)).map((path): Fault => ({ kind: "tracked", path }));
    return {
      ...verdict,
      faults: [...verdict.faults, ...added],
      foreign: verdict.foreign.filter((path) => !files?.has(path)),
    };
  });
}

import { fail, Problems } from "../diagnostics/index.js";
import { withConfsAt } from "../git/confs-at.js";
import { Repository } from "../git/repository.js";
import { differOnDisk } from "../git/working-tree.js";
import { MANIFEST, type Project, readConf } from "../project/index.js";

/** The commit that made a stored build as it is now, and the file of the conf that named the build then. */
export async function commitOfBuild(project: Project, id: string): Promise<{ commit: string; file: string }> {
  const repository = Repository.open(project.root);
  const manifest = repository.within([`${project.sources.pathOf(project.buildsDir)}/${id}/${MANIFEST}`]);
  const log = (...flags: string[]): string[] =>
    repository
      .run(["rev-list", ...flags, "HEAD", "--", ...manifest])
      .toString()
      .split("\n")
      .slice(0, -1);
  const isCommitted = manifest.length > 0 && repository.commits("HEAD")[0] !== undefined;
  // The short history leaves out merges that only brought the build along, but may follow the wrong side of one.
  for (const commit of isCommitted ? new Set([...log(), ...log("--full-history")]) : []) {
    const entries = [...repository.tree(commit, manifest).values()];
    if (entries.length === 0 || differOnDisk(repository, entries).length > 0) continue;
    const file = await withConfsAt(project, { repository, commit, ref: commit }, [], (then) =>
      then.confFiles.find((one) => new Problems().attempt(() => readConf(then, one))?.id === id),
    );
    if (file !== undefined) return { commit, file };
  }
  return fail(`no commit holds \`${id}\` as it is now, together with its sources`, {
    hint: repository.isShallow ? "this clone is shallow: run `git fetch --unshallow`" : "commit the build first",
  });
}

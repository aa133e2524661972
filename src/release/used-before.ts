import { Problems } from "../diagnostics/index.js";
import { MODES } from "../git/entry.js";
import { Repository } from "../git/repository.js";
import type { Conf, Project } from "../project/index.js";
import { compareNumbers } from "../store/list.js";
import { confAfter } from "./numbering.js";

const MOST_COMMITS = 50;

/** The last build below `number` that an environment was on, as far as the recent history of its conf tells. */
export function numberUsedBefore(project: Project, { file, name }: Conf, number: string): string | undefined {
  return new Problems().attempt(() => {
    const repository = Repository.find(project.root);
    if (!repository) return undefined;
    const commits = repository.run(["rev-list", "--first-parent", `-${MOST_COMMITS}`, "HEAD", "--", file]).toString();
    for (const commit of commits.split("\n").slice(0, -1)) {
      const [after] = repository.read([{ path: file, mode: MODES.file, object: `${commit}:./${file}` }]) as [Buffer];
      const { conf } = confAfter(project, [{ path: file, before: undefined, after }], file);
      const used = conf.pin ?? conf.number;
      if (conf.name === name && compareNumbers(used, number) < 0) return used;
    }
    return undefined;
  });
}

import { AgcError } from "../diagnostics/index.js";
import { CONF_FILE, openProject, type Project } from "../project/index.js";
import { withFilesOf } from "./checkout.js";
import type { Repository } from "./repository.js";

/**
 * Runs `work` on a project that holds nothing but the confs of a commit. `files` are confs with other names. The old
 * settings stay out: they may be code, and may import what the commit does not hold.
 */
export function withConfsAt<T>(
  project: Project,
  { repository, commit, ref }: { repository: Repository; commit: string; ref: string },
  files: readonly string[],
  work: (then: Project) => T,
): Promise<T> {
  const named = new Set([...project.confFiles, ...files]);
  return withFilesOf(repository, commit, async ({ root, extract }) => {
    const confFiles = extract((path) => named.has(path) || (CONF_FILE.test(path) && !path.includes("/")));
    const then = await openProject({ root, dialect: project.rules.dialect });
    for (const file of confFiles) then.sources.allow(file);
    try {
      return work({ ...then, confFiles });
    } catch (error) {
      throw error instanceof AgcError
        ? error.map((one) => ({ ...one, message: `at \`${ref}\`: ${one.message}` }))
        : error;
    }
  });
}

import { loadFilters, loadPlugins, type Project, projectEnvironments, Templates } from "../project/index.js";
import type { Extension } from "../template/index.js";

/** What all the environments of a project share, so that it is loaded and compiled once. */
export interface Workspace {
  readonly project: Project;
  readonly templates: Templates;
  environments(): readonly string[];
}

/** `extension` is added to the language before the project's plugins and filters, which may replace any of it. */
export async function openWorkspace(project: Project, extension: Extension): Promise<Workspace> {
  const extensions = [extension, ...(await loadPlugins(project)), ...(await loadFilters(project))];
  let environments: string[] | undefined;
  return {
    project,
    templates: new Templates(project, extensions),
    environments() {
      environments ??= projectEnvironments(project);
      return environments;
    },
  };
}

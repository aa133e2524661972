import { loadFilters, loadPlugins, type Project, projectEnvironments, Templates } from "../project/index.js";
import type { Extension } from "../template/index.js";

/** What all the environments of a project share, so that it is loaded and compiled once. */
export interface Workspace {
  readonly project: Project;
  readonly templates: Templates;
  environments(): readonly string[];
}

export interface WorkspaceOptions {
  /** The default is true. */
  readonly filters?: boolean;
  /** Added last. */
  readonly extension?: Extension;
}

export async function openWorkspace(project: Project, options: WorkspaceOptions = {}): Promise<Workspace> {
  const filters = options.filters === false ? [] : await loadFilters(project);
  const extensions = [...(await loadPlugins(project)), ...filters, options.extension ?? {}];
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

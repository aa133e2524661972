import { loadFilters, loadPlugins, type Project, projectEnvironments, Templates } from "../project/index.js";
import { projectLabels } from "../project/labels.js";
import { observed } from "../project/own-code.js";
import type { Extension } from "../template/index.js";

/** What all the environments of a project share, so that it is loaded and compiled once. */
export interface Workspace {
  readonly project: Project;
  readonly templates: Templates;
  /** What the project's plugins and filters add. */
  readonly own: readonly Extension[];
  /** These two are all that one environment learns of the other confs. */
  environments(): readonly string[];
  labels(): readonly string[];
}

/** `extension` is added to the language before the project's plugins and filters, which may replace any of it. */
export async function openWorkspace(project: Project, extension: Extension): Promise<Workspace> {
  const loaded = [...(await loadPlugins(project)), ...(await loadFilters(project))];
  const own = loaded.map((one) => observed(one, project.sources));
  let environments: string[] | undefined;
  let labels: string[] | undefined;
  return {
    project,
    // In a role, `select` and `confirm` are variables that may be undefined, and no forms.
    templates: new Templates(project, project.rules.library === "ansible" ? own : [extension, ...own]),
    own,
    environments() {
      environments ??= projectEnvironments(project);
      return environments;
    },
    labels() {
      labels ??= [...projectLabels(project).keys()];
      return labels;
    },
  };
}

import { posix } from "node:path";
import { fail } from "../diagnostics/index.js";
import type { Project } from "./project.js";
import { realPath } from "./sources.js";

export const SCRIPT_FOLDER = "_script";
export const MANIFEST = ".agc-manifest";
export const MODULE_FILE = /^module\.(?:ya?ml|jsonc?)$/;
export const ENTRIES_FILE = /^(?:.+\.)?entries\.(?:ya?ml|jsonc?)$/;
const RESERVED = ["conf", "project", "agc"];

export interface Layout {
  /** In the order in which they are compiled. */
  readonly modules: readonly string[];
  /** Top-level folders that could be modules by their names, but hold nothing that makes one, and no chart. */
  readonly skipped: readonly string[];
}

/** The endings that make a file a template, each with its dot. */
export function templateEndings({ settings }: Project): string[] {
  return (settings.templates?.extensions ?? [".tpl"]).map((ending) => (ending.startsWith(".") ? ending : `.${ending}`));
}

/** Whether a folder holds agc's output, and so is never a source. */
export function isOutputFolder({ sources, buildsDir, retiredDir, currentDir }: Project, path: string): boolean {
  // A copy of a build may stand anywhere, and one from `reveal --out` holds secrets that no build may pick up.
  return [buildsDir, retiredDir, currentDir].includes(sources.absolute(path)) || sources.list(path).has(MANIFEST);
}

/**
 * Whether a folder is a Helm chart whose own partials, such as `_helpers.tpl`, would be taken for templates of agc's.
 * A chart that agc can copy or render is not one, since a project may well mean to.
 */
export function isForeignChart(project: Project, path: string): boolean {
  const { sources, settings } = project;
  if (sources.kind(`${path}/Chart.yaml`) !== "file" || settings.templates?.delimiters) return false;
  if (sources.findData(path, "module") !== undefined) return false;
  const endings = templateEndings(project);
  return holdsFile(project, path, (name, file) => {
    const isTemplate = endings.some((ending) => name.endsWith(ending)) && file.includes("/templates/");
    return isTemplate && isGoTemplate(sources.text(file).text);
  });
}

function isGoTemplate(text: string): boolean {
  return /^[ \t]*\{\{-?\s*(?:define\s|\/\*)/m.test(text) && !/^\{#---|\{%-?\s*raw\b/.test(text);
}

export function findModules(project: Project): Layout {
  const modules: string[] = [];
  const skipped: string[] = [];
  const endings = templateEndings(project);
  const isSource = (name: string): boolean =>
    MODULE_FILE.test(name) || ENTRIES_FILE.test(name) || endings.some((ending) => name.endsWith(ending));
  for (const [name, kind] of project.sources.list(".")) {
    if (kind !== "folder" || /^[_.]|^node_modules$/.test(name) || isOutputFolder(project, name)) continue;
    const isOwn = (folder: string): boolean => !isForeignChart(project, folder);
    if (holdsFile(project, name, isSource, isOwn)) modules.push(name);
    else if (name !== project.filtersDir && !holdsFile(project, name, (file) => file === "Chart.yaml"))
      skipped.push(name);
  }
  const reserved = modules.find((name) => RESERVED.includes(name));
  if (reserved)
    fail(`no module may be named \`${reserved}\``, { place: { file: reserved }, hint: "rename the folder" });
  return { modules, skipped };
}

export function holdsEntries(project: Project, module: string): boolean {
  return holdsFile(project, module, (name) => ENTRIES_FILE.test(name));
}

/** At any depth. `seen` has the real paths of the folders passed so far, as links may lead in a circle. */
function holdsFile(
  project: Project,
  folder: string,
  isWanted: (name: string, path: string) => boolean,
  mayEnter: (folder: string) => boolean = () => true,
  seen = new Set([project.root]),
): boolean {
  if (!mayEnter(folder)) return false;
  const entries = [...project.sources.list(folder)];
  if (entries.some(([name, kind]) => kind === "file" && isWanted(name, `${folder}/${name}`))) return true;

  const real = realPath(project.sources.absolute(folder));
  if (real === undefined || seen.has(real) || !project.sources.mayRead(real)) return false;
  seen.add(real);
  return entries.some(([name, kind]) => {
    const path = posix.join(folder, name);
    if (kind !== "folder" || name === ".git" || name === "node_modules" || isOutputFolder(project, path)) return false;
    return holdsFile(project, path, isWanted, mayEnter, seen);
  });
}

import { readdirSync, statSync } from "node:fs";
import { dirname, parse, posix, resolve } from "node:path";
import { compareText, DIALECTS, type Dialect, type Rules } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { loadSettings, type Settings, type SettingsFile } from "./settings.js";
import { isInside, realPath, type SourceFile, Sources } from "./sources.js";

export interface ProjectOptions {
  /** Where the search for the root starts, and what the paths below are relative to. */
  readonly cwd?: string | undefined;
  /** The root itself, with no search. */
  readonly root?: string | undefined;
  /** The settings file. */
  readonly config?: string | undefined;
  /** Each of these wins over the setting of its name. */
  readonly buildsDir?: string | undefined;
  readonly filtersDir?: string | undefined;
  readonly dialect?: Dialect | undefined;
  readonly compat?: boolean | undefined;
  readonly strict?: boolean | undefined;
  /** Looked in before the `templates.includePaths` of the settings. */
  readonly includePaths?: readonly string[] | undefined;
  /** To try out edits: what to read in place of these files (by real path), and `undefined` for no such file. */
  readonly replaced?: ReadonlyMap<string, SourceFile | undefined> | undefined;
}

/** A project as it was when it was opened: its files are read once. Open it again to see later edits. */
export interface Project {
  readonly options: ProjectOptions;
  /** These three are absolute. */
  readonly root: string;
  readonly buildsDir: string;
  readonly retiredDir: string;
  /** Holds each environment's fixed path, if the settings ask for that. It is absolute. */
  readonly currentDir: string | undefined;
  /** These are relative to the root. */
  readonly filtersDir: string;
  readonly includePaths: readonly string[];
  readonly confFiles: readonly string[];
  readonly settingsFile: SettingsFile | undefined;
  readonly settings: Settings;
  readonly rules: Rules;
  readonly sources: Sources;
}

export const CONF_FILE = /^conf_(.+)\.(?:ya?ml|jsonc?)$/;
const PROJECT_FILE = /^project\.(?:ya?ml|jsonc?)$/;

export async function openProject(options: ProjectOptions = {}): Promise<Project> {
  const cwd = resolve(options.cwd ?? ".");
  const fromCwd = (path: string | undefined): string | undefined => path && resolve(cwd, path);
  const root = realPath(fromCwd(options.root) ?? findRoot(cwd));
  if (root === undefined || !statSync(root).isDirectory()) fail(`there is no folder \`${options.root ?? cwd}\``);

  const sources = new Sources(root, options.replaced);
  const settingsFile = await loadSettings(sources, options.config && namedFile(options, root, options.config));
  const rules = chooseRules(options, settingsFile?.settings ?? {});
  const settings: Settings = {
    ...(rules.writeModuleYaml ? {} : { writeModuleYaml: false }),
    ...settingsFile?.settings,
  };
  const buildsDir = resolve(root, options.buildsDir ?? settings.buildsDir ?? "_builds");
  if (isInside(root, buildsDir)) fail("the builds folder cannot be the project's root, or hold it");
  const retiredDir = resolve(root, "_retired");
  const currentDir = settings.currentDir === undefined ? undefined : resolve(root, settings.currentDir);
  const overlaps = (a: string, b: string): boolean => isInside(a, b) || isInside(b, a);
  if (
    currentDir &&
    (isInside(root, currentDir) || overlaps(currentDir, buildsDir) || overlaps(currentDir, retiredDir))
  ) {
    fail("`currentDir` must be a folder of its own, apart from the root, the builds folder and `_retired`", {
      place: settingsFile && { file: settingsFile.path },
    });
  }
  const includePaths = [
    ...(options.includePaths ?? []).map((path) => resolve(cwd, path)),
    ...(settings.templates?.includePaths ?? []),
  ];
  const filtersDir = fromCwd(options.filtersDir) ?? settings.filtersDir;
  return {
    options,
    root,
    buildsDir,
    retiredDir,
    currentDir,
    filtersDir: filtersDir === undefined ? "filters" : sources.allow(filtersDir),
    includePaths: includePaths.map((path) => sources.allow(path)),
    confFiles: findConfs(sources, settingsFile),
    settingsFile,
    settings,
    rules,
    sources,
  };
}

/** Each `conf_NAME.yaml` and each file in the `confs` setting, in the order of their names. */
function findConfs(sources: Sources, settingsFile: SettingsFile | undefined): string[] {
  const listed = (settingsFile?.settings.confs ?? []).map((name) => {
    const path = posix.normalize(name);
    if (sources.mayRead(path) && sources.kind(path) === "file") return path;
    return fail(`\`confs\` lists \`${name}\`, which is no file of the project`, {
      place: settingsFile && { file: settingsFile.path },
    });
  });
  const named = [...sources.list(".")].flatMap(([name, kind]) => (kind === "file" && CONF_FILE.test(name) ? name : []));
  return [...new Set([...named, ...listed])].sort((a, b) => compareText(parse(a).name, parse(b).name));
}

/** The absolute path of a file that the user named: in the working folder or the root, and the root first under `-C`. */
export function namedFile({ cwd = ".", root: chosen }: ProjectOptions, root: string, name: string): string {
  const places = [resolve(realPath(cwd) ?? cwd, name), resolve(root, name)];
  if (chosen !== undefined) places.reverse();
  return places.find((place) => statSync(place, { throwIfNoEntry: false })) ?? (places[0] as string);
}

export function marksRoot(name: string): boolean {
  return CONF_FILE.test(name) || PROJECT_FILE.test(name);
}

export function findRoot(cwd: string): string {
  for (let folder = cwd; ; folder = dirname(folder)) {
    if (namesIn(folder).some(marksRoot)) return folder;
    if (folder === dirname(folder)) return cwd;
  }
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder above that may not be listed is no root.
    return [];
  }
}

/** `compat` is another way to name the dialect `jinja2`, or to turn it off. */
function namedDialect({ dialect, compat }: Pick<ProjectOptions, "dialect" | "compat">): Dialect | undefined {
  if (dialect === undefined) return compat ? "jinja2" : undefined;
  if (!Object.hasOwn(DIALECTS, dialect)) {
    const names = Object.keys(DIALECTS);
    fail(`there is no dialect \`${dialect}\``, {
      hint: didYouMean(dialect, names) ?? `choose from ${names.join(", ")}`,
    });
  }
  if (compat !== undefined && compat !== (dialect === "jinja2")) {
    fail(`the dialect \`${dialect}\` contradicts \`compat\``, {
      hint: "`compat` means the dialect `jinja2`: give only one",
    });
  }
  return dialect;
}

function chooseRules(options: ProjectOptions, settings: Settings): Rules {
  const set = namedDialect(settings);
  const turnedOff = options.compat === false && set === "jinja2";
  const base = DIALECTS[namedDialect(options) ?? (turnedOff ? undefined : set) ?? "agc"];
  return {
    ...base,
    strictUndefined: options.strict ?? settings.strict ?? base.strictUndefined,
    keepFinalNewline: settings.templates?.keepTrailingNewline ?? base.keepFinalNewline,
    newlineSequence: settings.templates?.newlineSequence,
    validateOutputs: settings.validate === undefined ? base.validateOutputs : settings.validate !== false,
  };
}

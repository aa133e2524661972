import { resolve } from "node:path";
import type { FolderContext } from "../compile/job.js";
import type { Source } from "../diagnostics/index.js";
import { confNames, namedEnvironment, type Project } from "../project/index.js";
import { placeholderSecrets } from "../secrets/index.js";
import { type Assignment, type Cell, Resolver, type Workspace } from "../values/index.js";
import { looseGlobals } from "./values.js";

/** A file's path from the working folder, or a text that stands for a file. */
export type Input = string | Source;

export interface ValuesOptions {
  readonly files?: readonly Input[] | undefined;
  readonly set?: readonly Assignment[] | undefined;
  /** Its name, and any labels: `prod+eu`. */
  readonly env?: string | undefined;
}

/** The text of an input. */
export function sourceOf(project: Project, input: Input): Source {
  return typeof input === "string" ? project.sources.text(allowed(project, input)) : input;
}

export function allowed({ sources, options }: Project, name: string): string {
  return sources.allow(resolve(options.cwd ?? ".", name));
}

export function isFolder({ sources }: Project, path: string): boolean {
  return /^[./]+$/.test(path) || sources.kind(path) === "folder";
}

export function looseResolver(workspace: Workspace, env: string | undefined): Resolver {
  const { name, labels } = env === undefined ? {} : namedEnvironment(workspace.project, env);
  const others = (): readonly string[] => [
    ...confNames(workspace.project),
    ...(workspace.project.settings.environments ?? []),
  ];
  return new Resolver(workspace, {
    environment: { name, labels, others, otherLabels: workspace.labels, unknownSuffixes: "dropped", guesses: true },
    secrets: placeholderSecrets(workspace.project),
  });
}

/** A folder that stands for a module. */
export function looseContext(
  resolver: Resolver,
  home: string,
  values: Cell,
  env: string | undefined,
  given: FolderContext["given"] = {},
): FolderContext {
  return {
    home,
    top: "",
    source: home,
    target: "",
    outer: looseGlobals(resolver, env),
    values,
    given,
    inner: [],
    entries: [],
  };
}

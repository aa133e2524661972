import { createRequire } from "node:module";
import { join, posix } from "node:path";
import { AgcError, fail, messageOf } from "../diagnostics/index.js";
import type { Callable, Extension } from "../template/index.js";
import { importModule } from "./import-module.js";
import type { Project } from "./project.js";

type Exports = Readonly<Record<string, unknown>>;

export const FILTER_FILE = /^[^.].*\.[cm]?js$/;

/** A module that the `plugins` setting lists. */
export interface Plugin extends Extension {
  readonly name: string;
  readonly commands?: unknown;
}

export async function loadPlugins(project: Project): Promise<Plugin[]> {
  const plugins: Plugin[] = [];
  const from = project.settingsFile?.path ?? ".";
  for (const name of project.settings.plugins ?? []) {
    const exported = await importFile(locatePlugin(project, name, from), name);
    plugins.push({
      ...extensionOf(exported, table(exported, "filters", name), name),
      name,
      commands: exported.commands,
    });
  }
  return plugins;
}

/** What the files in `filters/` add, in name order. */
export async function loadFilters({ sources, filtersDir, options, settings }: Project): Promise<Extension[]> {
  if ((options.filtersDir ?? settings.filtersDir) !== undefined && filtersDir !== "." && !sources.kind(filtersDir)) {
    fail("there is no such folder of filters", { place: { file: filtersDir } });
  }
  const extensions: Extension[] = [];
  const owners = new Map<string, string>();
  for (const [name, kind] of sources.list(filtersDir)) {
    if (kind !== "file" || !FILTER_FILE.test(name)) continue;
    const path = posix.join(filtersDir, name);
    const exported = await importFile(sources.locate(path), path);
    const functions = Object.entries(exported).filter(
      ([key, value]) => key !== "default" && typeof value === "function",
    );
    const filters = { ...Object.fromEntries(functions), ...table(exported, "filters", path) };
    for (const filter of Object.keys(filters)) {
      const owner = owners.get(filter);
      if (owner) fail(`the filter \`${filter}\` is also exported by \`${owner}\``, { place: { file: path } });
      owners.set(filter, path);
    }
    extensions.push(extensionOf(exported, filters, path));
  }
  return extensions;
}

function extensionOf(exported: Exports, filters: Exports, file: string): Extension {
  const callables = (entries: Exports): Record<string, Callable> => {
    const wrong = Object.keys(entries).find((name) => typeof entries[name] !== "function");
    if (wrong !== undefined) fail(`\`${wrong}\` must be a function`, { place: { file } });
    return entries as Record<string, Callable>;
  };
  return {
    filters: callables(filters),
    tests: callables(table(exported, "tests", file)),
    globals: table(exported, "globals", file),
  };
}

function table(exported: Exports, name: string, file: string): Exports {
  const value = exported[name] ?? {};
  return typeof value === "object"
    ? (value as Exports)
    : fail(`the export \`${name}\` must be an object`, { place: { file } });
}

function locatePlugin({ root, sources }: Project, name: string, from: string): string {
  if (sources.kind(posix.normalize(name)) === "file") return sources.absolute(name);
  try {
    return createRequire(join(root, "package.json")).resolve(name);
  } catch {
    return fail(`the plugin \`${name}\` cannot be found`, {
      place: { file: from },
      hint: "give a path from the project's root, or the name of an installed package",
    });
  }
}

/** A module's exports. Those of a CommonJS file are its default export. */
async function importFile(absolute: string, name: string): Promise<Exports> {
  try {
    const { default: main, "module.exports": _same, ...named } = await importModule(absolute);
    return { ...(typeof main === "object" ? main : {}), ...named };
  } catch (cause) {
    const message = `this cannot be loaded: ${messageOf(cause)}`;
    throw new AgcError([{ severity: "error", message, place: { file: name } }], { cause });
  }
}

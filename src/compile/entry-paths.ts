// To `inspect`, `explain`, `matrix` and `--set`, an entry's values stand at `<module>.entries.<name>`.

import type { ValueMap } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { holdsEntries } from "../project/index.js";
import { ENTRIES_KEY } from "../values/entry-overlays.js";
import { type Cell, descend, type Path, placeOf } from "../values/index.js";
import { type Entry, pathNames } from "./entries.js";
import type { EnvironmentCompiler } from "./environment-compiler.js";

/** None if the module has a value of that name. */
function entriesOf(envCompiler: EnvironmentCompiler, module: string): readonly Entry[] {
  const values = envCompiler.folders.includes(module) ? envCompiler.layers.cells.get(module) : undefined;
  if (!values || values.child(ENTRIES_KEY)) return [];
  return holdsEntries(envCompiler.resolver.workspace.project, module) ? envCompiler.findEntries(module) : [];
}

/** The names that entries of more than one folder have. */
function repeatedNames(entries: readonly Entry[]): Set<string> {
  const folders = new Map(entries.map(({ name, folder }) => [name, folder]));
  return new Set(entries.filter(({ name, folder }) => folders.get(name) !== folder).map(({ name }) => name));
}

/** By name, or by `folder/name` where several folders have that. Of two types in one folder the later is `name:Type`. */
function byShownName(entries: readonly Entry[]): Map<string, Entry> {
  const repeated = repeatedNames(entries);
  const shown = new Map<string, Entry>();
  for (const [index, entry] of entries.entries()) {
    const names = pathNames(entry).slice(repeated.has(entry.name) ? -2 : 0);
    shown.set(names.find((name) => !shown.has(name)) ?? `${names.at(-1)}#${index}`, entry);
  }
  return shown;
}

export function entryValues(envCompiler: EnvironmentCompiler, module: string): ValueMap | undefined {
  const shown = byShownName(entriesOf(envCompiler, module));
  return shown.size > 0 ? new Map(Array.from(shown, ([name, { values }]) => [name, values.force()])) : undefined;
}

const BY_NAME = new WeakMap<readonly Entry[], Map<string, Entry>>();

/** A name that several entries have means the first. */
function byAnyName(entries: readonly Entry[]): Map<string, Entry> {
  let byName = BY_NAME.get(entries);
  if (!byName) {
    const all = entries.toReversed().flatMap((entry) => pathNames(entry).map((name) => [name, entry] as const));
    byName = new Map([...all, ...byShownName(entries)]);
    BY_NAME.set(entries, byName);
  }
  return byName;
}

/** The cell at a path into a layer, or into an entry. */
export function cellAt(envCompiler: EnvironmentCompiler, path: Path): Cell {
  const [module, key, name, ...rest] = path;
  const entries = key === ENTRIES_KEY && name !== undefined ? entriesOf(envCompiler, String(module)) : [];
  const entry = byAnyName(entries).get(String(name));
  if (entry) return descend(entry.values, rest);
  if (key === ENTRIES_KEY) envCompiler.resolver.problems.throwErrors();
  if (entries.length === 0) return envCompiler.layers.at(path);
  return fail(`\`${module}\` has no entry \`${name}\``, {
    hint: didYouMean(String(name), byShownName(entries).keys()),
  });
}

/** `--set` must not change the first of several entries and leave the others unmentioned. */
export function refuseVagueOverlays(entries: readonly Entry[]): void {
  const vague = entries.find(({ overlay }) => overlay !== undefined) && repeatedNames(entries);
  for (const { name, folder, overlay } of entries) {
    if (!overlay || folder === "." || !vague?.has(name)) continue;
    const names = [...byShownName(entries)].filter(([, other]) => other.name === name).map(([shown]) => `\`${shown}\``);
    fail(`entries of several folders are named \`${name}\``, {
      place: placeOf(overlay.origin),
      hint: `name one of ${names.join(", ")}`,
    });
  }
}

// To `inspect`, `explain` and `matrix`, an entry's values stand at `<module>.entries.<name>`.

import type { ValueMap } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { holdsEntries } from "../project/index.js";
import { type Cell, descend, type Path } from "../values/index.js";
import type { Entry } from "./entries.js";
import type { EnvironmentCompiler } from "./environment-compiler.js";

export const ENTRIES_KEY = "entries";

/** None if the module has a value of that name. */
function entriesOf(envCompiler: EnvironmentCompiler, module: string): readonly Entry[] {
  const values = envCompiler.folders.includes(module) ? envCompiler.layers.cells.get(module) : undefined;
  if (!values || values.child(ENTRIES_KEY)) return [];
  return holdsEntries(envCompiler.resolver.workspace.project, module) ? envCompiler.findEntries(module) : [];
}

/** By name. Where entries of two types share one, the later is `name:Type`. */
export function entryValues(envCompiler: EnvironmentCompiler, module: string): ValueMap | undefined {
  const byName: ValueMap = new Map();
  for (const { name, type, values } of entriesOf(envCompiler, module)) {
    const key = [name, `${name}:${type}`].find((one) => !byName.has(one));
    if (key !== undefined) byName.set(key, values.force());
  }
  return byName.size > 0 ? byName : undefined;
}

/** The cell at a path into a layer, or into an entry. */
export function cellAt(envCompiler: EnvironmentCompiler, path: Path): Cell {
  const [module, key, name, ...rest] = path;
  const entries = key === ENTRIES_KEY && name !== undefined ? entriesOf(envCompiler, String(module)) : [];
  const entry = entries.find((one) => one.name === name || `${one.name}:${one.type}` === name);
  if (entry) return descend(entry.values, rest);
  if (key === ENTRIES_KEY) envCompiler.resolver.problems.throwErrors();
  if (entries.length === 0) return envCompiler.layers.at(path);
  const names = entries.map((one) => one.name);
  return fail(`\`${module}\` has no entry \`${name}\``, { hint: didYouMean(String(name), names) });
}

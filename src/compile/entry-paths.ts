// To `inspect`, `explain` and `matrix`, an entry's values stand at `<module>.entries.<name>`.

import type { ValueMap } from "../data/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { holdsEntries } from "../project/index.js";
import { type Cell, descend, type Path } from "../values/index.js";
import type { Compilation } from "./compilation.js";
import type { Entry } from "./entries.js";

export const ENTRIES_KEY = "entries";

/** None if the module has a value of that name. */
function entriesOf(compilation: Compilation, module: string): readonly Entry[] {
  const values = compilation.folders.includes(module) ? compilation.layers.cells.get(module) : undefined;
  if (!values || values.child(ENTRIES_KEY)) return [];
  return holdsEntries(compilation.resolver.workspace.project, module) ? compilation.findEntries(module) : [];
}

/** By name. Where entries of two types share one, the later is `name:Type`. */
export function entryValues(compilation: Compilation, module: string): ValueMap | undefined {
  const byName: ValueMap = new Map();
  for (const { name, type, values } of entriesOf(compilation, module)) {
    const key = [name, `${name}:${type}`].find((one) => !byName.has(one));
    if (key !== undefined) byName.set(key, values.force());
  }
  return byName.size > 0 ? byName : undefined;
}

/** The cell at a path into a layer, or into an entry. */
export function cellAt(compilation: Compilation, path: Path): Cell {
  const [module, key, name, ...rest] = path;
  const entries = key === ENTRIES_KEY && name !== undefined ? entriesOf(compilation, String(module)) : [];
  const entry = entries.find((one) => one.name === name || `${one.name}:${one.type}` === name);
  if (entry) return descend(entry.values, rest);
  if (key === ENTRIES_KEY) compilation.resolver.problems.throwErrors();
  if (entries.length === 0) return compilation.layers.at(path);
  const names = entries.map((one) => one.name);
  return fail(`\`${module}\` has no entry \`${name}\``, { hint: didYouMean(String(name), names) });
}

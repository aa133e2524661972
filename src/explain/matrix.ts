import { ENTRIES_KEY, type EnvironmentCompiler, entryValues, ProjectCompiler } from "../compile/index.js";
import { bare, jsonKey, type Value, type ValueMap } from "../data/index.js";
import { type Diagnostic, didYouMean, fail, Problems } from "../diagnostics/index.js";
import { ITEM_NAMERS, uniqueNames } from "../diff/data/names.js";
import { fingerprint, isCollection } from "../diff/data/show.js";
import { distinct } from "../diff/group.js";
import type { Conf, Project } from "../project/index.js";
import { type Overlays, type Path, parsePath, pathText, stepText } from "../values/index.js";

/** A value in each environment, or `undefined` where it has none. */
type Cells = readonly (Value | undefined)[];

export interface MatrixRow {
  readonly path: string;
  readonly cells: Cells;
}

export interface Matrix {
  readonly environments: readonly string[];
  readonly rows: readonly MatrixRow[];
  readonly warnings: readonly Diagnostic[];
}

/** The values that differ between these confs: all of them, or those at and below `path`. */
export async function matrix(
  project: Project,
  confs: readonly Conf[],
  options: { readonly path?: string; readonly overlays?: Overlays } = {},
): Promise<Matrix> {
  const path = options.path === undefined ? [] : parsePath(options.path);
  const compiler = await ProjectCompiler.open(project, { overlays: options.overlays });
  const problems = new Problems();
  const layers = confs.map((conf) => valuesOf(compiler, conf, problems));
  problems.throwErrors();
  const names = confs.map(({ name }) => name);
  const environments = distinct(names).length === names.length ? names : confs.map(({ id }) => id);
  return { environments, rows: differing(pathText(path), cellsAt(path, layers)), warnings: problems.warnings };
}

function valuesOf(compiler: ProjectCompiler, conf: Conf, problems: Problems): Value | undefined {
  const own = new Problems();
  const values = own.attempt(() => {
    const envCompiler = compiler.start(conf);
    const found = envCompiler.resolver.problems.attempt(() => withEntries(envCompiler));
    for (const diagnostic of envCompiler.resolver.problems.all) own.add(diagnostic);
    return found;
  });
  for (const diagnostic of own.all) problems.add({ ...diagnostic, environments: [conf.name] });
  return values;
}

function withEntries(envCompiler: EnvironmentCompiler): ValueMap {
  const layers = envCompiler.layers.values();
  for (const [name, values] of layers) {
    const entries = entryValues(envCompiler, String(name));
    if (entries) layers.set(name, new Map([...(bare(values) as ValueMap), [ENTRIES_KEY, entries]]));
  }
  return layers;
}

function cellsAt(path: Path, layers: Cells): Cells {
  return path.reduce((cells: Cells, step, depth) => {
    const below = cells.map((cell) => child(cell, step));
    if (below.some((cell) => cell !== undefined)) return below;
    const hint = didYouMean(`${step}`, cells.flatMap(stepsOf).map(String));
    return fail(`no environment has \`${pathText(path.slice(0, depth + 1))}\``, { hint });
  }, layers);
}

function differing(path: string, cells: Cells): MatrixRow[] {
  const present = cells.filter((cell) => cell !== undefined);
  if (present.every(isFilledMap)) return differingParts(path, cells.map(partsOf));
  if (present.every(isNestedList)) return differingItems(path, cells);
  const isSame = present.length === cells.length && distinct(present.map(fingerprint)).length === 1;
  return isSame ? [] : [{ path: path.replace(/^\./, ""), cells }];
}

/** The values in a map or list, by the step that leads to each: `.host`, `[0]`. */
type Parts = ReadonlyMap<string, Value>;

function differingParts(path: string, parts: readonly Parts[]): MatrixRow[] {
  return distinct(parts.flatMap((own) => [...own.keys()])).flatMap((step) =>
    differing(
      path + step,
      parts.map((own) => own.get(step)),
    ),
  );
}

/** Items go by their index. Where that would set unlike items side by side they go by name, below a row of the names. */
function differingItems(path: string, cells: Cells): MatrixRow[] {
  const lists = cells.map((cell) => (cell ?? []) as Value[]);
  const names = ITEM_NAMERS.map((namer) => uniqueNames(lists, namer)).find((all) => !all.flat().includes(undefined));
  const indexes = new Map(names?.flatMap((own) => own.map((name, index) => [name, index])));
  const isInStep = names?.every((own) => own.every((name, index) => indexes.get(name) === index));
  if (!names || isInStep) return differingParts(path, cells.map(partsOf));
  const order = cells.map((cell, at) => cell && (names[at] as string[]));
  const parts = lists.map((list, at) => new Map(list.map((item, index) => [`[${names[at]?.[index]}]`, item])));
  return [...differing(path, order), ...differingParts(path, parts)];
}

function partsOf(cell: Value | undefined): Parts {
  if (Array.isArray(cell)) return new Map(cell.map((item, index) => [stepText(index), item]));
  return new Map(cell instanceof Map ? Array.from(cell, ([key, item]) => [stepText(jsonKey(key)), item]) : []);
}

function isFilledMap(value: Value): boolean {
  return value instanceof Map && value.size > 0;
}

/** A list of scalars reads best as one value. */
function isNestedList(value: Value): boolean {
  return Array.isArray(value) && value.some(isCollection);
}

function stepsOf(cell: Value | undefined): Path {
  const value = bare(cell ?? null);
  if (value instanceof Map) return Array.from(value.keys(), jsonKey);
  return Array.isArray(value) ? [...value.keys()] : [];
}

function child(cell: Value | undefined, step: string | number): Value | undefined {
  const value = bare(cell ?? null);
  if (Array.isArray(value)) return typeof step === "number" ? value.at(step) : undefined;
  if (!(value instanceof Map)) return undefined;
  // Under `--compat` a key can be a number or a boolean.
  return value.has(step) ? value.get(step) : [...value].find(([key]) => jsonKey(key) === `${step}`)?.[1];
}

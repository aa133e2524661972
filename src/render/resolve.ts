import { posix } from "node:path";
import { EntriesReader, type Entry } from "../compile/entries.js";
import { forms } from "../compile/forms.js";
import { jsonKey, type Value, type ValueMap } from "../data/index.js";
import { type Diagnostic, fail } from "../diagnostics/index.js";
import { ENTRIES_FILE, type Project } from "../project/index.js";
import { openWorkspace, type Resolver } from "../values/index.js";
import { allowed, isFolder, looseContext, looseResolver, sourceOf, type ValuesOptions } from "./inputs.js";
import { looseValues } from "./values.js";

export interface ResolveOptions extends ValuesOptions {
  /** The files are entries files, or one folder that has some. Each entry is given with its defaults. */
  readonly entries?: boolean | undefined;
}

/** The values of some files, merged as `render` would see them. */
export async function resolveFiles(
  project: Project,
  options: ResolveOptions,
): Promise<{ values: ValueMap; warnings: Diagnostic[] }> {
  const resolver = looseResolver(await openWorkspace(project, forms()), options.env);
  const { files = [], set = [], env } = options;
  const paths = files.map((file) => (typeof file === "string" ? allowed(project, file) : undefined));
  const folder = paths.find((path) => path !== undefined && isFolder(project, path));
  const plainValues = (): ValueMap => {
    const sources = files.map((file) => sourceOf(project, file));
    return looseValues(resolver, {
      defaults: false,
      variables: undefined,
      files: sources,
      set,
      env,
    }).force() as ValueMap;
  };
  const values = options.entries || folder ? entriesOf(resolver, paths, options) : plainValues();
  resolver.problems.throwErrors();
  return { values, warnings: resolver.problems.warnings };
}

function entriesOf(
  resolver: Resolver,
  paths: readonly (string | undefined)[],
  { set = [], env }: ValuesOptions,
): ValueMap {
  const { project } = resolver.workspace;
  const { sources } = project;
  const named = paths.map((path) => path ?? fail("entries are read from files, not from standard input"));
  const [first = "."] = named;
  const home = isFolder(project, first) ? first : sources.allow(posix.dirname(first));
  const files = named.flatMap((path) => {
    if (!isFolder(project, path)) return path;
    const inside = [...sources.list(path).keys()].filter((name) => ENTRIES_FILE.test(name));
    if (inside.length === 0) fail("this folder has no `entries.yaml`", { place: { file: path } });
    return inside.map((name) => posix.join(path, name));
  });
  const own = sources.findData(home, "module");
  const module = own === undefined ? [] : [sources.text(own)];
  const values = looseValues(resolver, { defaults: true, variables: undefined, files: module, set, env });
  const entries = new EntriesReader(resolver, looseContext(resolver, home, values, env), false).read(files);
  return new Map(entries.map((entry) => [`${entry.name}:${entry.type}`, written(entry)]));
}

/** An entry as an entries file would hold it. */
function written({ values, tags, out }: Entry): ValueMap {
  const pairs: [Value, Value][] = Array.from(tags, ([key, value]) => [`:${jsonKey(key)}`, value]);
  // The ending comes from a type's template, and none is read here.
  const target = out("{{ entry.ext }}");
  if (target) pairs.push([":out", target.force()]);
  return new Map([...pairs, ...(values.force() as ValueMap)]);
}

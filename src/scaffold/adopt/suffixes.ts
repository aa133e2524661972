// The shortest `@` suffixes that give each environment its own value.

import { dashPrefixes } from "../../project/suffix.js";

/** Something of each of some environments, by their names. */
export type ByEnv<T> = ReadonlyMap<string, T>;

/**
 * The environments that reach a place in a file: what the others would get there does not matter. Each has the number
 * of parts of its name that the suffixes on the way have used, since a key there beats a plain one only with more.
 */
export type Reach = ByEnv<number>;

/** One key. It has no `id` if it deletes the value, and an empty suffix if it is plain. */
export interface Override {
  readonly suffix: string;
  readonly id: string | undefined;
}

/** A dash-prefix of names, with the longer ones. */
interface Branch {
  readonly name: string;
  readonly depth: number;
  readonly children: Branch[];
  /** The environments at it and below it. */
  readonly envs: string[];
}

export function reachOf(envs: Iterable<string>): Reach {
  return new Map(Array.from(envs, (env) => [env, 0]));
}

const TREES = new WeakMap<Reach, Branch>();

function treeOf(reach: Reach): Branch {
  let root = TREES.get(reach);
  if (root) return root;
  const all = [...reach.keys()];
  root = { name: "", depth: 0, children: [], envs: all };
  for (const env of all) {
    let at = root;
    for (const [index, name] of dashPrefixes(env).entries()) {
      // `load-non` would be a strange way to say `load-non-gpu`.
      if (index > 0 && name !== env && !all.some((other) => other !== env && `${other}-`.startsWith(`${name}-`)))
        continue;
      if (!at.children.some((child) => child.name === name)) {
        at.children.push({ name, depth: index + 1, children: [], envs: [] });
      }
      at = at.children.find((child) => child.name === name) as Branch;
      at.envs.push(env);
    }
  }
  TREES.set(reach, root);
  return root;
}

/** The alternatives that hold in just these environments, each as its terms. */
export function cover(envs: ReadonlySet<string>, reach: Reach): string[][] {
  const within = (branch: Branch): string[][] => {
    if (branch.depth > 0 && branch.envs.every((env) => envs.has(env))) return [[branch.name]];
    const below = branch.children.flatMap(within);
    if (!envs.has(branch.name)) return below;
    // `prod` is an environment, and the prefix of others that are not wanted.
    const whole = (child: Branch): boolean => child.envs.every((env) => envs.has(env));
    const excluded = branch.children.filter((child) => !whole(child));
    return [[branch.name, ...excluded.map(({ name }) => `!${name}`)], ...excluded.flatMap(within)];
  };
  return within(treeOf(reach));
}

/** The suffix that holds in just these environments, and what reaches the inside of its key. */
export function exactSuffix(envs: ReadonlySet<string>, reach: Reach): { suffix: string; reach: Reach } {
  if (envs.size === reach.size) return { suffix: "", reach };
  const own = cover(envs, reach);
  const others = cover(new Set([...reach.keys()].filter((env) => !envs.has(env))), reach);
  const negated = others.every((terms) => terms.length === 1) && others.length < own.flat().length;
  const alternatives = negated ? [others.map(([name]) => `!${name}`)] : own;
  const used = (env: string): number =>
    dashPrefixes(env).findLastIndex((name) => !negated && own.flat().includes(name)) + 1;
  return {
    suffix: alternatives.map((terms) => terms.join("+")).join(","),
    reach: new Map(Array.from(envs, (env) => [env, Math.max(reach.get(env) ?? 0, used(env))])),
  };
}

/** The keys that give each environment the value with its id, and nothing to one that has none. */
export function overrides(ids: ByEnv<string>, reach: Reach): Override[] {
  const groups = groupEnvs(ids);
  const apart = Array.from(groups, ([id, envs]) => ({ suffix: exactSuffix(envs, reach).suffix, id }));
  if (groups.size === 1) return apart;
  const tree = treeOf(reach);
  // Where no two agree there is no usual value, and a new environment should not inherit one.
  const hasUsual = groups.size < ids.size || ids.size === 2;
  const plains = [undefined, ...(hasUsual ? usualFirst(groups) : [])];
  const layered = plains.map((plain) => layeredOver(plain, tree, ids, reach)).filter((keys) => keys !== undefined);
  const terms = (keys: Override[]): number => keys.flatMap(({ suffix }) => suffix.match(/[^,+]+/g) ?? []).length;
  return [...layered, apart].reduce((best, keys) =>
    (keys.length - best.length || terms(keys) - terms(best)) < 0 ? keys : best,
  );
}

export function groupEnvs(ids: ByEnv<string>): Map<string, Set<string>> {
  const groups = new Map<string, Set<string>>();
  for (const [env, id] of ids) groups.set(id, (groups.get(id) ?? new Set<string>()).add(env));
  return groups;
}

const MOST_TRIED = 4;

/** Of two that are as short, the plain key is that of the most environments, but not production's. */
function usualFirst(groups: Map<string, Set<string>>): string[] {
  const isProduction = (envs: Set<string>): number => Number([...envs].every((env) => /^(?:prod|prd|live)/i.test(env)));
  const largest = [...groups].sort(([, a], [, b]) => b.size - a.size).slice(0, MOST_TRIED);
  return largest.sort(([, a], [, b]) => isProduction(a) - isProduction(b)).map(([id]) => id);
}

/** The fewest prefixes that must have a value of their own, when each other one inherits. */
function layeredOver(
  plain: string | undefined,
  root: Branch,
  ids: ByEnv<string>,
  reach: Reach,
): Override[] | undefined {
  type Marks = (readonly [Branch, string | undefined])[];
  const known = new Map<Branch, Map<string | undefined, Marks>>();
  const inside = (branch: Branch, id: string | undefined): Marks => {
    const byId = known.get(branch) ?? new Map<string | undefined, Marks>();
    known.set(branch, byId);
    if (!byId.has(id))
      byId.set(
        id,
        branch.children.flatMap((child) => marks(child, id)),
      );
    return byId.get(id) as Marks;
  };
  const marks = (branch: Branch, inherited: string | undefined): Marks => {
    const wanted = branch.envs.map((env) => ids.get(env));
    // A prefix takes a value only if that is its own, or that of most below it.
    const usual = [...new Set(wanted)].filter((id) => 2 * wanted.filter((one) => one === id).length > wanted.length);
    const choices = reach.has(branch.name) ? [ids.get(branch.name)] : [...new Set([...usual, inherited])];
    const options = choices.map(
      (id): Marks => (id === inherited ? inside(branch, id) : [[branch, id], ...inside(branch, id)]),
    );
    return options.reduce((best, option) => (option.length < best.length ? option : best));
  };
  const all = inside(root, plain);
  if (all.some(([{ depth, envs }]) => envs.some((env) => depth <= (reach.get(env) ?? 0)))) return undefined;
  const names = new Map<string | undefined, string[]>();
  for (const [{ name }, id] of all) names.set(id, [...(names.get(id) ?? []), name]);
  const keys = Array.from(names, ([id, some]) => ({ suffix: some.join(","), id }));
  return plain === undefined ? keys : [{ suffix: "", id: plain }, ...keys];
}

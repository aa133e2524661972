import { ENTRIES_KEY } from "../../compile/index.js";
import { jsonKey, placeholdersIn, writeYaml } from "../../data/index.js";
import { fail, Problems } from "../../diagnostics/index.js";
import { type Conf, chooseConfs, IDENTITY_KEYS, type Project } from "../../project/index.js";
import { type Cell, descend, type Path, parsePath, pathText } from "../../values/index.js";
import type { Change } from "./changes.js";
import { type EnvironmentValues, ProjectValues } from "./environment-values.js";
import { planChanges, type SetOptions, type SetPlan } from "./set.js";
import { Sites } from "./sites.js";

/** The keys of a conf that say which environment it is. */
const OWN_TO_A_CONF = [...IDENTITY_KEYS, "_labels"];
/** The keys that usually say which item of a list a map is. */
const ITEM_KEYS = ["name", "id", "key"];

/**
 * The plan of a `set` with one environment's values, for the environments that the suffix `to` takes. In a path `*`
 * is any one key. With no paths it takes those of the `promote` setting.
 */
export async function planPromote(
  project: Project,
  from: Conf,
  to: string,
  patterns: readonly string[] = [],
  options: SetOptions = {},
): Promise<SetPlan> {
  const all = patterns.length > 0 ? patterns : (project.settings.promote ?? []);
  if (all.length === 0) {
    fail("there is nothing to promote", {
      hint: "give a path such as `'*.image'`, or list some under `promote` in the settings",
    });
  }
  const everyones = await ProjectValues.open(project);
  const values = everyones.of(from);
  const paths = new Map(all.flatMap((pattern) => matches(values, from, pattern)).map((path) => [pathText(path), path]));
  const isInAnother = (path: Path): boolean => path.some((_, length) => paths.has(pathText(path.slice(0, length))));
  const [inConfs, inTemplates] = [new Sites(project, true), new Sites(project, false)];
  const changes = [...paths.values()]
    .filter((path) => !isInAnother(path))
    .map((path) => changeTo(values, path, path[0] === "conf" ? inConfs : inTemplates));
  for (const conf of chooseConfs(project, { select: to })) {
    for (const { path } of changes) refuseOtherItems(path, [from, conf], everyones);
  }
  const plan = await planChanges(project, { select: to }, changes, options);
  const problems = new Problems();
  if (from.pin !== undefined) {
    problems.warn(`\`${from.name}\` is pinned to build ${from.pin}, so these values may not be what it runs`, {
      place: { file: from.file },
    });
  }
  return { ...plan, warnings: [...problems.warnings, ...plan.warnings] };
}

function changeTo(values: EnvironmentValues, path: Path, sites: Sites): Change {
  const { cell: root, length } = values.rootOf(path);
  const cell = descend(root, path.slice(length));
  const value = cell.force();
  if (placeholdersIn(writeYaml(value)).length > 0) refuseSecret(path, cell);
  const spellingAt = (below: Path): string | undefined => {
    const part = values.at([...path, ...below]);
    return part && sites.spelling(part);
  };
  return { path, value, spelling: spellingAt([]), spellingAt };
}

/** A path names a list's item by its position, at which another environment may have another item, or none. */
function refuseOtherItems(path: Path, confs: readonly [Conf, Conf], values: ProjectValues): void {
  for (let length = 3; length < path.length; length++) {
    if (typeof path[length - 1] !== "number") continue;
    const [own, other] = confs.map((conf) => values.of(conf).at(path.slice(0, length)));
    const differs = (key: string): boolean => {
      const [a, b] = [own, other].map((item) => item?.child(key));
      return (
        key !== path[length] && a !== undefined && b !== undefined && writeYaml(a.force()) !== writeYaml(b.force())
      );
    };
    if (other && !ITEM_KEYS.some(differs)) continue;
    fail(
      `\`${pathText(path.slice(0, length))}\` is not the same item in \`${confs[0].name}\` and \`${confs[1].name}\``,
      {
        place: (other ?? own)?.place,
        hint: "promote the whole list, give each value with `agc set`, or keep the items in a map",
      },
    );
  }
}

function refuseSecret(path: Path, cell?: Cell): never {
  fail(`\`${pathText(path)}\` holds a secret, which is never promoted`, {
    place: cell?.place,
    hint: "give each environment its own, from `agc secret encrypt`",
  });
}

/** The paths that a pattern means. There is at least one. */
function matches(values: EnvironmentValues, from: Conf, pattern: string): Path[] {
  const given = parsePath(pattern);
  const steps = given[0] === "modules" && !values.layerNames.includes("modules") ? given.slice(1) : given;
  if (steps[0] === "secrets" && !values.layerNames.includes("secrets")) refuseSecret(steps);
  if (steps[0] === "conf" && OWN_TO_A_CONF.includes(String(steps[1]))) {
    fail(`\`${pattern}\` says which environment this is, and cannot be promoted`);
  }
  const below = (path: Path, step: string | number): Path[] =>
    keysAt(values, path, step).flatMap((key) => (step === "*" || String(key) === String(step) ? [[...path, key]] : []));
  let paths: Path[] = [[]];
  for (const step of steps) paths = paths.flatMap((path) => below(path, step));
  // A layer, and all of a module's entries, are promoted key by key.
  const isWhole = (path: Path): boolean => path.length === 1 || (path.length === 2 && isEntries(values, path));
  paths = paths.flatMap((path) => (isWhole(path) ? below(path, "*") : [path]));
  if (paths.length === 0)
    fail(`\`${from.name}\` has no value at \`${pattern}\``, { hint: `\`agc inspect\` shows its values` });
  return paths;
}

function isEntries(values: EnvironmentValues, [layer, key]: Path): boolean {
  return key === ENTRIES_KEY && values.entryNames(String(layer)).length > 0;
}

function keysAt(values: EnvironmentValues, path: Path, step: string | number): (string | number)[] {
  if (path.length === 0) return values.layerNames;
  if (path.length === 1 && isEntries(values, [...path, step])) return [ENTRIES_KEY];
  if (path.length === 2 && isEntries(values, path)) return values.entryNames(String(path[0])).map(jsonKey);
  const cell = values.at(path);
  const keys = cell?.keys()?.map(jsonKey) ?? cell?.all().map((_, index) => index) ?? [];
  return path.length === 1 && path[0] === "conf" ? keys.filter((key) => !OWN_TO_A_CONF.includes(String(key))) : keys;
}

import { bare, describe, jsonKey, nodeValue, type Rules, type Value } from "../../data/index.js";
import { type Diagnostic, didYouMean, fail, type Locator, Problems } from "../../diagnostics/index.js";
import { type Choice, type Conf, chooseConfs, type Project, readConf, selector } from "../../project/index.js";
import { withLock } from "../../store/lock.js";
import { type Assignment, opened, type Path, pathText } from "../../values/index.js";
import { parseValue, readAssignment } from "../../values/overlays.js";
import { applyEdits, editedProject, type SourceEdit } from "../plan.js";
import type { Change } from "./changes.js";
import type { EnvironmentValues } from "./environment-values.js";
import { SetPlanner, type Targets } from "./planner.js";
import { DELETE } from "./spelling.js";

export interface SetOptions {
  /** Replace an expression or a secret too. */
  readonly force?: boolean | undefined;
}

/** What `set` or `promote` would do. `applySet` does it. */
export interface SetPlan {
  /** None if the environments have the values already. */
  readonly edits: readonly SourceEdit[];
  /** The chosen environments whose values change. */
  readonly changed: readonly Conf[];
  readonly warnings: readonly Diagnostic[];
}

/** The edits after which the chosen environments have these values, and every other value is as it was. */
export function planSet(
  project: Project,
  choice: Choice,
  assignments: readonly Assignment[],
  options: SetOptions = {},
): Promise<SetPlan> {
  return planChanges(
    project,
    choice,
    assignments.map((one) => changeOf(one, project.rules)),
    options,
  );
}

/** Two that run at once take turns, and the later writes nothing if the earlier has changed one of its files. */
export function applySet(project: Project, { edits }: SetPlan): Promise<void> {
  return withLock(project.root, () => applyEdits(project, edits));
}

export async function planChanges(
  real: Project,
  choice: Choice,
  changes: readonly Change[],
  { force = false }: SetOptions,
): Promise<SetPlan> {
  const { project, targets } = targetsOf(real, choice, force);
  const planner = await SetPlanner.open(project, targets);
  const problems = new Problems();
  const first = planner.before.of(targets.chosen[0] as Conf);
  const exact = changes.map((change) => ({ ...change, path: exactPath(first, change.path, problems) }));
  refuseOverlaps(exact);
  for (const change of exact) warnOfLostText(first, change, problems);
  // What an edit does to an environment that cannot be resolved is not known.
  for (const conf of [
    ...targets.chosen,
    ...targets.others.filter(({ skip, file }) => !skip && real.confFiles.includes(file)),
  ]) {
    for (const layer of new Set(exact.map(({ path }) => path[0] as string))) planner.before.of(conf).along([layer]);
  }
  const edits = await planner.plan(exact);
  const changed = targets.chosen.filter(
    (conf) => edits.length > 0 && planner.after.of(conf).differsFrom(planner.before.of(conf)),
  );
  for (const { name, pin, file } of changed.filter((conf) => conf.pin !== undefined)) {
    problems.warn(`\`${name}\` is pinned to build ${pin}, so it takes this only after \`agc unpin\``, {
      place: { file },
    });
  }
  return { edits, changed, warnings: problems.warnings };
}

/** An environment that the settings list has no conf here, so it gets one in memory: it must not change either. */
function targetsOf(real: Project, choice: Choice, force: boolean): { project: Project; targets: Targets } {
  const chosen = chooseConfs(real, choice);
  const confs = real.confFiles.map((file) => readConf(real, file));
  const listed = (real.settings.environments ?? []).filter(
    (name) => !confs.some(({ env }) => `${env}-`.startsWith(`${name}-`)),
  );
  const standIns = listed.map((env, index): SourceEdit => {
    const after = Buffer.from(JSON.stringify({ name: env.replaceAll("/", "-"), number: 1, env }));
    return { path: `.listed-${index}.json`, before: undefined, after };
  });
  const project = standIns.length > 0 ? editedProject(real, standIns) : real;
  const { select, all } = choice;
  const isCovered = select === undefined ? () => all === true : selector(project, select);
  const unwritten = standIns.map(({ path }) => readConf(project, project.sources.absolute(path)));
  const others = [
    ...confs.filter(({ file }) => !chosen.some((one) => one.file === file)),
    ...unwritten.filter((conf) => !isCovered(conf) && !chosen.some(({ env }) => env === conf.env)),
  ];
  const suffix = select?.replace(/^@|\s/g, "");
  return { project, targets: { chosen, others, select: suffix, named: select === undefined && !all, force } };
}

function changeOf(assignment: Assignment, rules: Rules): Change {
  if (!/^[^=]+=/.test(assignment.text)) {
    fail("`set` takes `PATH=VALUE`", { hint: "for example `agc set -e uat web.image=api:2`" });
  }
  const { path, value: text } = readAssignment(assignment);
  if (assignment.asText) return { path, value: text };
  const locator: Locator = { place: () => ({ file: pathText(path) }) };
  const node = parseValue(text, locator, rules, "`--string` takes the value as text");
  if (node.tag === "!delete") return { path, value: DELETE };
  if (/"tag":"!(?:append|merge|replace|delete)/.test(JSON.stringify(node))) {
    fail("`set` takes the value itself, and no merge tag", { place: locator.place(0) });
  }
  const isOneLine = node.kind === "scalar" && !/[\r\n]|^\s*[|>]/.test(text);
  return {
    path,
    value: nodeValue(node, { rules, locator }),
    spelling: isOneLine ? text.trim() : undefined,
    isTyped: true,
  };
}

/** The path with each item of a list as its index from the start, after a look at what it leads through. */
function exactPath(values: EnvironmentValues, given: Path, problems: Problems): Path {
  const path = given[0] === "modules" && !values.layerNames.includes("modules") ? given.slice(1) : given;
  if (path[0] === "secrets" && !values.layerNames.includes("secrets"))
    fail("`secrets` is encrypted, and cannot be set");
  const isEntries = path[1] === "entries" && values.entryNames(String(path[0])).length > 0;
  if (path.length < (isEntries ? 3 : 2)) {
    fail(`\`${pathText(given)}\` is no single value`, {
      hint: "name one, such as `project.domain` or `web.entries.api.port`",
    });
  }
  const cells = values.along(path);
  const { length } = values.rootOf(path);
  return path.map((key, index) => {
    const [parent, cell] = [cells[index - length], cells[index - length + 1]];
    if (!parent) return key;
    const place = parent.place;
    const name = pathText(path.slice(0, index));
    if (opened(parent.draft).kind === "list") {
      const item = /^-?\d+$/.test(String(key)) ? Number(cell?.path.at(-1) ?? key) : -1;
      return item < 0 || item > parent.all().length ? fail(`\`${name}\` has no item \`${key}\``, { place }) : item;
    }
    if (!parent.keys() && bare(parent.force()) !== null)
      fail(`\`${name}\` is no map, so it has no \`${key}\``, { place });
    if (!cell) warnOfNewKey(String(key), name, parent.keys() ?? [], problems);
    return String(key);
  });
}

function warnOfNewKey(key: string, owner: string, keys: readonly Value[], problems: Problems): void {
  const names = keys.map(jsonKey);
  const plain = key.replace(/@[^@.]+$/, "");
  if (plain !== key && names.includes(plain)) {
    fail("a path has no `@env` suffix", { hint: `write \`${plain}\`, and choose with \`-e\` or \`--select\`` });
  }
  const hint = didYouMean(key, names);
  if (hint && !names.includes(key)) problems.warn(`\`${owner}\` had no \`${key}\`, so this is a new key`, { hint });
}

/** A script that sets a tag should hear of it when the tag is empty, or reads as a number. */
function warnOfLostText(values: EnvironmentValues, { path, value, isTyped }: Change, problems: Problems): void {
  if (!isTyped || value === DELETE || typeof bare(value) === "string") return;
  if (typeof new Problems().attempt(() => bare(values.at(path)?.force() ?? null)) !== "string") return;
  problems.warn(`\`${pathText(path)}\` was text, and is now ${describe(value)}`, {
    hint: "`--string` takes the value as text",
  });
}

/** Of two values for one path, one would be lost. */
function refuseOverlaps(changes: readonly Change[]): void {
  const paths = new Set<string>();
  for (const { path } of changes.toSorted((a, b) => a.path.length - b.path.length)) {
    const outer = path.map((_, index) => pathText(path.slice(0, index + 1))).find((text) => paths.has(text));
    if (outer !== undefined) fail(`\`${outer}\` is set twice`);
    paths.add(pathText(path));
  }
}

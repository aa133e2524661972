import { join, resolve } from "node:path";
import type { Build } from "../compile/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import type { Choice } from "../project/choice.js";
import { type Conf, confNames, findConf, type Project } from "../project/index.js";
import { recompile } from "../rebuild/index.js";
import { compareNumbers, listBuilds, readFolder } from "../store/index.js";
import type { Overlays } from "../values/index.js";
import { asData, type Comparison, NOTHING, type Side } from "./comparison.js";
import { compareWithCommit } from "./history.js";
import { compareFound, compiledSide, type Found, settle, storedSide } from "./sides.js";

export interface CompareOptions {
  /** Laid over every environment that is compiled. */
  readonly overlays?: Overlays;
  /** Compare YAML, JSON and TOML as data. */
  readonly semantic?: boolean;
  /** `false` compiles every module, even one that has not changed since it was built. */
  readonly cache?: boolean | undefined;
}

export interface DiffOptions extends CompareOptions {
  /** The previous build (the default), the current one on disk, or the one that was current at a commit. */
  readonly against?: "previous" | "current" | { readonly git: string };
  /** How the confs were chosen, which says what removed environments are shown. By default all are, if all confs are given. */
  readonly choice?: Choice | undefined;
}

/**
 * Compares what each conf compiles to now with an earlier build of it. Against a commit, there follow comparisons for
 * the environments that were removed, and for the stored folders that were edited.
 */
export async function diff(project: Project, confs: readonly Conf[], options: DiffOptions = {}): Promise<Comparison[]> {
  const { against = "previous", overlays, cache, semantic } = options;
  // A pin decides what is deployed and built. Only the plain diff asks what the sources would change in it.
  const compiled = confs.filter(({ pin }) => pin === undefined || against === "previous");
  const builds = await recompile(project, compiled, { overlays, cache });
  const sides = new Map(
    compiled.map((conf, index) => [conf, { ...compiledSide(builds[index] as Build), conf: conf.file }]),
  );
  const now = new Map(confs.map((conf): [Conf, Side] => [conf, sides.get(conf) ?? pinnedSide(project, conf)]));
  const comparisons =
    typeof against === "string"
      ? Array.from(now, ([conf, side]) => compareFound(earlierBuild(project, conf, against), side))
      : await compareWithCommit(project, against.git, now, options.choice);
  return semantic ? comparisons.map(asData) : comparisons;
}

function earlierBuild(project: Project, conf: Conf, against: "previous" | "current"): Found {
  if (conf.pin !== undefined) return pinnedSide(project, conf);
  const stored = listBuilds(project, conf.name);
  const previous = stored.findLast((build) => compareNumbers(build.number, conf.number) < 0);
  const current = stored.find((build) => build.id === conf.id && !build.retired);
  const chosen = against === "previous" ? (previous ?? current) : current;
  return chosen ? storedSide(chosen) : NOTHING;
}

function pinnedSide({ buildsDir }: Project, { inUse, file }: Conf): Side {
  const folder = readFolder(join(buildsDir, inUse));
  if (!folder.manifest && !folder.damage) {
    fail(`\`${inUse}\` is pinned, but there is no such build`, {
      place: { file },
      hint: "`agc list` shows the builds",
    });
  }
  return settle({ name: inUse, origin: "builds", conf: file, pinned: true, folder }, NOTHING);
}

/** Compares two sides. Each is a conf, or text that names a build's id, an environment or a folder, in that order. */
export async function diffBetween(
  project: Project,
  before: Conf | string,
  after: Conf | string,
  options: CompareOptions = {},
): Promise<Comparison> {
  const comparison = compareFound(await find(project, before, options), await find(project, after, options));
  return options.semantic ? asData(comparison) : comparison;
}

async function find(project: Project, side: Conf | string, options: CompareOptions): Promise<Found> {
  if (typeof side !== "string") {
    const [build] = await recompile(project, [side], { overlays: options.overlays, cache: options.cache });
    return { ...compiledSide(build as Build), conf: side.file };
  }
  const [builds, environments] = [listBuilds(project), confNames(project)];
  const stored = builds.findLast(({ id }) => id === side);
  if (stored) return storedSide(stored);
  if (environments.includes(side)) return find(project, findConf(project, side), options);
  const folder = readFolder(resolve(project.options.cwd ?? ".", side));
  if (side !== "" && folder.state !== "missing") return { name: side, origin: "folder", folder };
  const hint = didYouMean(side, [...environments, ...builds.map(({ id }) => id)]) ?? "`agc list` shows the builds";
  return fail(`\`${side}\` is no build, environment or folder`, { hint });
}

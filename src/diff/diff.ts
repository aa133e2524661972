import { resolve } from "node:path";
import { type Build, compile } from "../compile/index.js";
import { didYouMean, fail } from "../diagnostics/index.js";
import { withCheckout } from "../git/repository.js";
import { type Conf, confNames, findConf, type Project } from "../project/index.js";
import { compareNumbers, listBuilds, readFolder } from "../store/index.js";
import type { Overlays } from "../values/index.js";
import { asData, type Comparison, NOTHING } from "./comparison.js";
import { buildsAt } from "./history.js";
import { compareFound, compiledSide, type Found, storedSide } from "./sides.js";

export interface CompareOptions {
  /** Laid over every environment that is compiled. */
  readonly overlays?: Overlays;
  /** Compare YAML, JSON and TOML as data. */
  readonly semantic?: boolean;
}

export interface DiffOptions extends CompareOptions {
  /** The previous build (the default), the current one on disk, or the one that was current at a commit. */
  readonly against?: "previous" | "current" | { readonly git: string };
}

/** Compares what each conf compiles to now with an earlier build of it. */
export async function diff(project: Project, confs: readonly Conf[], options: DiffOptions = {}): Promise<Comparison[]> {
  const { against = "previous", overlays } = options;
  const builds = await compile(project, confs, { overlays });
  const compareWith = (earlier: readonly Found[]): Comparison[] =>
    builds.map((build, index) => compare(earlier[index] ?? NOTHING, compiledSide(build), options));
  if (typeof against === "string") return compareWith(builds.map((build) => earlierBuild(project, build, against)));
  return withCheckout(project.root, against.git, async (checkout) =>
    compareWith(await buildsAt(checkout, project, confs, against.git)),
  );
}

function earlierBuild(project: Project, { id }: Build, against: "previous" | "current"): Found {
  const [name = "", number = ""] = id.split("/");
  const stored = listBuilds(project, name);
  const previous = stored.findLast((build) => compareNumbers(build.number, number) < 0);
  const current = stored.find((build) => build.id === id && !build.retired);
  const chosen = against === "previous" ? (previous ?? current) : current;
  return chosen ? storedSide(chosen) : NOTHING;
}

/** Compares two sides. Each is a conf, or text that names a build's id, an environment or a folder, in that order. */
export async function diffBetween(
  project: Project,
  before: Conf | string,
  after: Conf | string,
  options: CompareOptions = {},
): Promise<Comparison> {
  return compare(await find(project, before, options), await find(project, after, options), options);
}

async function find(project: Project, side: Conf | string, options: CompareOptions): Promise<Found> {
  if (typeof side !== "string") {
    const [build] = await compile(project, [side], { overlays: options.overlays });
    return compiledSide(build as Build);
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

function compare(before: Found, after: Found, { semantic }: CompareOptions): Comparison {
  const comparison = compareFound(before, after);
  return semantic ? asData(comparison) : comparison;
}

import { join } from "node:path";
import { fail, Problems } from "../diagnostics/index.js";
import { numberAfter } from "../edit/next.js";
import { withConfsAt } from "../git/confs-at.js";
import { type Conf, type Project, readConf } from "../project/index.js";
import { isFolder, listBuilds } from "../store/index.js";
import { readableConfs } from "../store/scope.js";
import { nameOf, numberOf } from "../store/target.js";
import type { ConfVersion } from "./numbering.js";
import type { Released } from "./released.js";

/** Which numbers a release may give to an environment. */
export class Numbers {
  private readonly named: string[];

  /** `versions` are the confs of the merge base and then of the release branch. */
  private constructor(
    private readonly project: Project,
    private readonly released: Released | undefined,
    private readonly versions: readonly ConfVersion[],
  ) {
    this.named = readableConfs(project).map(({ id }) => id);
  }

  static async open(project: Project, released: Released | undefined, confs: readonly Conf[]): Promise<Numbers> {
    if (!released) return new Numbers(project, undefined, []);
    const { repository } = released;
    const tips = released.tips.toReversed();
    const commits = new Set([
      ...tips.flatMap((tip) => released.baseOf(tip) ?? []),
      ...tips.map(({ commit }) => commit),
    ]);
    const files = confs.map(({ file }) => file);
    const versions: ConfVersion[] = [];
    for (const commit of commits)
      versions.push(...(await withConfsAt(project, { repository, commit, ref: commit }, files, versionsIn)));
    const names = new Set(confs.map(({ name }) => name));
    released.load(
      [...confs, ...versions.map(({ conf }) => conf)].flatMap(({ id, name }) => (names.has(name) ? id : [])),
    );
    return new Numbers(project, released, versions);
  }

  /** The versions of a conf that the released history has. */
  earlier({ name, file }: Conf): ConfVersion[] {
    const ofName = this.versions.filter(({ conf }) => conf.name === name);
    const ofFile = ofName.filter(({ conf }) => conf.file === file);
    return ofFile.length > 0 ? ofFile : ofName;
  }

  /** The versions of a conf whose number it may keep or go back to, if its sources give that released build. */
  candidates(own: ConfVersion): ConfVersion[] {
    const isAnothers = (id: string): boolean => id !== own.conf.id && this.named.includes(id);
    return [own, ...this.earlier(own.conf)].filter(
      ({ conf: { id } }) => this.released?.get(id)?.retired === false && !this.isRetired(id) && !isAnothers(id),
    );
  }

  /** The number for a build that is not released: the conf's own, unless that is used up or has been overtaken. */
  free({ id, name, number, file }: Conf): string {
    const ofName = (ids: readonly string[]): string[] => ids.filter((one) => nameOf(one) === name).map(numberOf);
    const released = ofName(this.released?.ids ?? []);
    const isInteger = (one: string): boolean => numberAfter(one) !== undefined;
    const isOvertaken = isInteger(number) && released.some((one) => isInteger(one) && BigInt(one) >= BigInt(number));
    if (!released.includes(number) && !this.isRetired(id) && !isOvertaken) return number;
    if (!isInteger(number)) {
      fail(`\`${id}\` is used up, and \`number\` is not an integer, so agc cannot choose the next`, {
        place: { file },
        hint: "set the next number by hand, then run the command again",
      });
    }
    const stored = listBuilds(this.project, name).map((build) => build.number);
    const highest = [number, ...released, ...stored, ...ofName(this.named)]
      .filter(isInteger)
      .reduce((most, one) => (BigInt(one) > most ? BigInt(one) : most), BigInt(number));
    const next = `${highest + 1n}`.padStart(number.startsWith("0") ? number.length : 0, "0");
    this.named.push(`${name}/${next}`);
    return next;
  }

  private isRetired(id: string): boolean {
    return isFolder(join(this.project.retiredDir, id));
  }
}

function versionsIn(then: Project): ConfVersion[] {
  const versionOf = (file: string): ConfVersion => ({ conf: readConf(then, file), text: then.sources.text(file).text });
  return then.confFiles.flatMap((file) => new Problems().attempt(() => versionOf(file)) ?? []);
}

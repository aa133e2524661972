import { join } from "node:path";
import { type Diagnostic, fail, Problems } from "../diagnostics/index.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject } from "../edit/plan.js";
import { type Conf, MANIFEST, type Project, readConf } from "../project/index.js";
import { compareNumbers, kindAt, listBuilds } from "../store/index.js";
import { fixedPathTargets, storedBuild } from "./fixed-path.js";
import type { Move, ReleasePlan } from "./plan.js";

/** Keeps each environment on a stored build: the one with this number, or else the one that it is on. */
export function planPin(project: Project, confs: readonly Conf[], number?: string): ReleasePlan {
  return planPins(project, confs, (conf) => {
    if (number === undefined) return conf.pin ?? conf.number;
    const wanted = number.replace(/\/+$/, "");
    const numbers = listBuilds(project, conf.name).map((build) => build.number);
    // `7` is a fair name for `007`.
    const isMeant = (one: string): boolean =>
      `${conf.name}/${one}` === wanted || one.replace(/^0+(?=\d)/, "") === wanted;
    const found = numbers.includes(wanted) ? wanted : numbers.find(isMeant);
    const hint = numbers.length === 0 ? "build it first" : `its builds are ${numbers.join(", ")}`;
    return found ?? fail(`\`${conf.name}\` has no build \`${number}\``, { hint });
  });
}

/** Pins the build before the one that each environment is on. */
export function planRollback(project: Project, confs: readonly Conf[]): ReleasePlan {
  return planPins(project, confs, ({ name, number, pin = number, inUse }) => {
    const earlier = listBuilds(project, name).filter((build) => compareNumbers(build.number, pin) < 0);
    const previous = earlier.findLast(({ retired, folder }) => !retired && kindAt(join(folder, MANIFEST)));
    const retired = earlier.findLast((build) => build.retired);
    const hint = retired && `\`${retired.id}\` is retired: move it back from \`_retired\` first`;
    return previous?.number ?? fail(`there is no build before \`${inUse}\` to go back to`, { hint });
  });
}

/** Puts each environment back on the build that its `number` names. */
export function planUnpin(project: Project, confs: readonly Conf[]): ReleasePlan {
  return planPins(project, confs, () => undefined);
}

function planPins(project: Project, confs: readonly Conf[], pinOf: (conf: Conf) => string | undefined): ReleasePlan {
  const problems = new Problems();
  const edits = confs.flatMap((conf) => {
    const edit = problems.attempt(() => {
      const pin = pinOf(conf);
      return pin === conf.pin ? undefined : planConfKeys(project, conf.file, { _pin: pin });
    });
    return edit ?? [];
  });
  problems.throwErrors();

  const after = editedProject(project, edits);
  const moves = confs.map(({ file, inUse }): Move => {
    const conf = readConf(after, project.confFiles.includes(file) ? file : project.sources.absolute(file));
    return { conf, from: inUse, state: conf.pin === undefined ? "unpinned" : "pinned" };
  });
  // Nothing may stand in the way of taking a pin away, not even a build that is yet to be made.
  const unbuilt = new Problems();
  const builds = moves.flatMap(
    ({ conf }) =>
      (conf.pin === undefined ? unbuilt : problems).attempt(() => storedBuild(project, conf.inUse, conf)) ?? [],
  );
  problems.throwErrors();
  const warnings = unbuilt.all.map(
    (one): Diagnostic => ({ ...one, severity: "warning", hint: "`agc release` builds it" }),
  );
  // The conf comes last: until it has changed, a second rollback chooses the same build again.
  const first = [
    ...fixedPathTargets(
      after,
      builds,
      moves.map(({ conf }) => conf),
    ).values(),
  ];
  return { moves, edits, first, last: [], restored: [], withdrawn: [], warnings };
}

import { join } from "node:path";
import { type Diagnostic, fail, Problems, shellWord } from "../diagnostics/index.js";
import { planConfKeys } from "../edit/conf-keys.js";
import { editedProject } from "../edit/plan.js";
import { type Conf, confName, MANIFEST, type Project } from "../project/index.js";
import { compareNumbers, kindAt, listBuilds } from "../store/index.js";
import { numberOf } from "../store/target.js";
import { checkBuild } from "./check.js";
import { fixedPathTargets, storedBuild } from "./fixed-path.js";
import { confAfter } from "./numbering.js";
import type { Move, ReleasePlan } from "./plan.js";
import { numberUsedBefore } from "./used-before.js";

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
  const plan = planPins(project, confs, ({ name, number, pin = number, inUse }) => {
    const earlier = listBuilds(project, name).filter((build) => compareNumbers(build.number, pin) < 0);
    const previous = earlier.findLast(({ retired, folder }) => !retired && kindAt(join(folder, MANIFEST)));
    const retired = earlier.findLast((build) => build.retired);
    const hint = retired && `\`${retired.id}\` is retired: move it back from \`_retired\` first`;
    return previous?.number ?? fail(`there is no build before \`${inUse}\` to go back to`, { hint });
  });
  return { ...plan, warnings: [...plan.warnings, ...plan.moves.flatMap((move) => skippedWarning(project, move))] };
}

/** The build with the next lower number may be one that was itself rolled back, or reverted. */
function skippedWarning(project: Project, { conf, from }: Move): Diagnostic[] {
  const before = numberUsedBefore(project, conf, numberOf(from));
  if (before === undefined || compareNumbers(before, numberOf(conf.inUse)) >= 0) return [];
  return [
    {
      severity: "warning",
      message: `by git's history, \`${conf.name}\` came to \`${from}\` from build ${before}, and not from ${conf.pin}`,
      hint: `to go back to that, run \`agc pin ${shellWord(before)} -e ${shellWord(confName(conf.file))}\``,
    },
  ];
}

/** Puts each environment back on the build that its `number` names. */
export async function planUnpin(project: Project, confs: readonly Conf[]): Promise<ReleasePlan> {
  const plan = planPins(project, confs, () => undefined);
  const after = editedProject(project, plan.edits);
  const warnings = [...plan.warnings];
  for (const { conf } of plan.moves.filter(({ conf }) => plan.edits.some(({ path }) => path === conf.file))) {
    // Nothing may stand in the way of taking a pin away, so sources that do not compile only count as changed.
    const verdict = await new Problems().attemptAsync(() => checkBuild(after, conf));
    if (verdict && !verdict.faults.some(({ kind }) => kind === "stale")) continue;
    const message = `\`${conf.name}\` is back on \`${conf.id}\`, but its sources have changed since that build`;
    warnings.push({ severity: "warning", message, hint: "run `agc release` before you commit" });
  }
  return { ...plan, warnings };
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
    const { conf } = confAfter(after, [], file);
    return { conf, from: inUse, state: conf.pin === undefined ? "unpinned" : "pinned" };
  });
  // A pin may be taken away although the build that follows is yet to be made.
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

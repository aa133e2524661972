import { fail } from "../diagnostics/index.js";
import { type Conf, confPairs, type Project, readConf } from "../project/index.js";
import { planConfKeys } from "./conf-keys.js";
import { applyEdits, type SourceEdit } from "./plan.js";

/** Adds one to a conf's `number`, and gives the conf as it then is. */
export function next(project: Project, conf: Conf, now = new Date()): Conf {
  return planNext(project, conf, now)();
}

/** The same for several confs. If one cannot be moved on, none is. */
export function nextOfAll(project: Project, confs: readonly Conf[], now = new Date()): Conf[] {
  applyEdits(
    project,
    confs.map((conf) => nextEdit(project, conf, now)),
  );
  return confs.map((conf) => reread(project, conf));
}

/** Fails if the conf cannot be moved on. Otherwise it gives the function that does so. */
export function planNext(project: Project, conf: Conf, now: Date): () => Conf {
  const edit = nextEdit(project, conf, now);
  return () => {
    applyEdits(project, [edit]);
    return reread(project, conf);
  };
}

/** `007` is followed by `008`. What is no integer is followed by nothing. */
export function numberAfter(number: string): string | undefined {
  if (!/^[-+]?\d+$/.test(number)) return undefined;
  return `${BigInt(number) + 1n}`.padStart(number.startsWith("0") ? number.length : 0, "0");
}

function nextEdit(project: Project, { file }: Conf, now: Date): SourceEdit {
  const pair = confPairs(project, file).findLast(({ key }) => key.text === "number");
  const isOwn = pair?.value.kind === "scalar" && pair.value.at > pair.key.at;
  const number = isOwn ? numberAfter(pair.value.text) : undefined;
  if (number === undefined) {
    fail("`number` is not written as an integer, so one cannot be added to it", {
      place: project.sources.text(file).place(pair?.key.at ?? 0),
      hint: "set the next number by hand",
    });
  }
  return planConfKeys(project, file, { number }, { now });
}

function reread(project: Project, { file }: Conf): Conf {
  return readConf(project, project.sources.absolute(file));
}

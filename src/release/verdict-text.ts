import { join } from "node:path";
import { count, type Diagnostic, NO_PAINT, type Paint, shellWord } from "../diagnostics/index.js";
import { statLines } from "../diff/formats/stat.js";
import { formatChanges } from "../diff/formats/text.js";
import { visible } from "../diff/visible.js";
import { type Conf, confName, MANIFEST, type Project, type ProjectOptions } from "../project/index.js";
import { shown } from "../store/disk.js";
import { LINE_ENDS_CAUSE, LINE_ENDS_FIX } from "../store/line-ends.js";
import { chmodCommand } from "./modes.js";
import type { Fault, Verdict } from "./verdict.js";

const FAULTS: Record<Fault["kind"], string> = {
  missing: "is missing: it has not been built",
  interrupted: "is interrupted: a build stopped halfway",
  stale: "is stale: its sources give something else",
  "no-manifest": "has no manifest",
  "damaged-manifest": "has a damaged manifest",
  "wrong-manifest": "has a stale manifest",
  "line-ends": `has other line ends than agc wrote: ${LINE_ENDS_CAUSE}`,
  "no-conf": "is the fixed path of no conf",
  edited: "was edited by hand",
  deleted: "is missing",
  "not-executable": "lacks its executable bit",
  tracked: "is tracked by git, but was not made by agc",
  "released-edited": "was changed after it was released on",
  "released-deleted": "was deleted, and not retired, after it was released on",
  "released-taken": "has other content than the build of that number on",
};

function describeFault({ id, subject }: Verdict, fault: Fault): string {
  if (subject === "fixed-path" && fault.kind === "stale") return visible(`${id} is out of date`);
  if (subject === "pinned" && fault.kind === "missing") return visible(`${id} is pinned, but there is no such build`);
  return visible(
    `${id}${"path" in fault ? `: ${fault.path}` : ""} ${FAULTS[fault.kind]}${"ref" in fault ? ` ${fault.ref}` : ""}`,
  );
}

function inputsRemark({ id, madeWith }: Verdict): string[] {
  if (madeWith === undefined) return [];
  return [visible(`${id} was built with ${madeWith}: check it with the same, or move them into the sources`)];
}

function describePass({ id, drift }: Verdict, paint: Paint): string {
  if (drift === undefined) return `${visible(id)} ${paint("green", "is up to date")}`;
  const moved =
    drift === "broken"
      ? "do not compile"
      : drift.length === 0
        ? "still give it"
        : `would change ${count(drift.length, "file")}`;
  return `${visible(id)} ${paint("green", "is pinned, and intact")}; its sources ${moved}`;
}

/** What is wrong with one build, its diff, and the files that agc did not make. */
export function formatVerdict(verdict: Verdict, style: { stat?: boolean; paint?: Paint } = {}): string {
  const { id, faults, changes, foreign } = verdict;
  const { stat, paint = NO_PAINT } = style;
  const lines = [
    ...(faults.length === 0 ? [describePass(verdict, paint)] : []),
    ...faults.map((fault) => paint("red", describeFault(verdict, fault))),
    ...inputsRemark(verdict),
    ...foreign.map((path) => paint("dim", visible(`${id}: ${path} was not made by agc`))),
    ...(stat ? statLines(changes, paint) : []),
  ];
  return `${lines.join("\n")}\n${stat ? "" : formatChanges(changes, paint)}`;
}

/** Each fault as an error: on the file that was tampered with, or else on the build's conf. */
export function faultDiagnostics(project: Project, verdict: Verdict): Diagnostic[] {
  const { folder, conf, faults, changes } = verdict;
  return faults.map((fault) => {
    const path = "path" in fault && fault.kind !== "deleted" ? fault.path : undefined;
    const file = path === undefined ? conf?.file : project.sources.pathOf(join(folder, path));
    const line = (changes.find((change) => change.path === path)?.lines?.edits[0]?.before.start ?? 0) + 1;
    const notes = inputsRemark(verdict).map((message) => ({ message }));
    const hint = fault.kind === "line-ends" ? LINE_ENDS_FIX : `run \`${fixCommand(project, verdict)}\``;
    const place = file === undefined ? undefined : { file, line };
    return { severity: "error", message: describeFault(verdict, fault), place, notes, hint };
  });
}

/** The command that fixes what a check found, for a shell in the same folder and with the same options. */
export function fixCommand(project: Project, verdict: Verdict): string {
  const { folder, faults, needsChmod = [] } = verdict;
  if (faults.some(({ kind }) => kind === "line-ends")) return `# ${LINE_ENDS_FIX}`;
  if (faults.some(({ kind }) => kind === "no-conf")) return `rm -r ${pathsIn(folder, [""])}`;
  const tracked = faults.flatMap((fault) => (fault.kind === "tracked" ? fault.path : []));
  const commands = [
    tracked.length > 0 && `git rm --cached ${pathsIn(folder, tracked)}`,
    needsChmod.length > 0 && chmodCommand(needsChmod),
    (tracked.length < faults.length || faults.length === 0) && rewriteCommand(project, verdict),
  ];
  return commands.filter(Boolean).join(" && ");
}

function rewriteCommand(
  project: Project,
  { folder, subject, conf, faults, needsForce, needsRelease }: Verdict,
): string {
  const agc = (command: string): string => {
    const words = [...confFlags(project, conf), ...optionFlags(project.options), ...(needsForce ? ["--force"] : [])];
    return ["agc", command, ...words.map(shellWord)].join(" ");
  };
  if (needsRelease) return agc("release");
  if (subject === "build" || subject === "fixed-path") return agc("build");
  const has = (kind: Fault["kind"]): boolean => faults.some((fault) => fault.kind === kind);
  if (subject === "pinned" && has("missing")) return agc("unpin");
  if (subject === "stored" && has("no-manifest")) return `git rm -r --cached ${pathsIn(folder, [""])}`;
  // No sources give such a build any more. The last commit that wrote its manifest has it whole.
  const paths = faults.flatMap((fault) => (fault.kind === "tracked" ? [] : "path" in fault ? fault.path : MANIFEST));
  const commit = `$(git log -1 --diff-filter=d --format=%H -- ${pathsIn(folder, [MANIFEST])})`;
  return `git restore --source=${commit} -- ${pathsIn(folder, paths)}`;
}

function pathsIn(folder: string, paths: readonly string[]): string {
  return paths.map((path) => shellWord(shown(join(folder, path)).replace(/^-/, "./-"))).join(" ");
}

function confFlags({ confFiles }: Project, conf: Conf | undefined): string[] {
  if (!conf) return [];
  return confFiles.includes(conf.file) ? ["-e", confName(conf.file)] : ["--conf", conf.file];
}

/** The flags that open a project with these options. */
export function optionFlags({ root, config, buildsDir, dialect, compat, strict }: ProjectOptions): string[] {
  const paths = Object.entries({ "-C": root, "--config": config, "--builds-dir": buildsDir, "--dialect": dialect });
  const switches = Object.entries({ compat, strict });
  return [
    ...paths.flatMap(([flag, path]) => (path === undefined ? [] : [flag, path])),
    ...switches.flatMap(([name, on]) => (on === undefined ? [] : `--${on ? "" : "no-"}${name}`)),
  ];
}

import { type Diagnostic, NO_PAINT, type Paint, shellWord } from "../diagnostics/index.js";
import { statLines } from "../diff/formats/stat.js";
import { formatChanges } from "../diff/formats/text.js";
import { visible } from "../diff/visible.js";
import { CONF_FILE, type Project, type ProjectOptions } from "../project/index.js";
import type { Fault, Verdict } from "./check.js";

const FAULTS: Record<Fault["kind"], string> = {
  missing: "is missing: it has not been built",
  interrupted: "is interrupted: a build stopped halfway",
  stale: "is stale: its sources give something else",
  "no-manifest": "has no manifest",
  "damaged-manifest": "has a damaged manifest",
  "wrong-manifest": "has a stale manifest",
  edited: "was edited by hand",
  deleted: "is missing",
  "not-executable": "lacks its executable bit",
};

function describeFault(id: string, fault: Fault): string {
  return visible(`${id}${"path" in fault ? `: ${fault.path}` : ""} ${FAULTS[fault.kind]}`);
}

function inputsRemark({ id, madeWith }: Verdict): string[] {
  if (madeWith === undefined) return [];
  return [visible(`${id} was built with ${madeWith}: check it with the same, or move them into the sources`)];
}

/** What is wrong with one build, its diff, and the files that agc did not make. */
export function formatVerdict(verdict: Verdict, style: { stat?: boolean; paint?: Paint } = {}): string {
  const { id, faults, changes, foreign } = verdict;
  const { stat, paint = NO_PAINT } = style;
  const lines = [
    ...(faults.length === 0 ? [`${visible(id)} ${paint("green", "is up to date")}`] : []),
    ...faults.map((fault) => paint("red", describeFault(id, fault))),
    ...inputsRemark(verdict),
    ...foreign.map((path) => paint("dim", visible(`${id}: ${path} was not made by agc`))),
    ...(stat ? statLines(changes, paint) : []),
  ];
  return `${lines.join("\n")}\n${stat ? "" : formatChanges(changes, paint)}`;
}

/** Each fault as an error: on the file that was tampered with, or else on the build's conf. */
export function faultDiagnostics(project: Project, verdict: Verdict): Diagnostic[] {
  const { id, conf, faults, changes } = verdict;
  return faults.map((fault) => {
    const change = "path" in fault ? changes.find(({ path }) => path === fault.path) : undefined;
    const file = change?.before ? project.sources.pathOf(`${project.buildsDir}/${id}/${change.path}`) : conf.file;
    const line = (change?.lines?.edits[0]?.before.start ?? 0) + 1;
    const notes = inputsRemark(verdict).map((message) => ({ message }));
    const hint = `run \`${mendCommand(project, verdict)}\``;
    return { severity: "error", message: describeFault(id, fault), place: { file, line }, notes, hint };
  });
}

/** The command that mends a build, for a shell in the same folder and with the same options. */
export function mendCommand(project: Project, { conf, needsForce }: Verdict): string {
  const name = project.confFiles.includes(conf.file) ? CONF_FILE.exec(conf.file)?.[1] : undefined;
  const choice = name === undefined ? ["--conf", conf.file] : ["-e", name];
  const words = [...choice, ...optionFlags(project.options), ...(needsForce ? ["--force"] : [])];
  return `agc build ${words.map(shellWord).join(" ")}`;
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

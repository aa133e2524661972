import { type Diagnostic, NO_PAINT, type Paint } from "../../diagnostics/index.js";
import { CONF_FILE, type Project } from "../../project/index.js";
import type { Fault, Verdict } from "../check.js";
import { visible } from "../visible.js";
import { statLines } from "./stat.js";
import { formatChanges } from "./text.js";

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
  const { root, config, buildsDir, compat, strict } = project.options;
  const name = project.confFiles.includes(conf.file) ? CONF_FILE.exec(conf.file)?.[1] : undefined;
  const valued = [
    ["-C", root],
    name === undefined ? ["--conf", conf.file] : ["-e", name],
    ["--config", config],
    ["--builds-dir", buildsDir],
  ].filter(([, value]) => value !== undefined);
  const switches = [compat && "--compat", strict === false && "--no-strict", needsForce && "--force"];
  const words = ["agc", "build", ...valued.flat(), ...switches].filter((word) => typeof word === "string");
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}

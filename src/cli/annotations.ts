import { existsSync } from "node:fs";
import { dirname, join, relative, resolve, sep } from "node:path";
import { type Diagnostic, errors, type Place, projects } from "../index.js";

export function wantsAnnotations(): boolean {
  return !["", "false", "0"].includes(process.env.GITHUB_ACTIONS ?? "");
}

/** The workflow commands that make GitHub show diagnostics on their lines. `root` is the one that `-C` names. */
export function annotations(diagnostics: readonly Diagnostic[], root = projects.findRoot(process.cwd())): string {
  return [...new Set(diagnostics.map((diagnostic) => annotation(diagnostic, root)))].join("");
}

function annotation({ severity, message, place, notes = [], environments, hint }: Diagnostic, root: string): string {
  const lines = [
    message,
    ...notes.map((note) => [note.message, note.place && errors.fileAndLine(note.place)].filter(Boolean).join(" ")),
    ...(environments ? [`in ${environments.join(", ")}`] : []),
    ...(hint ? [`hint: ${hint}`] : []),
  ];
  const properties = Object.entries({ ...(place && position(place, root)), title: "agc" })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escaped(`${value}`, /[%\r\n:,]/g)}`);
  return `::${severity} ${properties.join(",")}::${escaped(lines.join("\n"), /[%\r\n]/g)}\n`;
}

/** GitHub finds a file by its path from the top of the repository, which may lie above the project. */
function position({ file, line, column }: Place, root: string): object {
  // Commands that need no project name their files from the working folder.
  const base = [resolve(root), process.cwd()].find((folder) => existsSync(resolve(folder, file)));
  if (base === undefined) return {};
  return { file: relative(repositoryOf(base), resolve(base, file)).replaceAll(sep, "/"), line, col: column };
}

function repositoryOf(root: string): string {
  for (let folder = root; ; folder = dirname(folder)) {
    if (existsSync(join(folder, ".git")) || folder === process.env.GITHUB_WORKSPACE) return folder;
    if (folder === dirname(folder)) return root;
  }
}

function escaped(text: string, special: RegExp): string {
  return text.replace(special, encodeURIComponent).replace(/(?!\t)\p{Cc}/gu, "\ufffd");
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { type AgcError, type Project, store } from "../index.js";

const NOTE = "this looks like a project of agile_conf: `compat: true` in `.agcrc.yaml` builds it as that tool does";

/** An error of the default mode, with a note if the project seems to have been written for agile_conf. */
export function withCompatHint(error: AgcError, project: Project): AgcError {
  const last = error.diagnostics.findLast(({ severity, place }) => severity === "error" && place?.line !== undefined);
  if (!last || !seemsOld(project)) return error;
  const noted = { ...last, notes: [...(last.notes ?? []), { message: NOTE }] };
  return error.map((one) => (one === last ? noted : one));
}

/** agile_conf has no settings, and its builds have no manifest. */
function seemsOld(project: Project): boolean {
  const { sources, settingsFile, options } = project;
  if (settingsFile || (options.compat ?? options.dialect ?? options.strict) !== undefined) return false;
  const builds = store.listBuilds(project);
  if (builds.length > 0) return !builds.some(({ folder }) => existsSync(join(folder, store.MANIFEST)));
  const makefile = sources.kind("Makefile") ? Buffer.from(sources.file("Makefile").bytes).toString() : "";
  const hasMarks = sources.kind("_script") || sources.kind("shortcuts.sh") || /agc (?:id|where)\b/.test(makefile);
  // The boilerplates have those too, and this file beside them.
  return Boolean(hasMarks) && !sources.kind(".gitattributes");
}

import { existsSync } from "node:fs";
import { join } from "node:path";
import { MANIFEST, type Project } from "../project/index.js";
import { listBuilds } from "./list.js";

/** agile_conf has no settings, and its builds have no manifest. */
export function seemsWrittenForAgileConf(project: Project): boolean {
  const { sources, settingsFile, options } = project;
  if (settingsFile || (options.compat ?? options.dialect ?? options.strict) !== undefined) return false;
  const builds = listBuilds(project);
  if (builds.length > 0) return !builds.some(({ folder }) => existsSync(join(folder, MANIFEST)));
  const makefile = sources.kind("Makefile") ? Buffer.from(sources.file("Makefile").bytes).toString() : "";
  const hasMarks = sources.kind("_script") || sources.kind("shortcuts.sh") || /agc (?:id|where)\b/.test(makefile);
  // The boilerplates have those too, and this file beside them.
  return Boolean(hasMarks) && !sources.kind(".gitattributes");
}

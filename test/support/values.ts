import { AgcError, data, findConf, openProject } from "../../src/index.js";
import { project } from "./sandbox.js";

/** The resolved `project` layer of a project.yaml, through the built command. */
export function resolved(yaml, ...flags) {
  return JSON.parse(project({ "project.yaml": yaml }).ok("inspect", "project", "--json", ...flags));
}

/** The errors that a project.yaml gives. */
export function refused(yaml, ...flags) {
  return project({ "project.yaml": yaml }).fails("inspect", ...flags);
}

/** The same in process: the value at a path in a sandbox, or else the error, with any warnings. Each is one line. */
export async function inspect(box, env, path = "project", options = {}) {
  const line = ({ place, message, hint, notes = [] }) =>
    [`${place?.file}:${place?.line}: ${message}`, ...notes.map((note) => `line ${note.place?.line}`), hint].join("; ");
  const warnings = [];
  try {
    const opened = await openProject({ root: box.root, ...options });
    const onWarning = (warning) => warnings.push(line(warning));
    const value = await data.resolvePath(opened, findConf(opened, env), path, {
      onWarning,
      overlays: options.overlays,
    });
    return { value: data.toPlain(value), warnings };
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    return { error: error.diagnostics.map(line).join("\n"), warnings };
  }
}

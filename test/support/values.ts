import { project } from "./sandbox.js";

/** The resolved `project` layer of a project.yaml, through the built command. */
export function resolved(yaml, ...flags) {
  return JSON.parse(project({ "project.yaml": yaml }).ok("inspect", "project", "--json", ...flags));
}

/** The errors that a project.yaml gives. */
export function refused(yaml, ...flags) {
  return project({ "project.yaml": yaml }).fails("inspect", ...flags);
}

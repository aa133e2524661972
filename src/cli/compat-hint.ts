import { type AgcError, type Project, projects } from "../index.js";

const NOTE = "this looks like a project of agile_conf: `compat: true` in `.agcrc.yaml` builds it as that tool does";

/** An error of the default mode, with a note if the project seems to have been written for agile_conf. */
export function withCompatHint(error: AgcError, project: Project): AgcError {
  const last = error.diagnostics.findLast(({ severity, place }) => severity === "error" && place?.line !== undefined);
  if (!last || !projects.seemsWrittenForAgileConf(project)) return error;
  const noted = { ...last, notes: [...(last.notes ?? []), { message: NOTE }] };
  return error.map((one) => (one === last ? noted : one));
}

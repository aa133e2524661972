import type { Place } from "../../diagnostics/index.js";
import type { Project } from "../../project/index.js";
import { DataDocument } from "../../validate/documents.js";
import type { Path } from "../../values/index.js";

/** Where something under `validate` stands in the settings. Settings that are code have no lines. */
export function validatePlace({ settingsFile, sources }: Project, path: Path): Place {
  const file = settingsFile?.path ?? ".";
  if (!settingsFile || /\.[cm]?js$/.test(file)) return { file };
  const source = sources.text(file);
  const [document] = DataDocument.allIn(source);
  const steps = [...(/package\.\w+$/.test(file) ? ["agc"] : []), "validate", ...path];
  return source.place(document?.spot(steps).at ?? 0);
}

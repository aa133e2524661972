import { accessSync, constants } from "node:fs";
import { dirname, join } from "node:path";
import { AgcError, type Diagnostic } from "../diagnostics/index.js";
import { hasFolder, shown, trying } from "./disk.js";
import { foldersOf } from "./paths.js";
import type { Loss, Plan } from "./plan.js";

export interface Consent {
  /** Overwrite and remove what people edited or put there. */
  readonly force?: boolean;
  /** In a folder with no manifest, overwrite what the build makes. */
  readonly adopt?: boolean;
}

/** Fails, with every reason, if the plan would destroy something that agc did not write. */
export function refuseLosses({ folder, found: { listing }, losses }: Plan, { force, adopt }: Consent): void {
  if (force) return;
  if (listing?.damage) throw new AgcError([listing.damage]);
  if (losses.length === 0) return;
  const lost = new Set(losses.map(({ path }) => path));
  const written = new Set(listing?.checksums.filter(([path]) => lost.has(path)).map(([path, digest]) => digest + path));
  const refusals = losses
    .filter(({ path, digest, fate }) => (listing ? !written.has(digest + path) : !(adopt && fate === "overwritten")))
    .map((loss): Diagnostic => {
      const name = `\`${shown(join(folder, loss.path))}\``;
      if (listing?.manifest.files.has(loss.path)) return edited(name, loss);
      return listing || loss.fate === "displaced" ? foreign(name, loss) : unlisted(name);
    });
  if (refusals.length > 0) throw new AgcError(refusals);
}

function edited(name: string, { fate }: Loss): Diagnostic {
  return {
    severity: "error",
    message: `${name} was edited by hand, and the build would ${fate === "overwritten" ? "overwrite" : "remove"} it`,
    hint: "carry the edit over to the sources if it should last; `--force` discards it",
  };
}

function foreign(name: string, { fate }: Loss): Diagnostic {
  const threat = fate === "overwritten" ? "the build would overwrite it" : "is in the way of an output";
  return {
    severity: "error",
    message: `${name} was not made by agc, and ${threat}`,
    hint: "move it elsewhere, or discard it with `--force`",
  };
}

function unlisted(name: string): Diagnostic {
  return {
    severity: "error",
    message: `${name} would change, and its folder has no manifest to tell whether it was edited`,
    hint: "for a build of agile_conf, put `compat: true` in the settings; or overwrite it with `--force`",
  };
}

/** A read-only folder would otherwise stop the work halfway. */
export function refuseReadOnly(plan: Plan): void {
  for (const folder of foldersToChange(plan)) trying("write to", folder, () => accessSync(folder, constants.W_OK));
}

function foldersToChange({ folder, fresh, found, manifestText, added, rewritten, removed }: Plan): string[] {
  if (fresh) return [dirname(folder)].filter(hasFolder);
  const paths = [...added, ...rewritten, ...removed];
  if (paths.length === 0 && manifestText === found.manifestText) return [];
  const inner = [...foldersOf(paths)].filter((path) => found.entries.get(path) === "folder");
  return [folder, ...inner.map((path) => join(folder, path))];
}

import { accessSync, constants } from "node:fs";
import { dirname, join } from "node:path";
import { AgcError, type Diagnostic } from "../diagnostics/index.js";
import { readFile, shown, trying } from "./disk.js";
import { hasOtherLineEnds, LINE_ENDS_CAUSE, LINE_ENDS_FIX } from "./line-ends.js";
import { MANIFEST } from "./manifest.js";
import { madeByGit } from "./merged.js";
import { foldersOf } from "./paths.js";
import type { Loss, Plan } from "./plan.js";
import { isFolder } from "./read-folder.js";

export interface Consent {
  /** Overwrite and remove what people edited or put there. */
  readonly force?: boolean;
  /** In a folder with no manifest, overwrite what the build makes. */
  readonly adopt?: boolean;
}

/** Fails, with every reason, if the plan would destroy something that agc did not write. */
export function refuseLosses(plan: Plan, { force, adopt }: Consent): void {
  const { folder, losses } = plan;
  const { listing } = plan.found;
  if (force || (losses.length === 0 && !listing?.damage)) return;
  const lost = new Set(losses.map(({ path }) => path));
  const written = new Set(
    listing?.checksums.filter((checksum) => lost.has(checksum[0])).map(([path, digest]) => digest + path),
  );
  const doubtful = losses.filter(({ path, digest, fate }) =>
    listing ? !written.has(digest + path) : !(adopt && fate === "overwritten"),
  );
  if (doubtful.length === 0 && !listing?.damage) return;
  const excused = madeByGit(plan, [MANIFEST, ...doubtful.map(({ path }) => path)]);
  if (listing?.damage && !excused.has(MANIFEST)) throw new AgcError([listing.damage]);
  const refusals = doubtful
    .filter(({ path }) => !excused.has(path))
    .map((loss): Diagnostic => {
      const name = `\`${shown(join(folder, loss.path))}\``;
      if (listing?.manifest.files.has(loss.path))
        return isConverted(plan, loss) ? converted(folder) : edited(name, loss);
      return listing || loss.fate === "displaced" ? foreign(name, loss) : unlisted(name);
    });
  if (refusals.length > 0) throw new AgcError(refusals);
}

function isConverted({ folder, found: { entries, listing } }: Plan, { path }: Loss): boolean {
  const digest = listing?.manifest.files.get(path);
  return entries.get(path) === "file" && hasOtherLineEnds(readFile(join(folder, path)).bytes, digest);
}

function converted(folder: string): Diagnostic {
  const message = `files in \`${shown(folder)}\` have other line ends than agc wrote: ${LINE_ENDS_CAUSE}`;
  return { severity: "error", message, hint: LINE_ENDS_FIX };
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
  if (fresh) return [dirname(folder)].filter(isFolder);
  const paths = [...added, ...rewritten, ...removed];
  if (paths.length === 0 && manifestText === found.manifestText) return [];
  const inner = [...foldersOf(paths)].filter((path) => found.entries.get(path) === "folder");
  return [folder, ...inner.map((path) => join(folder, path))];
}

import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Build, Files } from "../compile/index.js";
import { fail } from "../diagnostics/index.js";
import { isInside, type Project } from "../project/index.js";
import { textFile } from "./apply.js";
import { shown, trying } from "./disk.js";
import { formatManifest, MANIFEST, manifestOf } from "./manifest.js";
import { readFolder } from "./read-folder.js";
import { holdsNothing } from "./scratch.js";
import { removeFiles, writeFolder } from "./write-folder.js";

const IGNORE_FILE = ".gitignore";
const IGNORE_ALL = "# Real secrets, written by agc reveal.\n*\n";

/** Where a build with its real secrets goes: a folder that git ignores, and the build's path inside that. */
export interface Vault {
  readonly top: string;
  readonly prefix: string;
  readonly folder: string;
}

/** `_revealed/<id>`, or else the absolute folder `out`. It is an error if secrets would not be safe there. */
export function vaultFor(
  { root, buildsDir, retiredDir, currentDir }: Project,
  id: string,
  out: string | undefined,
): Vault {
  const [top, prefix] = out === undefined ? [join(root, "_revealed"), `${id}/`] : [out, ""];
  const folder = resolve(top, prefix);
  const hint = "name a new folder elsewhere with `--out`";
  for (const committed of [buildsDir, retiredDir, currentDir ?? buildsDir].map(wouldBeAt)) {
    if (isInside(wouldBeAt(folder), committed) || isInside(committed, wouldBeAt(top))) {
      fail(`secrets never go into the builds folder, and \`${shown(folder)}\` overlaps \`${shown(committed)}\``, {
        hint,
      });
    }
  }
  if (out !== undefined && !isVaultOrEmpty(out)) {
    fail(`\`${shown(out)}\` holds other files, and would be hidden from git and from other users`, { hint });
  }
  return { top, prefix, folder };
}

/** The real path of something that may not exist yet. */
function wouldBeAt(path: string): string {
  return existsSync(path) ? realpathSync.native(path) : join(wouldBeAt(dirname(path)), basename(path));
}

function isVaultOrEmpty(folder: string): boolean {
  const ignoreFile = join(folder, IGNORE_FILE);
  return trying("read", folder, () =>
    existsSync(ignoreFile) ? readFileSync(ignoreFile, "utf8").endsWith(IGNORE_ALL) : holdsNothing(folder),
  );
}

/** Replaces what an earlier reveal wrote. Files that other tools left there, such as their state, stay. */
export function writeRevealed(build: Build, { top, prefix, folder }: Vault): void {
  const write = (files: Files): void => writeFolder(files, top, { force: true, private: true });
  const ownRules = prefix === "" ? build.files.get(IGNORE_FILE) : undefined;
  const ignoreFile = textFile(ownRules ? `${Buffer.from(ownRules.bytes)}\n${IGNORE_ALL}` : IGNORE_ALL);
  const files = new Map(build.files);
  if (ownRules) files.set(IGNORE_FILE, ignoreFile);

  // In this order, a kill leaves no secret that git sees, nor one that the next run does not know to remove.
  write(new Map([[IGNORE_FILE, ignoreFile]]));
  removeStale(folder, files);
  write(new Map([[prefix + MANIFEST, textFile(formatManifest(manifestOf({ ...build, files })))]]));
  write(new Map(Array.from(files, ([path, file]) => [prefix + path, file])));
}

function removeStale(folder: string, wanted: Files): void {
  const { files, manifest } = readFolder(folder);
  const stale = [...files.keys()].filter(
    (path) => manifest?.files.has(path) && !wanted.has(path) && path !== IGNORE_FILE,
  );
  removeFiles(folder, stale);
}

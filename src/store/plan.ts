import { join } from "node:path";
import type { BuildFile, Files } from "../compile/index.js";
import { fail } from "../diagnostics/index.js";
import { fixedMode, hasFolder, type Kind, readFile } from "./disk.js";
import { digestAt, type Inventory, takeInventory } from "./inventory.js";
import { digestOf, formatManifest, MANIFEST, type Manifest, manifestOf, storedFiles } from "./manifest.js";
import { Obstacles } from "./obstacles.js";
import { foldersOf, staysInside } from "./paths.js";
import { folderOf, type Target } from "./target.js";

const LONGEST_NAME = 255;

/** Something on disk that the plan overwrites or removes. */
export interface Loss {
  readonly path: string;
  readonly digest: string;
  /** It is only in the way of an output with another path, or the build no longer makes it. */
  readonly fate: "overwritten" | "displaced" | "dropped";
}

/** What turns a folder into a build. Working it out changes nothing. */
export interface Plan {
  readonly id: string;
  readonly folder: string;
  /** The builds folder, or the like, that holds it. */
  readonly shelf: string;
  /** The folder does not exist yet. */
  readonly fresh: boolean;
  readonly files: Files;
  readonly manifest: Manifest;
  /** There is none if the folder is to have no manifest. */
  readonly manifestText: string | undefined;
  readonly restores: boolean;
  readonly found: Inventory;
  readonly added: readonly string[];
  readonly rewritten: readonly string[];
  /** New modes for files whose bytes stay. */
  readonly modes: ReadonlyMap<string, number>;
  readonly removed: readonly string[];
  /** Folders to remove if they end up empty, each after those inside it. */
  readonly emptied: readonly string[];
  readonly losses: readonly Loss[];
}

/** With `adopt`, an executable bit that was added by hand stays, as agile_conf's Makefiles add it after each build. */
export function planBuild(build: Target, buildsDir: string, adopt = false): Plan {
  const { shelf, path } = build.place ?? { shelf: buildsDir, path: build.id };
  const folder = folderOf(build, buildsDir);
  const files = build.manifestText === null ? build.files : storedFiles(build);
  if (!staysInside(path)) fail(`\`${path}\` leads out of the builds folder`);
  const fresh = ![...foldersOf([path]), path].every((part) => hasFolder(join(shelf, part)));
  checkPaths(files);
  const manifest = manifestOf({ ...build, files });
  const text = formatManifest(manifest);
  const found: Inventory = fresh ? { entries: new Map<string, Kind>() } : takeInventory(folder, { manifest, text });
  const { added, rewritten, modes, overwritten } = compareFiles(files, folder, found, adopt);
  const listed = found.manifestText === text ? [] : (found.listing?.checksums ?? []);
  const dropped = listed.filter((checksum) => !files.has(checksum[0])).map(([path]) => path);
  const { cleared, emptied } = clearWay(files, { added: fresh ? [] : added, dropped }, folder, found);
  return {
    id: build.id,
    folder,
    shelf,
    fresh,
    files,
    manifest,
    manifestText: build.manifestText === null ? undefined : (build.manifestText ?? text),
    restores: build.restores === true,
    found,
    added,
    rewritten,
    modes,
    removed: cleared.map(({ path }) => path),
    emptied,
    losses: [...overwritten, ...cleared],
  };
}

function checkPaths(files: Files): void {
  for (const path of files.keys()) {
    if (!staysInside(path)) fail(`\`${path}\` leads out of the build`);
    if (path.length * 3 > LONGEST_NAME && path.split("/").some((name) => Buffer.byteLength(name) > LONGEST_NAME)) {
      fail(`the output \`${path}\` has a name longer than the ${LONGEST_NAME} bytes that file systems take`);
    }
    if (path.startsWith(".") && path.split("/", 1)[0]?.toLowerCase() === MANIFEST) {
      fail(`the output \`${path}\` would take the place of the manifest`, { hint: "give its source another name" });
    }
  }
}

function compareFiles(files: Files, folder: string, { entries, listing }: Inventory, adopt: boolean) {
  const added: string[] = [];
  const overwritten: Loss[] = [];
  const modes = new Map<string, number>();
  for (const path of files.keys()) {
    const file = files.get(path) as BuildFile;
    const kind = entries.get(path);
    if (kind === undefined || kind === "folder") {
      added.push(path);
      continue;
    }
    // The manifest says whether another process has built here since the file was seen.
    if (file.storedIn?.includes(folder) && !listing?.interrupted && listing?.manifest.files.get(path) === file.digest)
      continue;
    const old = kind === "file" ? readFile(`${folder}/${path}`) : undefined;
    if (!old || Buffer.compare(old.bytes, file.bytes) !== 0) {
      const digest = old ? digestOf(old.bytes) : digestAt(`${folder}/${path}`, kind);
      overwritten.push({ path, digest, fate: "overwritten" });
    } else if (fixedMode(old, file) !== old.mode && !(adopt && old.executable)) modes.set(path, fixedMode(old, file));
  }
  return { added, rewritten: overwritten.map(({ path }) => path), modes, overwritten };
}

/** Only what the folder was seen to hold is ever removed, so no line of a manifest can lead out of it. */
function clearWay(
  files: Files,
  { added, dropped }: Record<"added" | "dropped", readonly string[]>,
  folder: string,
  { entries }: Inventory,
) {
  const obstacles = new Obstacles(folder, entries);
  const inTheWay = new Set(added.flatMap((path) => obstacles.before(path)));
  const cleared: Loss[] = [];
  for (const path of new Set([...dropped, ...inTheWay])) {
    const kind = entries.get(path);
    if (kind === undefined || kind === "folder") continue;
    const fate = inTheWay.has(path) ? "displaced" : "dropped";
    cleared.push({ path, digest: digestAt(`${folder}/${path}`, kind), fate });
  }
  const needed = dropped.length > 0 ? foldersOf(files.keys()) : undefined;
  const emptied = [...new Set([...foldersOf(dropped), ...inTheWay])]
    .filter((path) => entries.get(path) === "folder" && !needed?.has(path))
    .sort((a, b) => b.length - a.length);
  return { cleared, emptied };
}

import type { Build, Files } from "../compile/index.js";
import { AgcError, type Diagnostic } from "../diagnostics/index.js";
import { type Folder, readFolder, type StoredBuild } from "../store/index.js";
import { type Comparison, compareSides, type Label, type Side } from "./comparison.js";
import { visible } from "./visible.js";

/** A side as it was found, before it is known which of its files count. */
export type Found = Side | (Label & { readonly folder: Folder; readonly path?: string });

export function compiledSide({ id, files, warnings }: Build): Side {
  return { name: id, origin: "sources", files, warnings };
}

export function storedSide({ id, folder, retired }: StoredBuild): Found {
  return { name: id, origin: retired ? "retired" : "builds", folder: readFolder(folder), path: folder };
}

/** The files of a build that agc made. With no manifest to say so, those that `known` has too. */
export function madeFiles({ files, manifest }: Folder, known: ReadonlyMap<string, unknown>): Files {
  return new Map([...files].filter(([path]) => (manifest?.files ?? known).has(path)));
}

/** Compares what agc made. Other tools keep state in builds, often with secrets, and no diff may show it. */
export function compareFound(before: Found, after: Found): Comparison {
  const [old, fresh] = [settle(before, after), settle(after, before)];
  // An output that the compile found as it is in that very folder need not be read to be compared.
  const place = "folder" in before ? before.path : undefined;
  const isEqual = (path: string): boolean =>
    old.files.has(path) && fresh.files.get(path)?.storedIn?.includes(place as string) === true;
  const rest = (side: Side): Side => ({ ...side, files: new Map([...side.files].filter(([path]) => !isEqual(path))) });
  return place === undefined ? compareSides(old, fresh) : compareSides(rest(old), rest(fresh));
}

/** The side with those of its files that count. */
export function settle(found: Found, other: Found): Side {
  if (!("folder" in found)) return found;
  const { folder, path: _, ...label } = found;
  if (folder.damage) throw new AgcError([folder.damage]);
  const known = "folder" in other ? other.folder.files : other.files;
  const isPlainFolder = found.origin === "folder" && !folder.manifest;
  const files = isPlainFolder ? folder.files : madeFiles(folder, known);
  return { ...label, files, warnings: doubts(found, folder, files) };
}

/** What a reader could wrongly take to be part of the comparison. */
function doubts({ name, origin }: Label, { state, files, others }: Folder, counted: Files): Diagnostic[] {
  if (state === "interrupted") {
    return [{ severity: "warning", message: `\`${name}\` is an interrupted build`, hint: "`agc build` completes it" }];
  }
  const leftOut = [...files.keys(), ...others].filter((path) => !counted.has(path));
  if (leftOut.length === 0 || (state === "complete" && origin !== "folder")) return [];
  const message = `the diff leaves out what is in \`${name}\` but ${reasonFor(state, origin)}`;
  return [{ severity: "warning", message, notes: leftOut.map((path) => ({ message: visible(path) })) }];
}

function reasonFor(state: Folder["state"], origin: Label["origin"]): string {
  if (state === "complete") return "not in its manifest";
  return origin === "folder" ? "is not a regular file" : "not on the other side, as no manifest says that agc made it";
}

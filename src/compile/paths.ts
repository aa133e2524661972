import { posix } from "node:path";
import { placeholdersIn } from "../data/index.js";
import { fail, LIMITS, overLimit, type Place } from "../diagnostics/index.js";
import type { Sources } from "../project/index.js";

/** `name` below `folder`, both inside the build. The top of the build is the empty folder. */
export function below(folder: string, name: string): string {
  return folder === "" ? name : `${folder}/${name}`;
}

/** `name` in a folder of the sources, whose top is `.`. */
export function inFolder(folder: string, name: string): string {
  return folder === "." ? name : `${folder}/${name}`;
}

/** The paths of the files in a folder of the sources, at any depth. `isWanted` is asked about folders' names too. */
export function filesBelow(sources: Sources, folder: string, isWanted: (name: string) => boolean, depth = 0): string[] {
  if (depth > LIMITS.depth) overLimit("depth", { file: folder });
  sources.locate(folder);
  return [...sources.list(folder)].flatMap(([name, kind]) => {
    const path = inFolder(folder, name);
    if (!isWanted(name)) return [];
    return kind === "file" ? path : filesBelow(sources, path, isWanted, depth + 1);
  });
}

/** `below` for a name that a template or a value gave, which may hold anything. */
export function placeIn(folder: string, name: string, place: () => Place): string {
  const path = posix.normalize(below(folder, name));
  const refuse = (reason: string): never => fail(`the path \`${name}\` ${reason}`, { place: place() });
  if (placeholdersIn(name).length > 0) fail("a secret cannot be part of a path", { place: place() });
  if (name.startsWith("/") || /^\.\.(?:\/|$)/.test(path)) refuse("leaves the build");
  if (/[\\\p{Cc}]/u.test(name)) refuse("holds a backslash or a control character");
  if (path.endsWith("/") || /(?:^|\/)\.\.?$/.test(name)) refuse("names no file");
  if (/(?:^|\/)\.git(?:\/|$)/i.test(path)) refuse("is git's own");
  return path;
}

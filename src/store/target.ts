import { join } from "node:path";
import type { Build } from "../compile/index.js";
import type { Project } from "../project/index.js";

/** What a folder is to hold. A `Build` is one, for its place in the builds folder. */
export interface Target extends Omit<Build, "warnings"> {
  /** Another place: an absolute folder, which may be a link, and a path below it, on which no link may lie. */
  readonly place?: { readonly shelf: string; readonly path: string };
  /** The text of the manifest, where that is given and not made from the files. With `null` there is to be none. */
  readonly manifestText?: string | null | undefined;
  /** It puts back what a commit holds, and so may replace any content that git has a copy of. */
  readonly restores?: boolean;
}

export const NO_INPUTS: Build["inputs"] = { set: [], values: [], getenv: [] };

export function folderOf({ id, place }: Pick<Target, "id" | "place">, buildsDir: string): string {
  return place ? join(place.shelf, place.path) : join(buildsDir, id);
}

/** Takes all that agc made out of a build's folder, and the folder too if that leaves it empty. */
export function removal(id: string): Target {
  return { id, files: new Map(), inputs: NO_INPUTS, manifestText: null };
}

/** The folder in which an environment's build in use is also kept, if the settings ask for one. */
export function fixedPathOf({ currentDir }: Project, name: string): string | undefined {
  return currentDir === undefined ? undefined : join(currentDir, name);
}

/** The same content, for the fixed path of its environment. */
export function atFixedPath({ id, files, inputs, manifestText }: Target, currentDir: string): Target {
  return { id, files, inputs, manifestText, place: { shelf: currentDir, path: nameOf(id) } };
}

/** `uat` for `uat/1`. */
export function nameOf(id: string): string {
  return id.slice(0, id.indexOf("/"));
}

/** `1` for `uat/1`. */
export function numberOf(id: string): string {
  return id.slice(id.indexOf("/") + 1);
}

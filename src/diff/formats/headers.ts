import type { BuildFile } from "../../compile/index.js";
import { changesMode, type FileChange } from "../comparison.js";

/** How a format writes a path, with its `a/` or `b/`. */
export type Naming = (path: string) => string;

export function openingLine({ path }: FileChange, name: Naming): string {
  return `diff --git ${name(`a/${path}`)} ${name(`b/${path}`)}`;
}

/** What git says of a file that comes, goes, or changes its executable bit. */
export function modeLines(change: FileChange): string[] {
  const { before, after } = change;
  if (!before) return [`new file mode ${mode(after)}`];
  if (!after) return [`deleted file mode ${mode(before)}`];
  return changesMode(change) ? [`old mode ${mode(before)}`, `new mode ${mode(after)}`] : [];
}

export function mode(file: BuildFile | undefined): string {
  return file?.executable ? "100755" : "100644";
}

export function sideNames({ path, before, after }: FileChange, name: Naming): [before: string, after: string] {
  return [before ? name(`a/${path}`) : "/dev/null", after ? name(`b/${path}`) : "/dev/null"];
}

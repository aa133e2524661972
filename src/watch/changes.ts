import { posix } from "node:path";
import { fail, Problems } from "../diagnostics/index.js";
import { isInside, type Project } from "../project/index.js";
import { stampOf } from "./stamp.js";

/** Paths from the root. */
export interface Changes {
  /** Files whose bytes or executable bit are no longer those that were read. */
  readonly edited: string[];
  /** Files and folders that have come or gone. */
  readonly moved: string[];
}

/** Two saves within one tick of a file system's clock can leave the same stamp. */
const COARSEST_CLOCK_MS = 2_000;
const NO_SOURCE = /(?:^|[/\\])(?:\.git|node_modules|_revealed|\.agc-(?:lock|tmp)-[^/\\]*)(?:$|[/\\])/;

/** Whether an absolute path is agc's own output, or another tool's. */
export function isNoSource({ root, buildsDir, retiredDir, currentDir }: Project, path: string): boolean {
  const isOutput = [buildsDir, retiredDir, currentDir].some((folder) => folder && isInside(path, folder));
  return isOutput || NO_SOURCE.test(path.startsWith(root) ? path.slice(root.length) : path);
}

/**
 * Holds all that a project has read against the disk. Events from the file system only say when to do this, since
 * they can be late, merged or lost. `verified` keeps the stamps of the files that need not be read again.
 */
export function changesIn(project: Project, verified: Map<string, string>): Changes {
  const { files, listings, again } = project.sources.seen();
  const unreadable = new Problems();
  const moved: string[] = [];
  for (const [folder, before] of listings) {
    const now = unreadable.attempt(() => again.list(folder));
    for (const name of new Set([...before.keys(), ...(now?.keys() ?? [])])) {
      if (before.get(name) === now?.get(name)) continue;
      const path = posix.join(folder, name);
      if (again.mayRead(path) && !isNoSource(project, again.absolute(path))) moved.push(path);
    }
  }
  const edited: string[] = [];
  for (const [path, { bytes, executable }] of files) {
    const { text, changedAt, isPipe } = stampOf(again.absolute(path));
    if (verified.get(path) === text || isPipe || moved.includes(path)) continue;
    const isAtRest = Date.now() - changedAt > COARSEST_CLOCK_MS;
    verified.delete(path);
    const now = unreadable.attempt(() => again.file(path));
    if (now?.executable !== executable || Buffer.compare(now.bytes, bytes) !== 0) edited.push(path);
    else if (isAtRest) verified.set(path, text);
  }
  return { edited, moved };
}

/** The second build would find it empty. */
export function refusePipes({ sources }: Project): void {
  for (const file of sources.seen().files.keys()) {
    if (stampOf(sources.absolute(file)).isPipe) {
      fail("this can be read only once, so it cannot be watched", { place: { file }, hint: "save it as a file" });
    }
  }
}

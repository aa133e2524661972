import { setFlagsFromString } from "node:v8";
import { allConfs, type Conf } from "../index.js";

/** With fewer, loading `node:v8` costs more than it saves. */
const MANY_CONFS = 8;

/**
 * `allConfs`, for a command that will compile them. V8 is tuned for programs that run for minutes: over a second or
 * two its optimiser, when it inlines, takes more from the other core than it gives back. The library leaves its host's
 * V8 alone.
 */
export function allConfsTuned(...[project, shard]: Parameters<typeof allConfs>): Conf[] {
  // This comes before any conf is parsed, as V8 can crash if a flag changes while the optimiser is at work.
  if (project.confFiles.length >= MANY_CONFS * (shard?.of ?? 1)) setFlagsFromString("--no-turbo-inlining");
  return allConfs(project, shard);
}

import type { Diagnostic } from "../diagnostics/index.js";
import type { Project } from "../project/index.js";
import type { WriteReport } from "../release/index.js";
import { WatchLoop } from "./loop.js";
import type { WatchOptions } from "./session.js";

/** A build that was written, or one that failed. */
export interface WatchEvent {
  /** The sources whose change led to it, from the root. */
  readonly changed: readonly string[];
  /** None if it failed. */
  readonly reports?: readonly WriteReport[];
  readonly diagnostics: readonly Diagnostic[];
  readonly milliseconds: number;
}

export interface Watcher {
  /** Stops watching. A write that has begun is finished first. */
  close(): Promise<void>;
}

/** Builds, and builds again whenever a source changes. No error ends it: each one is an event. */
export async function watch(
  project: Project,
  options: WatchOptions,
  onEvent: (event: WatchEvent) => void,
): Promise<Watcher> {
  return new WatchLoop(project, options, onEvent);
}

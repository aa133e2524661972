import { unwatchFile, watchFile } from "node:fs";
import { join } from "node:path";
import { type FSWatcher, watch } from "chokidar";
import type { Project } from "../project/index.js";
import { isNoSource } from "./changes.js";
import type { Reach } from "./session.js";

const POLL_MS = 200;
const OPTIONS = {
  ignoreInitial: true,
  disableGlobbing: true,
  ignorePermissionErrors: true,
  followSymlinks: false,
  atomic: false,
};

/**
 * Tells when a source may have changed: anything in the root, and what the build read from outside it. The first
 * event comes when watching has begun.
 */
export class FileEvents {
  private readonly watcher: FSWatcher;
  /** Polled one by one, as they may lie in busy folders, and may be missing for a while. */
  private readonly outside = new Map<string, () => void>();
  private touched: Set<string> | undefined;
  private resume = (): void => {};

  constructor(
    private project: Project,
    onError: (error: Error) => void,
  ) {
    const ignored = (path: string): boolean => isNoSource(this.project, path);
    this.watcher = watch(project.root, { ...OPTIONS, ignored })
      .on("all", (_event, path) => ignored(path) || this.note(path))
      // chokidar drops a second change that comes soon after the first, but not its raw event.
      .on("raw", (_event, name, details) => ignored(join(details?.watchedPath ?? "", name ?? "")) || this.note())
      .on("error", onError)
      .on("ready", () => this.note());
  }

  /** Waits until there is something to `take`, and gives false if the time runs out first. */
  async next(within?: number): Promise<boolean> {
    if (this.touched) return true;
    const timer = within === undefined ? undefined : setTimeout(() => this.resume(), within);
    await new Promise<void>((resolve) => {
      this.resume = resolve;
    });
    clearTimeout(timer);
    return this.touched !== undefined;
  }

  /** The paths that events have named since the last call. */
  take(): string[] {
    const paths = [...(this.touched ?? [])];
    this.touched = undefined;
    return paths;
  }

  follow({ outputs, outside }: Reach): void {
    this.project = { ...this.project, ...outputs };
    for (const path of outside) {
      if (this.outside.has(path)) continue;
      const listener = (): void => this.note(path);
      this.outside.set(path, listener);
      watchFile(path, { interval: POLL_MS }, listener);
    }
  }

  /** Also ends a wait. */
  async close(): Promise<void> {
    this.note();
    for (const [path, listener] of this.outside) unwatchFile(path, listener);
    await this.watcher.close();
  }

  private note(path?: string): void {
    this.touched ??= new Set();
    if (path !== undefined) this.touched.add(path);
    this.resume();
  }
}

import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Build } from "../compile/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { type Choice, chooseConfs } from "../project/choice.js";
import {
  type Conf,
  isInside,
  openProject,
  type Project,
  type ProjectOptions,
  realPath,
  type Shard,
} from "../project/index.js";
import { recompile } from "../rebuild/index.js";
import { type WriteReport, write } from "../release/index.js";
import type { Overlays } from "../values/index.js";
import { changesIn, isNoSource, refusePipes } from "./changes.js";
import { Scripts } from "./scripts.js";

export interface WatchOptions {
  /** The environments to build. Without it: the `conf`, a file; or else every conf, or those of the `shard`. */
  readonly choice?: Choice | undefined;
  readonly conf?: string | undefined;
  readonly shard?: Shard | undefined;
  readonly overlays?: Overlays | undefined;
  readonly force?: boolean | undefined;
  /** `false` compiles everything at every change. */
  readonly cache?: boolean | undefined;
}

export interface SessionOptions extends WatchOptions {
  readonly project: ProjectOptions;
}

export interface Look {
  /** The sources that have changed, from the root. */
  readonly changed: string[];
  /** This session cannot follow, and a new one must take over. */
  readonly outdated: boolean;
}

export interface Reach {
  readonly outputs?: Pick<Project, "buildsDir" | "currentDir">;
  /** What was read from outside the root, as absolute paths. */
  readonly outside: string[];
}

/** Files come and go while an editor saves by way of a backup. This is the time that it gets to finish. */
const RESHUFFLE_MS = 50;

/** Builds a project again and again, for as long as no file comes or goes and none of its own code may be stale. */
export class Session {
  private readonly scripts = new Scripts();
  private readonly verified = new Map<string, string>();
  private project: Project | undefined;
  private confs: Conf[] = [];
  private builds: Build[] = [];

  constructor(private readonly options: SessionOptions) {}

  /** Gives the warnings. */
  async compile(): Promise<Diagnostic[]> {
    const { choice, conf, shard, overlays, cache } = this.options;
    const isFirst = !this.project;
    this.project = await openProject(this.options.project);
    this.confs = chooseConfs(this.project, choice ?? (conf === undefined ? { all: true, shard } : { files: [conf] }));
    const free = this.confs.filter(({ pin }) => pin === undefined);
    this.builds = await recompile(this.project, free, { overlays, cache });
    if (isFirst) refusePipes(this.project);
    return this.builds.flatMap(({ warnings }) => warnings);
  }

  write(): Promise<WriteReport[]> {
    const { confs, options } = this;
    return write(this.project as Project, this.builds, { confs, force: options.force, holdReleased: true });
  }

  /** Finds what has changed, and gets ready to compile it. `touched` are the paths that events have named. */
  async look(touched: readonly string[]): Promise<Look> {
    const { project } = this;
    if (!project) return { changed: [], outdated: touched.length > 0 };
    let { edited, moved } = changesIn(project, this.verified);
    if (moved.length > 0) {
      await sleep(RESHUFFLE_MS);
      ({ edited, moved } = changesIn(project, this.verified));
    }
    const scripts = this.scripts.edited().map((path) => project.sources.pathOf(path));
    const others = [...moved, ...scripts, ...this.readByScripts(project, touched)];
    // A script may have read any source when it was loaded.
    const isForScripts = (path: string): boolean =>
      this.scripts.paths.length > 0 || path === project.settingsFile?.path;
    const outdated = others.length > 0 || edited.some(isForScripts);
    // The folder that agc makes to hold its outputs is no news.
    const isNews = (path: string): boolean =>
      ![project.buildsDir, project.currentDir].some(
        (folder) => folder && isInside(folder, project.sources.absolute(path)),
      );
    return { changed: [...new Set([...edited, ...moved, ...scripts])].filter(isNews).sort(), outdated };
  }

  /** A filter may read any file for itself. */
  private readByScripts({ sources }: Project, touched: readonly string[]): string[] {
    if (this.scripts.paths.length === 0) return [];
    const { files } = sources.seen();
    return touched.filter((path) => existsSync(path) && !files.has(sources.pathOf(path)));
  }

  reach(): Reach {
    const { project } = this;
    this.scripts.collect();
    if (!project) return { outside: this.scripts.paths };
    const { sources, root, buildsDir, currentDir } = project;
    const { files, listings } = sources.seen();
    const read = [...files.keys(), ...listings.keys()].filter((path) => sources.mayRead(path));
    const isWatched = (path: string): boolean => isInside(path, root) && !isNoSource(project, path);
    const paths = [...read.map((path) => sources.absolute(path)), ...this.scripts.paths];
    return { outputs: { buildsDir, currentDir }, outside: paths.filter((path) => !isWatched(realPath(path) ?? path)) };
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import type { Project } from "../project/index.js";
import { changesFiles } from "../release/index.js";
import { FileEvents } from "./file-events.js";
import { diagnosticsOf } from "./serve.js";
import type { Look, SessionOptions, WatchOptions } from "./session.js";
import { SessionThread } from "./thread.js";
import type { WatchEvent, Watcher } from "./watch.js";

/** The time that an editor gets to finish writing a file. */
const SAVE_MS = 5;
/** After this much quiet, every source is looked at once more. */
const SETTLE_MS = 1_500;

type Outcome = Pick<WatchEvent, "reports" | "diagnostics">;

/** Decides when to build. One pass runs at a time, and an event during it leads to another. */
export class WatchLoop implements Watcher {
  private readonly options: SessionOptions;
  private readonly events: FileEvents;
  private readonly running: Promise<void>;
  private thread: SessionThread;
  private closed = false;
  /** The errors last told, as text. It is empty after a build that went well, and undefined before the first. */
  private told: string | undefined;

  constructor(
    project: Project,
    options: WatchOptions,
    private readonly onEvent: (event: WatchEvent) => void,
  ) {
    // The root is pinned: while its confs are being replaced, a search could end at a project further up.
    const { root, settingsFile, sources } = project;
    const config = project.options.config && settingsFile && sources.absolute(settingsFile.path);
    this.options = { ...options, project: { ...project.options, root, config } };
    this.thread = new SessionThread(this.options);
    this.events = new FileEvents(project, (error) =>
      onEvent({ changed: [], diagnostics: diagnosticsOf(error), milliseconds: 0 }),
    );
    this.running = this.run();
  }

  async close(): Promise<void> {
    this.closed = true;
    await this.events.close();
    if (this.thread.isCompiling) await this.thread.end();
    await this.running;
    await this.thread.end();
  }

  private async run(): Promise<void> {
    await this.events.next();
    this.events.take();
    await this.attempt([], () => this.build(true));
    for (let settled = false; !this.closed; ) {
      settled = !(await this.events.next(settled ? undefined : SETTLE_MS));
      await (settled ? this.followReach() : sleep(SAVE_MS));
      const { changed, outdated } = await this.look();
      if (outdated || changed.length > 0) {
        await this.attempt(changed, () => (outdated ? this.restart() : this.build(false)));
        settled = false;
      }
    }
  }

  private async look(): Promise<Look> {
    const touched = this.events.take();
    const look = await this.thread
      .call("look", touched)
      .catch((): Look => ({ changed: [], outdated: touched.length > 0 }));
    // The cure for a failure may be a file that could not be read, or just the wish to try again.
    const retry = Boolean(this.told) && touched.length > 0 && look.changed.length === 0;
    return { ...look, outdated: look.outdated || retry };
  }

  private async restart(): Promise<Outcome> {
    void this.thread.end();
    this.thread = new SessionThread(this.options);
    return this.build(true);
  }

  private async build(isFirst: boolean): Promise<Outcome> {
    const diagnostics = await this.thread.call("compile").finally(() => isFirst && this.followReach());
    return { reports: await this.thread.call("write"), diagnostics };
  }

  /** A thread that has died reads nothing more. */
  private async followReach(): Promise<void> {
    const reach = await this.thread.call("reach").catch(() => undefined);
    if (reach && !this.closed) this.events.follow(reach);
  }

  /** Tells only what is news, so that a log of these events, kept in the project, cannot keep the loop going. */
  private async attempt(changed: readonly string[], work: () => Promise<Outcome>): Promise<void> {
    if (this.closed) return;
    const began = performance.now();
    const outcome = await work().catch((error): Outcome => ({ diagnostics: diagnosticsOf(error) }));
    if (this.closed && !outcome.reports) return;
    const errors = outcome.reports ? "" : JSON.stringify(outcome.diagnostics);
    if (changed.length === 0 && errors === this.told && !outcome.reports?.some(changesFiles)) return;
    this.told = errors;
    this.onEvent({ changed, ...outcome, milliseconds: performance.now() - began });
  }
}

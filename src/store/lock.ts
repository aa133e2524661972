import { lstatSync, utimesSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { fail } from "../diagnostics/index.js";
import { shown, trying } from "./disk.js";
import { fateOf, type Owner } from "./owner.js";
import { Scratch } from "./scratch.js";

const PREFIX = ".agc-lock-";
const BEAT_MS = 500;
/** How long a lock may show no sign of life: if its owner cannot be found out, and if its owner surely lives. */
const ABANDONED_MS = 4_000;
const STUCK_MS = 120_000;

/**
 * Each contender makes a scratch folder under a name of its own, and holds the lock if it then sees no rival's. No
 * name is used twice, so clearing away a dead lock can never hit a fresh one.
 */
export class Lock extends Scratch {
  private lastBeat = Date.now();

  constructor(folder: string) {
    super(folder, PREFIX);
  }

  /** Shows that its owner lives, to those who share the folder but cannot see the process. */
  beat(): void {
    if (Date.now() - this.lastBeat < BEAT_MS) return;
    this.lastBeat = Date.now();
    utimesSync(this.path, new Date(), new Date());
  }
}

/** When each rival's lock was last seen to change. It goes by this machine's clock, as theirs may differ. */
type Sightings = Map<string, { changed: number | undefined; at: number }>;

/**
 * Runs `work` while no one else does so for `folder`. The lock is never held across an `await`, so a signal handler
 * never finds it taken.
 */
export async function withLock<T>(folder: string, work: (lock: Lock) => T): Promise<T> {
  const sightings: Sightings = new Map();
  for (let turn = 1; ; turn++) {
    const lock = trying("write to", folder, () => new Lock(folder));
    try {
      if (trying("lock", folder, () => isAlone(lock, sightings))) return work(lock);
    } finally {
      lock.remove();
    }
    // Two who saw each other both step back, so they must not come again at the same moment.
    await sleep(Math.random() * Math.min(turn * 10, 200));
  }
}

function isAlone(lock: Lock, sightings: Sightings): boolean {
  let alone = true;
  for (const { path, owner } of lock.siblings()) {
    if (isAbandoned(path, owner, sightings)) lock.swallow(path);
    else alone = false;
  }
  return alone;
}

function isAbandoned(path: string, owner: Owner, sightings: Sightings): boolean {
  const fate = fateOf(owner);
  if (fate === "dead") return true;
  const silence = silenceOf(path, sightings);
  if (fate === "alive" && silence > STUCK_MS) {
    fail(`process ${owner.pid} has held \`${shown(path)}\` for two minutes without progress`, {
      hint: "resume that process or end it, then run the command again",
    });
  }
  return fate === "unknown" && silence > ABANDONED_MS;
}

function silenceOf(path: string, sightings: Sightings): number {
  const changed = lstatSync(path, { throwIfNoEntry: false })?.mtimeMs;
  const last = sightings.get(path);
  if (last && last.changed === changed) return performance.now() - last.at;
  sightings.set(path, { changed, at: performance.now() });
  return 0;
}

import { resolve } from "node:path";
import { fail, Problems } from "../diagnostics/index.js";
import { type Step, stage } from "./apply.js";
import { trying } from "./disk.js";
import { type Lock, withLock } from "./lock.js";
import { EMPTY_MARK } from "./manifest.js";
import { type Plan, planBuild } from "./plan.js";
import { type Consent, refuseLosses, refuseReadOnly } from "./refusals.js";
import { Scratch } from "./scratch.js";
import { folderOf, type Target } from "./target.js";

export interface WriteOptions extends Consent {
  readonly buildsDir: string;
  /** Report, and refuse, as a real write would. */
  readonly dryRun?: boolean;
}

/** What a write did to one folder. */
export interface FolderReport {
  readonly id: string;
  readonly folder: string;
  readonly added: string[];
  /** In their bytes or their executable bit. */
  readonly changed: string[];
  /** Those of the `changed` that only got their executable bit. */
  readonly madeExecutable: string[];
  readonly removed: string[];
  readonly unchanged: number;
  /** Files there that agc did not make. */
  readonly kept: string[];
}

/**
 * Brings folders up to date, in order, and reports on each. A function among them is called in its turn. Nothing
 * changes until all folders are found safe and all their new bytes are on disk.
 */
export async function writeBuilds(work: readonly (Target | Step)[], options: WriteOptions): Promise<FolderReport[]> {
  const buildsDir = resolve(options.buildsDir);
  const targets = work.filter((item) => typeof item !== "function");
  if (options.dryRun || work.length === 0) return [...planAll(targets, buildsDir, options).values()].map(reportOf);
  return withLock(buildsDir, (lock) => {
    const plans = planAll(targets, buildsDir, options, lock);
    // A rename cannot cross from one disk to another, so each shelf stages its own files.
    const scratches = new Map<string, Scratch>();
    const scratchIn = (shelf: string): Scratch => {
      if (shelf === buildsDir) return lock;
      const scratch = scratches.get(shelf) ?? new Scratch(shelf);
      scratches.set(shelf, scratch);
      return scratch.swept();
    };
    const stageOne = (plan: Plan): Step => {
      const steps = trying("write", plan.folder, () => stage(plan, scratchIn(plan.shelf), () => lock.beat()));
      return () => {
        for (const step of steps) {
          lock.beat();
          trying("write", plan.folder, step);
        }
      };
    };
    try {
      for (const step of work.map((item) => (typeof item === "function" ? item : stageOne(plans.get(item) as Plan))))
        step();
    } finally {
      for (const scratch of scratches.values()) scratch.remove();
    }
    return [...plans.values()].map(reportOf);
  });
}

function planAll(targets: readonly Target[], buildsDir: string, options: WriteOptions, lock?: Lock): Map<Target, Plan> {
  const problems = new Problems();
  const plans = new Map<Target, Plan>();
  const folders = new Set<string>();
  for (const target of targets) {
    problems.attempt(() => {
      const folder = folderOf(target, buildsDir);
      if (folders.has(folder)) fail(`two builds have the id \`${target.id}\``);
      folders.add(folder);
      const plan = trying("read", folder, () => {
        lock?.beat();
        return planBuild(target, buildsDir, options.adopt);
      });
      refuseLosses(plan, options);
      refuseReadOnly(plan);
      plans.set(target, plan);
    });
  }
  problems.throwErrors();
  return plans;
}

export function hasChanges({ added, changed, removed }: FolderReport): boolean {
  return added.length + changed.length + removed.length > 0;
}

function reportOf({ id, folder, files, found, ...plan }: Plan): FolderReport {
  const outputs = (paths: Iterable<string>): string[] => [...paths].filter((path) => path !== EMPTY_MARK).sort();
  const added = outputs(plan.added);
  const changed = outputs([...plan.rewritten, ...plan.modes.keys()]);
  const removed = new Set(plan.removed);
  const isKept = (path: string): boolean =>
    !files.has(path) && found.entries.get(path) !== "folder" && !removed.has(path);
  return {
    id,
    folder,
    added,
    changed,
    madeExecutable: changed.filter((path) => plan.modes.has(path) && files.get(path)?.executable),
    removed: outputs(removed),
    unchanged: files.has(EMPTY_MARK) ? 0 : files.size - added.length - changed.length,
    kept: outputs([...found.entries.keys()].filter(isKept)),
  };
}

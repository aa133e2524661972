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
  if (options.dryRun || work.length === 0) return planEach(targets, buildsDir, options);
  return withLock(buildsDir, (lock) => {
    // A rename cannot cross from one disk to another, so each shelf stages its own files.
    const scratches = new Map<string, Scratch>();
    const scratchIn = (shelf: string): Scratch => {
      if (shelf === buildsDir) return lock;
      const scratch = scratches.get(shelf) ?? new Scratch(shelf);
      scratches.set(shelf, scratch);
      return scratch.swept();
    };
    const staged = new Map<Target, Step>();
    const stageOne = (target: Target, plan: Plan): void => {
      const steps = trying("write", plan.folder, () => stage(plan, scratchIn(plan.shelf), () => lock.beat()));
      staged.set(target, asOneStep(steps, plan.folder, lock));
    };
    try {
      const reports = planEach(targets, buildsDir, options, { lock, use: stageOne });
      for (const item of work) (typeof item === "function" ? item : (staged.get(item) as Step))();
      return reports;
    } finally {
      for (const scratch of scratches.values()) scratch.remove();
    }
  });
}

function asOneStep(steps: readonly Step[], folder: string, lock: Lock): Step {
  return () => {
    for (const step of steps) {
      lock.beat();
      trying("write", folder, step);
    }
  };
}

/** Each plan is used as soon as it is made, as those of a large project are slow to keep. After a refusal none is. */
function planEach(
  targets: readonly Target[],
  buildsDir: string,
  options: WriteOptions,
  writer?: { readonly lock: Lock; use(target: Target, plan: Plan): void },
): FolderReport[] {
  const problems = new Problems();
  const reports: FolderReport[] = [];
  const folders = new Set<string>();
  for (const target of targets) {
    const plan = problems.attempt(() => {
      const folder = folderOf(target, buildsDir);
      if (folders.has(folder)) fail(`two builds have the id \`${target.id}\``);
      folders.add(folder);
      const made = trying("read", folder, () => {
        writer?.lock.beat();
        return planBuild(target, buildsDir, options.adopt);
      });
      refuseLosses(made, options);
      refuseReadOnly(made);
      return made;
    });
    if (!plan || problems.added > 0) continue;
    writer?.use(target, plan);
    reports.push(reportOf(plan));
  }
  problems.throwErrors();
  return reports;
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

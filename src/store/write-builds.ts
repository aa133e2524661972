import { join, resolve } from "node:path";
import type { Build } from "../compile/index.js";
import { fail, Problems } from "../diagnostics/index.js";
import { stage } from "./apply.js";
import { trying } from "./disk.js";
import { type Lock, withLock } from "./lock.js";
import { EMPTY_MARK } from "./manifest.js";
import { type Plan, planBuild } from "./plan.js";
import { type Consent, refuseLosses, refuseReadOnly } from "./refusals.js";

export interface WriteOptions extends Consent {
  readonly buildsDir: string;
  /** Report, and refuse, as a real write would. */
  readonly dryRun?: boolean;
  /** An output that is the very object that was last written with this memory is taken to be on disk still. */
  readonly memory?: WriteMemory;
}

/** What was last written, by id. */
export type WriteMemory = Map<string, Plan>;

export interface WriteReport {
  readonly id: string;
  readonly folder: string;
  readonly added: string[];
  /** In their bytes or their executable bit. */
  readonly changed: string[];
  readonly removed: string[];
  readonly unchanged: number;
  /** Files there that agc did not make. */
  readonly kept: string[];
}

export function changesFiles({ added, changed, removed }: WriteReport): boolean {
  return added.length + changed.length + removed.length > 0;
}

/** Brings each build's folder up to date. No folder changes until all are found safe and all new bytes are on disk. */
export async function writeBuilds(builds: readonly Build[], options: WriteOptions): Promise<WriteReport[]> {
  const buildsDir = resolve(options.buildsDir);
  if (options.dryRun || builds.length === 0) return planAll(builds, buildsDir, options).map(reportOf);
  return withLock(buildsDir, (lock) => {
    const plans = planAll(builds, buildsDir, options, lock);
    const staged = plans.map((plan) => ({ plan, steps: trying("write", plan.folder, () => stage(plan, lock)) }));
    for (const { plan, steps } of staged) {
      trying("write", plan.folder, () => {
        for (const step of steps) {
          lock.beat();
          step();
        }
      });
      options.memory?.set(plan.id, plan);
    }
    return plans.map(reportOf);
  });
}

function planAll(builds: readonly Build[], buildsDir: string, options: WriteOptions, lock?: Lock): Plan[] {
  const problems = new Problems();
  const plans = new Map<string, Plan>();
  for (const build of builds) {
    problems.attempt(() => {
      if (plans.has(build.id)) fail(`two builds have the id \`${build.id}\``);
      const plan = trying("read", join(buildsDir, build.id), () => {
        lock?.beat();
        return planBuild(build, buildsDir, options.adopt, options.memory?.get(build.id));
      });
      refuseLosses(plan, options);
      refuseReadOnly(plan);
      plans.set(build.id, plan);
    });
  }
  problems.throwErrors();
  return [...plans.values()];
}

function reportOf({ id, folder, files, found, ...plan }: Plan): WriteReport {
  const outputs = (paths: Iterable<string>): string[] => [...paths].filter((path) => path !== EMPTY_MARK).sort();
  const added = outputs(plan.added);
  const changed = outputs([...plan.rewritten, ...plan.modes.keys()]);
  const removed = new Set(plan.removed);
  const kept = [...found.entries].filter(([path, kind]) => kind !== "folder" && !files.has(path) && !removed.has(path));
  return {
    id,
    folder,
    added,
    changed,
    removed: outputs(removed),
    unchanged: files.has(EMPTY_MARK) ? 0 : files.size - added.length - changed.length,
    kept: outputs(kept.map(([path]) => path)),
  };
}

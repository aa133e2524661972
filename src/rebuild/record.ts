import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, unlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import type { Inputs } from "../compile/index.js";
import { type Diagnostic, errorCode } from "../diagnostics/index.js";
import { digestOf } from "../store/index.js";

/** What one step of a compile depended on, and what came of it. */
export interface StepRecord {
  /** What it asked of the sources and the process, as `Answers.note` gives it: the questions, and a digest with their answers. */
  readonly asked: string;
  readonly answers: string;
  /** The steps whose results it used. It is out of date whenever one of them is. */
  readonly needs: readonly string[];
  /** It did something that no record can vouch for. */
  readonly volatile?: boolean;
  readonly warnings: readonly Diagnostic[];
  readonly variables: readonly string[];
  readonly outputs: readonly OutputRecord[];
  /** For each folder that was found to hold the outputs: a digest of their inodes and change times then. */
  stamps?: readonly string[];
}

export type OutputRecord = readonly [path: string, digest: string, executable: boolean];

/** One environment's last compile. It states only facts about sources, so it need not match what is on disk. */
export interface BuildRecord {
  /** A digest of all that could change any step: agc, the settings, the flags, the modules and the environments. */
  readonly context: string;
  readonly conf: string;
  readonly id: string;
  readonly overlays: Omit<Inputs, "getenv">;
  /** In the order in which they run. */
  readonly steps: Readonly<Record<string, StepRecord>>;
}

const DIGEST_LENGTH = 64;
const UNUSED_MS = 30 * 24 * 60 * 60 * 1000;

/** A project's records, in the user's cache folder. No failure to read or write one is anyone's concern. */
export class Records {
  private readonly home = ignoringSystemErrors(cacheFolder);
  private readonly project: string;

  constructor(root: string) {
    this.project = digestOf(root).slice(0, 32);
  }

  read(confFile: string): BuildRecord | undefined {
    const bytes = ignoringSystemErrors(() => this.home && readFileSync(this.pathOf(confFile)));
    if (!bytes) return undefined;
    const body = bytes.subarray(DIGEST_LENGTH);
    return bytes.toString("latin1", 0, DIGEST_LENGTH) === digestOf(body) ? JSON.parse(body.toString()) : undefined;
  }

  write(records: ReadonlyMap<string, BuildRecord>): void {
    const { home } = this;
    if (home === undefined || records.size === 0) return;
    ignoringSystemErrors(() => {
      const isNew = mkdirSync(join(home, this.project), { recursive: true, mode: 0o700 }) !== undefined;
      for (const [confFile, record] of records) {
        const [path, body] = [this.pathOf(confFile), JSON.stringify(record)];
        // ext4 flushes a file that replaces another. A kill or a rival may spoil this one, which its digest then tells.
        ignoringSystemErrors(() => unlinkSync(path));
        writeFileSync(path, digestOf(body) + body);
      }
      if (isNew) removeUnused(home);
    });
  }

  private pathOf(confFile: string): string {
    return `${this.home}/${this.project}/${digestOf(confFile).slice(0, 32)}`;
  }
}

function cacheFolder(): string | undefined {
  const { XDG_CACHE_HOME: chosen, HOME } = process.env;
  const cache = chosen && isAbsolute(chosen) ? chosen : join(HOME || homedir(), ".cache");
  return isAbsolute(cache) ? join(cache, "agc", "builds") : undefined;
}

function removeUnused(home: string): void {
  for (const name of readdirSync(home)) {
    const folder = join(home, name);
    if (Date.now() - statSync(folder).mtimeMs > UNUSED_MS) rmSync(folder, { recursive: true, force: true });
  }
}

export function ignoringSystemErrors<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

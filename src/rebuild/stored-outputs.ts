import { lstatSync, readFileSync } from "node:fs";
import type { BuildFile } from "../compile/index.js";
import { digestOf } from "../store/index.js";
import { type OutputRecord, type StepRecord, shortDigest } from "./record.js";
import { ignoringSystemErrors } from "./record-files.js";

/** Two writes within one tick of a file system's clock leave the same time. A time in whole seconds shows a slow one. */
const TICK_MS = 30;
const SLOW_TICK_MS = 2_000;

export interface Found {
  /** The folders that hold all of a step's outputs. */
  readonly folders: readonly string[];
  readonly stamps: readonly string[];
}

/**
 * Looks for a step's outputs in some folders. They are read, unless their inodes and change times are those of when
 * they were last read: no program can change a file and keep its change time.
 */
export function findOutputs({ outputs = [], stamps: known }: StepRecord, candidates: readonly string[]): Found {
  const folders: string[] = [];
  const stamps: string[] = [];
  for (const folder of candidates) {
    const now = ignoringSystemErrors(() => stampOf(outputs, folder));
    if (!now) continue;
    const isKnown = known?.includes(now.stamp);
    if (!isKnown && !outputs.every((output) => readOutput(`${folder}/${output[0]}`, output[1]))) continue;
    folders.push(folder);
    if (isKnown || now.isAtRest) stamps.push(now.stamp);
  }
  return { folders, stamps };
}

/** None if an output is missing, or is not the kind of file that it should be. */
function stampOf(outputs: readonly OutputRecord[], folder: string): { stamp: string; isAtRest: boolean } | undefined {
  const numbers = Buffer.allocUnsafe(outputs.length * 32);
  const now = Date.now();
  let [at, isAtRest] = [0, true];
  for (const output of outputs) {
    const stats = lstatSync(`${folder}/${output[0]}`, { throwIfNoEntry: false });
    if (!stats?.isFile() || ((stats.mode & 0o100) !== 0) !== output[2]) return undefined;
    isAtRest &&= now - stats.ctimeMs > (stats.ctimeMs % 1000 === 0 ? SLOW_TICK_MS : TICK_MS);
    at = numbers.writeDoubleLE(stats.ino, at);
    at = numbers.writeDoubleLE(stats.size, at);
    at = numbers.writeDoubleLE(stats.mtimeMs, at);
    at = numbers.writeDoubleLE(stats.ctimeMs, at);
  }
  return { stamp: shortDigest(numbers), isAtRest };
}

function readOutput(path: string, digest: string): Uint8Array | undefined {
  const bytes = ignoringSystemErrors(() => readFileSync(path));
  return bytes && digestOf(bytes) === digest ? bytes : undefined;
}

/** An output that was not made again. Its bytes are read when they are needed, or made after all if they have gone. */
export class StoredFile implements BuildFile {
  private readonly path: string;
  readonly digest: string;
  readonly executable: boolean;
  private read: Uint8Array | undefined = undefined;

  constructor(
    output: OutputRecord,
    readonly storedIn: readonly string[],
    private readonly make: (path: string) => Uint8Array,
  ) {
    this.path = output[0];
    this.digest = output[1];
    this.executable = output[2];
  }

  get bytes(): Uint8Array {
    this.read ??= readOutput(`${this.storedIn[0]}/${this.path}`, this.digest) ?? this.make(this.path);
    return this.read;
  }
}

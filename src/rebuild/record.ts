import type { Inputs } from "../compile/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import { digestOf } from "../store/index.js";

/** What one step of a compile depended on, and what came of it. An empty list is left out. */
export interface StepRecord {
  /** A digest of what it asked of the sources and the process, and of the answers. */
  readonly answers: string;
  /** The steps whose results it used. It is out of date whenever one of them is. */
  readonly needs?: readonly string[] | undefined;
  /** It did something that no record can vouch for. */
  readonly volatile?: true | undefined;
  readonly warnings?: readonly Diagnostic[] | undefined;
  readonly variables?: readonly string[] | undefined;
  readonly outputs?: readonly OutputRecord[] | undefined;
  /** For each folder that was found to hold the outputs: a digest of their inodes and change times then. */
  readonly stamps?: readonly string[];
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

/** 128 bits, for what is only ever compared with its like. */
export function shortDigest(bytes: Uint8Array | string): string {
  return digestOf(bytes).slice(0, 32);
}

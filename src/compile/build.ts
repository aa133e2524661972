import type { Diagnostic } from "../diagnostics/index.js";

export interface BuildFile {
  readonly bytes: Uint8Array;
  readonly executable: boolean;
  /** The SHA-256 of the bytes in hex, where it is known already. */
  readonly digest?: string | undefined;
  /** The absolute folders that were seen to hold this very file at its path. To ask for its bytes reads it there. */
  readonly storedIn?: readonly string[] | undefined;
}

/** Files by their path inside a build, with `/` between folders. */
export type Files = ReadonlyMap<string, BuildFile>;

/** The names, never the values, of what a compile took from outside the project's sources. */
export interface Inputs {
  readonly set: readonly string[];
  readonly values: readonly string[];
  readonly getenv: readonly string[];
}

/** One environment, compiled in memory. */
export interface Build {
  /** `uat/1`: the name and number, and the build's path inside the builds folder. */
  readonly id: string;
  readonly files: Files;
  readonly inputs: Inputs;
  readonly warnings: readonly Diagnostic[];
}

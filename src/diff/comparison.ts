import type { BuildFile, Files } from "../compile/index.js";
import { compareText } from "../data/index.js";
import type { Diagnostic } from "../diagnostics/index.js";
import type { Cause } from "./causes.js";
import type { ValueChange } from "./data/changes.js";
import { changedValues } from "./data/files.js";
import { diffLines, type LineDiff } from "./lines.js";

/** What stands on one side of a comparison. */
export interface Label {
  /** A build's id, or a folder as it was named. */
  readonly name: string;
  readonly origin: "sources" | "builds" | "retired" | "git" | "folder" | "nothing";
  /** The commit, as it was named, when the origin is git. */
  readonly ref?: string;
  /** The file of the conf that names this build. */
  readonly conf?: string;
  /** The conf's `_pin` chose this build. */
  readonly pinned?: boolean;
}

export interface Side extends Label {
  readonly files: Files;
  /** Those of the `files` that git tracks in the build, although agc did not make them. */
  readonly foreign?: ReadonlySet<string>;
  readonly warnings?: readonly Diagnostic[];
}

export interface FileChange {
  readonly path: string;
  readonly status: "added" | "removed" | "changed";
  readonly before?: BuildFile;
  readonly after?: BuildFile;
  /** Git tracks it in the build, but agc did not make it. */
  readonly foreign?: boolean;
  /** Absent for a binary file. */
  readonly lines?: LineDiff;
  /** Present when the file was compared as data. */
  readonly values?: readonly ValueChange[];
}

export interface Comparison {
  readonly before: Label;
  /** `NOTHING` for an environment or a build that was removed. */
  readonly after: Label;
  /** Both sides are one stored build, which has changed in a way that the sources do not account for. */
  readonly older?: boolean;
  /** In the order of their paths. */
  readonly changes: readonly FileChange[];
  /** Present once they have been looked for. Each change has at least one. */
  readonly causes?: readonly Cause[];
  /** From the sides that were compiled. */
  readonly warnings: readonly Diagnostic[];
}

export const NOTHING: Side = { name: "nothing", origin: "nothing", files: new Map() };

export function compareSides(before: Side, after: Side): Comparison {
  const paths = [...new Set([...before.files.keys(), ...after.files.keys()])].sort(compareText);
  const label = ({ name, origin, ref, conf, pinned }: Side): Label => ({ name, origin, ref, conf, pinned });
  const compare = (path: string): FileChange[] => {
    const change = compareFile(path, before.files.get(path), after.files.get(path));
    if (!change) return [];
    return [(change.after ? after : before).foreign?.has(path) ? { ...change, foreign: true } : change];
  };
  return {
    before: label(before),
    after: label(after),
    changes: paths.flatMap(compare),
    warnings: [...(before.warnings ?? []), ...(after.warnings ?? [])],
  };
}

function compareFile(path: string, before?: BuildFile, after?: BuildFile): FileChange | undefined {
  const status = before ? (after ? "changed" : "removed") : "added";
  const change = { path, status, before, after } as const;
  if (status === "changed" && !changesBytes(change) && !changesMode(change)) return undefined;
  const [old, fresh] = [bytesOf(before), bytesOf(after)];
  return old.includes(0) || fresh.includes(0) ? change : { ...change, lines: diffLines(old, fresh) };
}

/** The same comparison with YAML, JSON and TOML files read as data. One that holds the same data is no change. */
export function asData(comparison: Comparison): Comparison {
  const changes = comparison.changes
    .map((change) => ({ ...change, values: changedValues(change) }))
    .filter((change) => change.values?.length !== 0 || changesMode(change));
  return { ...comparison, changes };
}

/** The side that a comparison is about: the new one, unless that is gone. */
export function subjectOf({ before, after }: Comparison): Label {
  return after.origin === "nothing" ? before : after;
}

/** `prod` for the build `prod/7`. An edited stored build keeps its whole id, and a folder its name. */
export function environmentOf(comparison: Comparison): string {
  const { name, origin } = subjectOf(comparison);
  return origin === "folder" || comparison.older ? name : name.replace(/\/.*/, "");
}

export function bytesOf(file: BuildFile | undefined): Uint8Array {
  return file?.bytes ?? new Uint8Array();
}

export function changesBytes({ before, after }: FileChange): boolean {
  return Buffer.compare(bytesOf(before), bytesOf(after)) !== 0;
}

export function changesMode({ status, before, after }: FileChange): boolean {
  return status === "changed" && before?.executable !== after?.executable;
}

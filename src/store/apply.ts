import { chmodSync, mkdirSync, renameSync, rmSync, unlinkSync } from "node:fs";
import { dirname } from "node:path";
import type { BuildFile } from "../compile/index.js";
import { createFile, removeIfEmpty } from "./disk.js";
import { type Checksum, formatInterrupted, MANIFEST } from "./manifest.js";
import { foldersOf } from "./paths.js";
import type { Plan } from "./plan.js";
import type { Scratch } from "./scratch.js";

/** One change to a build's folder, which happens whole or not at all. */
export type Step = () => unknown;

/** A step that holds on to its arguments, and not to the plan. */
function step<Args extends unknown[]>(change: (...args: Args) => unknown, ...args: Args): Step {
  return () => change(...args);
}

/** Writes every new byte into `scratch`, and gives the steps that put them in place. `beat` shows that it goes on. */
export function stage(plan: Plan, scratch: Scratch, beat: () => void): Step[] {
  return plan.fresh ? stageFresh(plan, scratch, beat) : stageRebuild(plan, scratch);
}

function stageFresh({ folder, files, manifestText }: Plan, scratch: Scratch, beat: () => void): Step[] {
  if (files.size === 0) return [];
  const staged = scratch.newPath();
  mkdirSync(staged);
  for (const path of foldersOf(files.keys())) mkdirSync(`${staged}/${path}`);
  for (const [path, file] of files) {
    beat();
    createFile(`${staged}/${path}`, file);
  }
  if (manifestText !== undefined) createFile(`${staged}/${MANIFEST}`, textFile(manifestText));
  return [step(makeFolder, dirname(folder)), step(renameSync, staged, folder)];
}

function stageRebuild(plan: Plan, scratch: Scratch): Step[] {
  const { folder, files, found, manifestText } = plan;
  const at = (path: string): string => `${folder}/${path}`;
  const put = (path: string, file: BuildFile): Step => {
    const staged = scratch.newPath();
    createFile(staged, file);
    return step(renameSync, staged, at(path));
  };
  const newFolders = [...foldersOf(plan.added)].filter((path) => found.entries.get(path) !== "folder");
  const steps: Step[] = [
    ...plan.removed.map((path) => step(unlinkSync, at(path))),
    ...plan.emptied.map((path) => step(removeIfEmpty, at(path))),
    ...newFolders.map((path) => step(makeFolder, at(path))),
    ...[...plan.added, ...plan.rewritten].map((path) => put(path, files.get(path) as BuildFile)),
    ...Array.from(plan.modes, ([path, mode]) => step(chmodSync, at(path), mode)),
  ];
  const finish = (): Step[] =>
    manifestText === undefined
      ? [step(rmSync, at(MANIFEST), { force: true }), step(removeIfEmpty, folder)]
      : [put(MANIFEST, textFile(manifestText))];
  const sameManifest = manifestText !== undefined && manifestText === found.manifestText;
  // A single step cannot be interrupted.
  if (steps.length === 0) return sameManifest ? [] : finish();
  if (steps.length === 1 && sameManifest) return steps;
  return [put(MANIFEST, textFile(interruptedManifest(plan))), ...steps, ...finish()];
}

function makeFolder(path: string): void {
  mkdirSync(path, { recursive: true });
}

/** It lists all that the next build may replace unasked, wherever this one stops. */
function interruptedManifest({ id, found: { listing, manifestText }, losses, manifest }: Plan): string {
  const more = losses.map(({ path, digest }): Checksum => [path, digest]);
  manifest.files.forEach((digest, path) => {
    if (listing?.manifest.files.get(path) !== digest) more.push([path, digest]);
  });
  return listing?.damage
    ? formatInterrupted(id, [...listing.checksums, ...more])
    : formatInterrupted(id, more, manifestText);
}

export function textFile(text: string): BuildFile {
  return { bytes: Buffer.from(text), executable: false };
}

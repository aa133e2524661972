import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { errorCode, fail } from "../diagnostics/index.js";
import { kindAt, type Scratch, scan, shown, trying, withScratch } from "../store/index.js";
import type { Tree } from "./tree.js";

/** What runs in the project's folder before and after its files are put there. */
export interface Hooks {
  before(): void;
  after(): void;
}

/** Refuses what even `--force` must not do: write through a link, or replace a folder. */
export function refuseObstacles(tree: Tree, target: string): void {
  for (const [path, { kind }] of tree) {
    const found = kindAt(join(target, path));
    if (found === undefined || (found === "folder") === (kind === "folder")) continue;
    const what = found === "folder" ? "is a folder, where the boilerplate has a file" : "must be a folder, and no link";
    fail(`\`${shown(join(target, path))}\` ${what}`, { hint: "move it out of the way" });
  }
}

/** Puts a tree into the folder `target`. If anything fails, the folder is left as it was found. */
export function place(tree: Tree, target: string, hooks: Hooks | undefined): void {
  trying("write to", target, () =>
    undoingOnFailure((cleanUp) => {
      if (hooks) {
        prepareForCommands(target, cleanUp);
        hooks.before();
        refuseObstacles(tree, target);
      }
      // A new folder appears whole, by one rename from beside it.
      withScratch(existsSync(target) ? target : dirname(target), (scratch) =>
        undoingOnFailure((undo) => {
          merge(stage(tree, scratch), target, scratch, undo);
          hooks?.after();
        }),
      );
    }),
  );
}

function stage(tree: Tree, scratch: Scratch): string {
  const staged = scratch.newPath();
  // A command such as `git add .` must not take in the scratch folder.
  writeFileSync(join(dirname(staged), ".gitignore"), "*\n");
  mkdirSync(staged);
  for (const [name, item] of tree) {
    const path = join(staged, name);
    if (item.kind === "folder") mkdirSync(path);
    else if (item.kind === "link") symlinkSync(item.target, path);
    else writeFileSync(path, item.bytes, { flag: "wx", mode: item.mode });
  }
  return staged;
}

/** Moves what is staged into place, and notes in `undo` how to take each move back. */
function merge(from: string, to: string, scratch: Scratch, undo: Undo): void {
  const found = kindAt(to);
  if (found === "folder") {
    for (const name of readdirSync(from)) merge(join(from, name), join(to, name), scratch, undo);
    return;
  }
  const aside = scratch.newPath();
  if (found) keepCopy(to, aside);
  renameSync(from, to);
  undo.push(() => (found ? renameSync(aside, to) : renameSync(to, aside)));
}

/** The old file stays where it is until one rename replaces it, so that a kill never leaves its place empty. */
function keepCopy(path: string, copy: string): void {
  try {
    linkSync(path, copy);
  } catch (error) {
    if (!["EPERM", "ENOTSUP", "ENOSYS"].includes(errorCode(error) ?? "")) throw error;
    copyFileSync(path, copy);
  }
}

/** Makes the folder that commands run in, and notes how to clear away what they make there. */
function prepareForCommands(target: string, undo: Undo): void {
  const made = mkdirSync(target, { recursive: true });
  const earlier = scan(target);
  undo.push(() => {
    // If a command moved one of the user's files, something new may be its only copy.
    if (![...earlier.keys()].every((path) => kindAt(join(target, path)))) return;
    for (const name of readdirSync(target))
      if (!earlier.has(name)) rmSync(join(target, name), { recursive: true, force: true });
    for (let folder = target; made !== undefined && folder.length >= made.length; folder = dirname(folder))
      rmdirSync(folder);
  });
}

type Undo = (() => void)[];

function undoingOnFailure(work: (undo: Undo) => void): void {
  const undo: Undo = [];
  try {
    work(undo);
  } catch (error) {
    for (const step of undo.reverse()) {
      try {
        step();
      } catch {
        // The first failure is the one to tell, and the other steps may still work.
      }
    }
    throw error;
  }
}

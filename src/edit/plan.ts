import { readFileSync, rmSync } from "node:fs";
import { encodeLike } from "../data/index.js";
import { errorCode, fail, Problems, type Source } from "../diagnostics/index.js";
import { type Project, type SourceFile, Sources } from "../project/index.js";
import { trying } from "../store/disk.js";
import { replaceFile } from "../store/replace-file.js";

/** New text for the stretch of a file's text from `at` to `end`. */
export interface Splice {
  readonly at: number;
  readonly end: number;
  readonly text: string;
}

/** What is to become of one source file. */
export interface SourceEdit {
  /** From the root. */
  readonly path: string;
  /** None for a file that is new. */
  readonly before: Uint8Array | undefined;
  readonly after: Uint8Array;
}

/** The splices may come in any order, but must not overlap. Those at one offset keep their order. */
export function spliced(text: string, splices: readonly Splice[]): string {
  let result = "";
  let done = 0;
  for (const { at, end, text: added } of splices.toSorted((a, b) => a.at - b.at || a.end - b.end)) {
    if (at < done) throw new Error("two edits of one file overlap");
    result += text.slice(done, at) + added;
    done = end;
  }
  return result + text.slice(done);
}

/** The edit that gives a file this text, in the encoding and with the byte-order mark that it has. */
export function planText({ sources }: Project, path: string, text: string): SourceEdit {
  const before = sources.kind(path) === undefined ? undefined : sources.file(path).bytes;
  return { path, before, after: encodeLike(before ?? new Uint8Array(), text) };
}

/**
 * Writes edits, each file whole or not at all. It writes nothing if a file is no longer what the plan was made from,
 * and if one write fails it puts the others back.
 */
export function applyEdits({ sources }: Project, edits: readonly SourceEdit[]): void {
  const changes = edits.filter(({ before, after }) => !sameBytes(before, after));
  for (const { path, before } of changes) {
    if (sameBytes(onDisk(sources.absolute(path)), before)) continue;
    fail("this file changed while agc was working, so nothing was written", {
      place: { file: path },
      hint: "run the command again",
    });
  }
  const written: SourceEdit[] = [];
  try {
    for (const edit of changes) {
      replaceFile(sources.absolute(edit.path), edit.after);
      written.push(edit);
    }
  } catch (error) {
    // A file that cannot be put back is still whole.
    for (const { path, before } of written) new Problems().attempt(() => putBack(sources.absolute(path), before));
    throw error;
  } finally {
    for (const { path } of changes) sources.forget(path);
  }
}

function putBack(path: string, before: Uint8Array | undefined): void {
  if (before) replaceFile(path, before);
  else trying("remove", path, () => rmSync(path));
}

function sameBytes(a: Uint8Array | undefined, b: Uint8Array | undefined): boolean {
  return a && b ? Buffer.compare(a, b) === 0 : a === b;
}

function onDisk(path: string): Uint8Array | undefined {
  return trying("read", path, () => {
    try {
      return readFileSync(path);
    } catch (error) {
      if (errorCode(error) === "ENOENT") return undefined;
      throw error;
    }
  });
}

/** The project as it would be after some edits. Nothing is written, so this is how a plan is tried out. */
export function editedProject(project: Project, edits: readonly SourceEdit[]): Project {
  const { sources, options } = project;
  const replaced = new Map(options.replaced);
  for (const { path, after } of edits) {
    replaced.set(sources.locate(path), { bytes: after, executable: sources.isExecutable(path) });
  }
  return { ...project, options: { ...options, replaced }, sources: new EditedSources(sources, replaced) };
}

/** It may read what the unedited sources may, and shares their texts, so that what is unchanged is not parsed again. */
class EditedSources extends Sources {
  constructor(
    private readonly base: Sources,
    private readonly edited: ReadonlyMap<string, SourceFile | undefined>,
  ) {
    super(base.root, edited);
  }

  override allow(name: string): string {
    return this.base.allow(name);
  }

  override mayRead(path: string): boolean {
    return this.base.mayRead(path);
  }

  override text(path: string): Source {
    return this.edited.has(this.base.locate(path)) ? super.text(path) : this.base.text(path);
  }
}

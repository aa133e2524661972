import { compareText } from "../data/index.js";
import { fileAndLine } from "../diagnostics/index.js";
import type { Comparison } from "./comparison.js";
import { groupsOf } from "./group.js";
import { clip, firstDifference } from "./markdown/fit.js";

/** One edit to the sources: a line, a few that belong together, or a whole file. A folder's path ends in `/`. */
export interface SourceEdit {
  readonly file: string;
  /** The file's old path, if it had another. */
  readonly renamedFrom?: string | undefined;
  readonly kind: "added" | "removed" | "changed" | "moved";
  /** The first of its lines: in today's file or, if they were removed, in the old one. None for a whole file. A folder's path ends in `/`. */
  readonly line?: number | undefined;
  /** Where `before` starts in the old file, and `after` in today's. */
  readonly starts: { readonly before: number; readonly after: number };
  readonly before: readonly string[];
  readonly after: readonly string[];
}

/** Why some outputs of one comparison changed: an edit, or else the reason why none was found. */
export interface Cause {
  readonly edit?: SourceEdit | undefined;
  readonly notTraced?: string | undefined;
  /** Their paths in the build. */
  readonly outputs: readonly string[];
}

/** A cause with all that it changed, in any comparison. */
export interface Reach extends Omit<Cause, "outputs"> {
  readonly comparisons: readonly Comparison[];
  readonly outputs: readonly { readonly path: string; readonly comparison: Comparison }[];
}

/** Each cause once, in the order of the sources. What was not traced comes last. */
export function reachOf(all: readonly Comparison[]): Reach[] {
  const found = all.flatMap((comparison) => (comparison.causes ?? []).map((cause) => ({ ...cause, comparison })));
  return groupsOf(found, ({ edit, notTraced }) => edit ?? notTraced)
    .map((same) => ({
      edit: same[0].edit,
      notTraced: same[0].notTraced,
      comparisons: same.map(({ comparison }) => comparison),
      outputs: same.flatMap(({ outputs, comparison }) => outputs.map((path) => ({ path, comparison }))),
    }))
    .sort(inSourceOrder);
}

export function inSourceOrder({ edit: a }: Pick<Cause, "edit">, { edit: b }: Pick<Cause, "edit">): number {
  return a && b ? compareText(a.file, b.file) || (a.line ?? 0) - (b.line ?? 0) : Number(!a) - Number(!b);
}

/** `web/module.yaml:3`, or `web/module.yaml:3-5`. */
export function addressOf(edit: SourceEdit): string {
  const { line, kind, before, after } = edit;
  const { length } = kind === "removed" ? before : after;
  return fileAndLine(edit) + (line !== undefined && length > 1 ? `-${line + length - 1}` : "");
}

const WIDTH = 60;
const WHOLE = { added: "new", removed: "deleted", changed: "changed" };

/** `workers@prod: 8 -> 12`, or `added debug: true`. Users' text goes through `quote`. */
export function describeEdit(edit: SourceEdit, quote: (text: string) => string): string {
  const { file, kind, line, before, after, renamedFrom = "" } = edit;
  if (line === undefined) {
    if (kind === "moved") return `renamed from ${quote(clip(renamedFrom, WIDTH, renamedFrom.length))}`;
    return `${WHOLE[kind]} ${file.endsWith("/") ? "folder" : "file"}`;
  }
  const joined = (lines: readonly string[]): string =>
    lines
      .map((text) => text.trim())
      .filter(Boolean)
      .join(" ⏎ ");
  const [old, fresh] = [joined(before), joined(after)];
  if (kind !== "changed") return `${kind} ${fresh || old ? quote(clip(fresh || old, WIDTH)) : "a blank line"}`;
  // What follows `!secret` is never shown, so such lines look the same.
  if (old === fresh && fresh.includes("!secret")) return `secret changed in ${quote(clip(fresh, WIDTH))}`;
  if (old === fresh) return `white space changed${fresh && ` in ${quote(clip(fresh, WIDTH))}`}`;
  const differs = firstDifference(old, fresh);
  const key = /^[^{]{1,60}?: +/.exec(old.slice(0, differs))?.[0] ?? "";
  const rest = (text: string): string => clip(text.slice(key.length), WIDTH, differs - key.length - WIDTH / 2) || '""';
  return quote(`${key}${rest(old)} -> ${rest(fresh)}`);
}

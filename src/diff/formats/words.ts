import { count } from "../../diagnostics/index.js";
import type { Comparison, FileChange, Label } from "../comparison.js";
import { changesMode } from "../comparison.js";
import { distinct } from "../group.js";
import { visible } from "../visible.js";

const ORIGINS = { sources: "compiled now", builds: "on disk", retired: "retired", folder: "folder", git: "at" };

/** A side in words: `uat/1 (at main)`. Users' text goes through `quote`. */
export function sideName({ name, origin, ref, pinned }: Label, quote = visible): string {
  if (origin === "nothing") return name;
  return `${quote(name)} (${ORIGINS[origin]}${ref === undefined ? "" : ` ${quote(ref)}`}${pinned ? ", pinned" : ""})`;
}

export function heading(comparison: Comparison): string {
  return `${sideName(comparison.before)} -> ${sideName(comparison.after)}: ${outcome(comparison)}`;
}

/** `no changes`, `2 files changed`, or `environment removed, 9 files removed`. */
export function outcome(comparison: Comparison): string {
  const { changes } = comparison;
  return [eventOf(comparison), changes.length === 0 ? "no changes" : tally(changes)].filter(Boolean).join(", ");
}

/** What happened to the build as a whole, if it is more than a change of its sources. */
export function eventOf({ before, after, older }: Comparison): string | undefined {
  if (older)
    return `stored build ${after.origin === "nothing" ? "deleted" : before.origin === "nothing" ? "added" : "edited"}`;
  if (after.origin === "nothing") return "environment removed";
  if (after.pinned) return before.pinned && before.name === after.name ? undefined : "pinned";
  return before.pinned ? "unpinned" : undefined;
}

/** `Changes in 2 of 5 environments`. */
export function headline(all: readonly Comparison[]): string {
  const current = all.filter(({ older }) => !older);
  const changed = current.filter(({ changes }) => changes.length > 0).length;
  const older = all.length > current.length ? count(all.length - current.length, "stored build") : undefined;
  const environments = count(current.length, "environment");
  if (changed === 0) return older ? `Changes in ${older}` : `No changes in ${environments}`;
  const share = changed < current.length ? `${changed} of ` : changed > 1 ? "all " : "";
  return `Changes in ${share}${environments}${older ? ` and ${older}` : ""}`;
}

/** The warnings that are about the comparisons themselves, and no line of the sources. */
export function doubtsOf(all: readonly Comparison[]): string[] {
  return distinct(all.flatMap(({ warnings }) => warnings.flatMap(({ place, message }) => (place ? [] : message))));
}

/** `2 files changed, 1 added`. */
export function tally(changes: readonly FileChange[]): string {
  return (["changed", "added", "removed"] as const)
    .map((status) => ({ status, amount: changes.filter((change) => change.status === status).length }))
    .filter(({ amount }) => amount > 0)
    .map(({ status, amount }, index) => `${index === 0 ? count(amount, "file") : amount} ${status}`)
    .join(", ");
}

/** What there is to say of a change besides its lines. */
export function remarks(change: FileChange): string[] {
  const { status, lines, after } = change;
  return [
    status !== "changed" && status,
    change.foreign && "not made by agc",
    !lines && "binary",
    status === "added" && after?.executable && "executable",
    changesMode(change) && (after?.executable ? "now executable" : "no longer executable"),
  ].filter((remark) => typeof remark === "string");
}

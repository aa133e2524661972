import { count } from "../../diagnostics/index.js";
import type { Comparison, FileChange, Label } from "../comparison.js";
import { changesMode } from "../comparison.js";
import { visible } from "../visible.js";

const ORIGINS = { sources: "compiled now", builds: "on disk", retired: "retired", folder: "folder", git: "at" };

/** A side in words: `uat/1 (at main)`. Users' text goes through `quote`. */
export function sideName({ name, origin, ref }: Label, quote = visible): string {
  if (origin === "nothing") return name;
  return `${quote(name)} (${ORIGINS[origin]}${ref === undefined ? "" : ` ${quote(ref)}`})`;
}

export function heading({ before, after, changes }: Comparison): string {
  return `${sideName(before)} -> ${sideName(after)}: ${changes.length === 0 ? "no changes" : tally(changes)}`;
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
    !lines && "binary",
    status === "added" && after?.executable && "executable",
    changesMode(change) && (after?.executable ? "now executable" : "no longer executable"),
  ].filter((remark) => typeof remark === "string");
}

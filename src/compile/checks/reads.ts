import type { Place } from "../../diagnostics/index.js";
import { type Cell, type Draft, overridden, placeOf } from "../../values/index.js";
import { usesOf } from "../../values/trace.js";
import type { EnvironmentCompiler } from "../environment-compiler.js";
import type { FolderContext } from "../job.js";
import type { OutputChecks } from "./output-checks.js";

/** A key of a values file is known by its place, which is the same in every environment and for every entry. */
export function placeKey({ file, line, column }: Place): string {
  return `${line}:${column}:${file}`;
}

/** The keys of values files that have been read, with those that they have overridden. */
export class ValueReads {
  private readonly places = new Set<string>();

  has(place: Place): boolean {
    return this.places.has(placeKey(place));
  }

  /** Takes in what a traced compile has read, and what the rules read of it. */
  add(envCompiler: EnvironmentCompiler, checks: OutputChecks): void {
    const { problems, traces } = envCompiler.resolver;
    const rules = problems.attempt(() => checks.rules) ?? [];
    const build = rules.length > 0 ? checks.open(envCompiler) : undefined;
    for (const rule of rules) problems.attempt(() => build && checks.checkRule(build, rule, true));

    const cells = new Map<Cell, boolean>();
    for (const { reads } of [...traces.all]) {
      for (const read of reads) {
        // A scalar under a template's own name was read when it got that name.
        if (read.local && read.path.length === 1 && typeof read.value !== "object") continue;
        for (const { cell, whole } of usesOf(read)) cells.set(cell, cells.get(cell) || whole);
      }
    }
    const done = new Set<Cell>();
    const mark = (cell: Cell, whole: boolean): void => {
      if (done.has(cell)) return;
      if (whole) done.add(cell);
      this.mark(cell.draft, false);
      for (const lost of overridden(cell)) this.mark(lost, whole);
      if (whole && cell.draft.kind === "map") for (const part of cell.all()) mark(part, true);
    };
    for (const [cell, whole] of cells) problems.attempt(() => mark(cell, whole));
  }

  private mark(draft: Draft, whole: boolean): void {
    this.places.add(placeKey(placeOf(draft.origin)));
    if (!whole) return;
    if (draft.overrode) this.mark(draft.overrode, true);
    if (draft.kind === "map") for (const inner of draft.entries.values()) this.mark(inner, true);
  }
}

/** The folders, entries and header outputs that the outputs of a compile were made in. */
export function contextsOf({ renderer }: EnvironmentCompiler): Set<FolderContext> {
  const contexts = new Set<FolderContext>();
  for (const { jobs } of renderer.made) for (const { context } of jobs) contexts.add(context);
  return contexts;
}

import { join } from "node:path";
import { format, type Paint, releases } from "../index.js";
import type { Context, Parameter } from "./command.js";
import type { GlobalFlags } from "./flags.js";
import { formatFixedPath, formatFolder } from "./report.js";
import { withoutInterruption } from "./signals.js";

export const PLAN_FLAGS: readonly Parameter[] = [
  { usage: "--dry-run", help: "report what would change, and write nothing" },
  { usage: "--force", help: "overwrite files that were edited by hand, or that agc did not make" },
];

export interface PlanFlags extends GlobalFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

/** Applies the plan of `release`, `pin`, `unpin` or `rollback`, and says what it did. */
export async function carryOut(plan: releases.ReleasePlan, context: Context<PlanFlags>): Promise<number> {
  const { flags, terminal } = context;
  const project = await context.project();
  terminal.report(plan.warnings);
  const reports = await withoutInterruption(() => releases.apply(project, plan, flags));
  if (flags.quiet) return 0;

  const style = { paint: terminal.paint, verbose: flags.verbose, dryRun: flags.dryRun };
  const reportOn = (folder: string | undefined) => reports.find((report) => report.folder === folder);
  const lines = [
    ...plan.restored.map(({ id, ref }) => `${id} is put back as ${ref} has it\n`),
    ...plan.withdrawn.map((id) => `${id} was never released, and is removed\n`),
    ...plan.moves.flatMap((move) => {
      const built = move.state === "unreleased" ? reportOn(join(project.buildsDir, move.conf.id)) : undefined;
      const fixed = reportOn(releases.fixedPathOf(project, move.conf.name));
      const isEdited = plan.edits.some(({ path }) => path === move.conf.file);
      return [
        describe(move, isEdited, style.paint),
        built ? formatFolder(built, style) : "",
        formatFixedPath(fixed, style),
      ];
    }),
  ];
  terminal.write(lines.join("") + (flags.dryRun ? "dry run: nothing was written\n" : ""));
  return 0;
}

function describe({ conf, from, state }: releases.Move, isEdited: boolean, paint: Paint): string {
  const moves = from !== conf.inUse;
  const words = {
    released: moves ? "its sources give that released build" : "unchanged",
    unreleased: moves ? "a new build" : "not released yet",
    pinned: isEdited ? "pinned" : "pinned, and left as it is",
    unpinned: isEdited ? "no longer pinned" : "not pinned",
  };
  const where = isEdited ? ` (${format.visible(conf.file)} is edited)` : "";
  return `${moves ? `${from} -> ` : ""}${paint("bold", conf.inUse)}: ${words[state]}${where}\n`;
}

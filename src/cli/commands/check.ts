import { check as checkConfs, format, type Project, type Verdict } from "../../index.js";
import { wantsAnnotations } from "../annotations.js";
import type { Command, Context } from "../command.js";
import { type GlobalFlags, MANY_CONF_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";

interface Flags extends GlobalFlags, ManyConfFlags {
  readonly denyWarnings?: boolean;
  readonly exact?: boolean;
  readonly stat?: boolean;
}

export const check: Command<Flags> = {
  name: "check",
  summary: "fail unless the current builds match their sources",
  description:
    "It takes every environment unless a flag names some, and writes nothing. It also covers pins, fixed paths and released builds.",
  flags: [
    ...MANY_CONF_FLAGS,
    { usage: "--deny-warnings", help: "fail on warnings too" },
    {
      usage: "--exact",
      help: "also fail on tracked files that agc did not make, edited old builds and left-over fixed paths",
    },
    { usage: "--stat", help: "a line a file, in place of the diff" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc check --exact", "the gate for CI"],
    ["agc check -e prod --deny-warnings", "one environment, strictly"],
    ["agc check --shard 2/4", "a quarter of the environments"],
  ],
  variables: { GITHUB_ACTIONS: "makes errors and warnings annotations too" },
  async run(context) {
    const { flags, terminal } = context;
    const project = await context.project();
    const options = { overlays: context.overlays(), exact: flags.exact, choice: context.choice() };
    const verdicts = await checkConfs(project, await context.confs("all"), options);
    const failed = verdicts.filter(({ faults }) => faults.length > 0);
    const hasDeniedWarnings = reportWarnings(verdicts, context);
    const style = { stat: flags.stat, paint: terminal.paint };
    for (const verdict of flags.quiet ? failed : verdicts) terminal.write(format.verdict(verdict, style));
    if (failed.length > 0) terminal.write(remedy(project, failed, verdicts, context));
    if (wantsAnnotations()) terminal.report(failed.flatMap((verdict) => format.faults(project, verdict)));
    return failed.length > 0 || hasDeniedWarnings ? 1 : 0;
  },
};

/** Gives whether they fail the check. Then even `--quiet` shows them. */
function reportWarnings(verdicts: readonly Verdict[], { flags, terminal }: Context<Flags>): boolean {
  const warnings = verdicts.flatMap((verdict) => verdict.warnings);
  const denied = flags.denyWarnings === true && warnings.length > 0;
  terminal.report(denied && flags.quiet ? warnings.map((one) => ({ ...one, severity: "error" })) : warnings);
  if (denied) terminal.report([{ severity: "error", message: "there are warnings, and `--deny-warnings` is given" }]);
  return denied;
}

function tally(failed: readonly Verdict[], all: readonly Verdict[]): string {
  const isBuild = ({ subject }: Verdict): boolean => subject !== "fixed-path";
  const builds = failed.filter(isBuild).length;
  const parts = [
    builds > 0 && `${builds} of ${format.count(all.filter(isBuild).length, "build")}`,
    builds < failed.length && format.count(failed.length - builds, "fixed path"),
  ];
  return parts.filter(Boolean).join(" and ");
}

function remedy(
  project: Project,
  failed: readonly Verdict[],
  all: readonly Verdict[],
  context: Context<Flags>,
): string {
  const { values = [], set = [] } = context.overlays();
  const overlays = values.length + set.length > 0 ? ", with the same --values and --set" : "";
  const lines = [
    "",
    ...(failed.some(({ needsForce }) => needsForce)
      ? ["--force discards what agc did not write: first move whatever should last into the sources."]
      : []),
    `${tally(failed, all)} failed the check. To fix it, run${overlays}:`,
    ...new Set(failed.map((verdict) => `  ${format.fixCommand(project, verdict)}`)),
  ];
  return `${lines.join("\n")}\n`;
}

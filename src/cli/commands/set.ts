import { edit, type Project } from "../../index.js";
import type { Command, Context, Parameter } from "../command.js";
import { CHOICE_FLAGS, CONF_VARIABLES, type GlobalFlags } from "../flags.js";
import { withoutInterruption } from "../signals.js";

export interface EditFlags extends GlobalFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

export const EDIT_FLAGS: readonly Parameter[] = [
  { usage: "--dry-run", help: "print the edit, and write nothing" },
  { usage: "--force", help: "replace an expression or a secret too" },
];

export const set: Command<EditFlags & { readonly string?: boolean }> = {
  name: "set",
  summary: "edit the sources so that some environments have a value",
  description:
    "It rewrites the line that sets the value if only they read it, and else adds an override beside it. " +
    "If any other value would change, it writes nothing.",
  arguments: [{ usage: "<path=value...>", help: "such as web.image=api:2; the value is read as YAML" }],
  flags: [...CHOICE_FLAGS, { usage: "--string", help: "take each value as text" }, ...EDIT_FLAGS],
  examples: [
    ["agc set -e uat web.image=api:2", "change one environment"],
    ["agc set --select prod+eu project.replicas=6 --dry-run", "see the edit for several"],
    ['agc set -e uat --string web.tag="$SHA"', "keep a commit's hash from being read as a number"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const { args, flags } = context;
    const project = await context.project();
    const choice = context.choice() ?? { files: [project.sources.absolute((await context.conf()).file)] };
    const assignments = args.map((text) => ({ text, asText: flags.string }));
    return carryOut(project, await edit.planSet(project, choice, assignments, flags), context);
  },
};

export async function carryOut(
  project: Project,
  plan: edit.SetPlan,
  { flags, terminal }: Context<EditFlags>,
): Promise<number> {
  terminal.report(plan.warnings);
  if (!flags.dryRun) await withoutInterruption(() => edit.applySet(project, plan));
  if (!flags.quiet || flags.dryRun)
    terminal.write(plan.edits.map((one) => edit.formatEdit(one, terminal.paint)).join(""));
  const names = plan.changed.map(({ name }) => name).join(", ");
  if (plan.edits.length === 0) terminal.say("nothing to change");
  else terminal.say(flags.dryRun ? `would change ${names} (dry run)` : `changed ${names}`);
  return 0;
}

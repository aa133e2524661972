import { releases } from "../../index.js";
import type { Command } from "../command.js";
import { CHOICE_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";
import { carryOut, PLAN_FLAGS, type PlanFlags } from "../release-plan.js";

interface Flags extends PlanFlags, ManyConfFlags {
  readonly git?: string;
}

export const release: Command<Flags> = {
  name: "release",
  summary: "give each environment that has changed a new number, and build it",
  description:
    "It takes every environment unless a flag names some. After a merge it also settles the conflicts in numbers, builds and fixed paths.",
  flags: [
    ...CHOICE_FLAGS,
    { usage: "--git <ref>", help: "the commit whose builds are released; the default is releaseBranch, or HEAD" },
    ...PLAN_FLAGS,
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc release", "number and build all that has changed"],
    ["agc release --select staging --dry-run", "see what staging would get"],
    ["git merge origin/main; agc release", "take a new number, as main has used this one"],
  ],
  async run(context) {
    const { flags, terminal } = context;
    const plan = await releases.planRelease(await context.project(), {
      choice: context.choice(),
      git: flags.git,
      overlays: context.overlays(),
      onProgress: ({ id }) => terminal.progress(`compiling ${id}`),
    });
    return carryOut(plan, context);
  },
};

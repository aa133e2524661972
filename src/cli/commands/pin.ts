import { releases } from "../../index.js";
import type { Command } from "../command.js";
import { CHOICE_FLAGS, CONF_VARIABLES } from "../flags.js";
import { carryOut, PLAN_FLAGS, type PlanFlags } from "../release-plan.js";

const COMMON = { flags: [...CHOICE_FLAGS, ...PLAN_FLAGS], variables: CONF_VARIABLES };

export const pin: Command<PlanFlags> = {
  ...COMMON,
  name: "pin",
  summary: "keep an environment on a stored build, whatever its sources become",
  description: "It writes `_pin` into the conf, and puts that build in the fixed path.",
  arguments: [{ usage: "[number]", help: "the build; the default is the one in use", complete: "builds" }],
  examples: [
    ["agc pin --select prod", "let the next change go to staging first"],
    ["agc pin 12 -e prod", "put prod on its build 12"],
  ],
  async run(context) {
    return carryOut(releases.planPin(await context.project(), await context.confs(), context.args[0]), context);
  },
};

export const unpin: Command<PlanFlags> = {
  ...COMMON,
  name: "unpin",
  summary: "put an environment back on the build that its number names",
  examples: [["agc unpin --select prod && agc release", "let prod catch up with its sources"]],
  async run(context) {
    return carryOut(await releases.planUnpin(await context.project(), await context.confs()), context);
  },
};

export const rollback: Command<PlanFlags> = {
  ...COMMON,
  name: "rollback",
  summary: "pin the build before the one in use",
  description: "No build changes. Run again, it goes back one more.",
  examples: [["agc rollback -e prod", "go back to the last good build"]],
  async run(context) {
    return carryOut(releases.planRollback(await context.project(), await context.confs()), context);
  },
};

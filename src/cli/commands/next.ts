import { edit } from "../../index.js";
import type { Command } from "../command.js";
import { CHOICE_FLAGS, CONF_VARIABLES } from "../flags.js";
import { withoutInterruption } from "../signals.js";

export const next: Command = {
  name: "next",
  summary: "add one to the conf's number, and print the new id",
  description: "No other byte of the conf changes, but for the time in an `updated` key.",
  flags: CHOICE_FLAGS,
  examples: [
    ["agc next -e prod && agc build -e prod", "make a new build, and leave the last one as it is"],
    ["agc next --select prod", "every prod environment, or none if one fails"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const [project, confs] = [await context.project(), await context.confs()];
    for (const { id, name, pin } of await withoutInterruption(() => edit.nextOfAll(project, confs))) {
      context.terminal.write(`${id}\n`);
      if (pin !== undefined) context.terminal.say(`${name} stays pinned to build ${pin} until \`agc unpin\``);
    }
    return 0;
  },
};

import { store } from "../../index.js";
import type { Command } from "../command.js";
import { CONF_VARIABLES } from "../flags.js";
import { withoutInterruption } from "../signals.js";

export const next: Command = {
  name: "next",
  summary: "add one to the conf's number, and print the new id",
  description: "No other byte of the conf changes, but for the time in an `updated` key.",
  examples: [["agc next -e prod && agc build -e prod", "make a new build, and leave the last one as it is"]],
  variables: CONF_VARIABLES,
  async run(context) {
    const [project, conf] = [await context.project(), await context.conf()];
    const { id } = await withoutInterruption(() => store.next(project, conf));
    context.terminal.write(`${id}\n`);
    return 0;
  },
};

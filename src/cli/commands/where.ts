import { join } from "node:path";
import type { Command } from "../command.js";
import { CONF_VARIABLES } from "../flags.js";

export const where: Command = {
  name: "where",
  summary: "print the current build's absolute folder",
  description: "It reads only the conf and the settings, so the folder need not exist yet.",
  examples: [['"$(agc where -e uat)/create_stack.sh"', "run a script of the build"]],
  variables: CONF_VARIABLES,
  async run({ project, conf, terminal }) {
    terminal.write(`${join((await project()).buildsDir, (await conf()).inUse)}\n`);
    return 0;
  },
};

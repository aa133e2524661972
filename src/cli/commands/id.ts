import type { Command } from "../command.js";
import { CONF_VARIABLES } from "../flags.js";

export const id: Command = {
  name: "id",
  summary: "print the current build's id, such as uat/1",
  description: "It reads only the conf and the settings.",
  examples: [['git tag "deploy/$(agc id -e prod)"', "name a tag after the build"]],
  variables: CONF_VARIABLES,
  async run({ conf, terminal }) {
    terminal.write(`${(await conf()).id}\n`);
    return 0;
  },
};

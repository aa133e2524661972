import type { Command } from "../command.js";
import { CONF_VARIABLES } from "../flags.js";

export const id: Command = {
  name: "id",
  summary: "print the current build's id, such as uat/1",
  description: "For a pinned environment that is the pinned build. It reads only the conf and the settings.",
  examples: [['git tag "deploy/$(agc id -e prod)"', "name a tag after the build"]],
  variables: CONF_VARIABLES,
  async run({ conf, terminal }) {
    terminal.write(`${(await conf()).inUse}\n`);
    return 0;
  },
};

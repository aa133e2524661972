import type { Command } from "../command.js";
import { CONF_VARIABLES, type GlobalFlags } from "../flags.js";
import { Repl } from "../interactive/repl.js";

export const shell: Command<GlobalFlags> = {
  name: "shell",
  summary: "type commands at a prompt, with history and completion",
  description: "There `use ENV` switches the environment, `/cmd` runs a shell command, and `exit` or Ctrl-D leaves.",
  examples: [["agc shell -e uat", "work on one environment without naming it each time"]],
  variables: { ...CONF_VARIABLES, AGC_HOME: "where the history is kept, if not in ~/.agc" },
  async run(context) {
    return new Repl(context).run();
  },
};

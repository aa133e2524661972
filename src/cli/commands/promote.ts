import { edit, fail, findConf } from "../../index.js";
import type { Command } from "../command.js";
import { carryOut, EDIT_FLAGS, type EditFlags } from "./set.js";

export const promote: Command<EditFlags> = {
  name: "promote",
  summary: "give other environments the values that one has",
  description: "It edits the sources as `agc set` does. It never copies a secret.",
  arguments: [
    { usage: "<from>", help: "the environment to take the values from", complete: "environments" },
    { usage: "<to>", help: "a suffix, so prod takes prod-2 too", complete: "suffixes" },
    { usage: "[path...]", help: "the values, with * for any one key; the default is the `promote` setting" },
  ],
  flags: EDIT_FLAGS,
  examples: [
    ["agc promote staging prod '*.image'", "the image of every module"],
    ["agc promote staging prod+eu --dry-run", "see the edit, for the paths in the settings"],
  ],
  async run(context) {
    const [from = "", to = "", ...paths] = context.args;
    if (context.choice()) fail("`promote` takes its environments as arguments, and no `-e` or `--conf`");
    const project = await context.project();
    return carryOut(
      project,
      await edit.planPromote(project, findConf(project, from), to, paths, context.flags),
      context,
    );
  },
};

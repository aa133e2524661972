import { adoption, fail, format } from "../../index.js";
import type { Command } from "../command.js";
import type { GlobalFlags } from "../flags.js";
import { withoutInterruption } from "../signals.js";

interface Flags extends GlobalFlags {
  readonly out?: string;
  readonly module?: string;
  readonly dryRun?: boolean;
}

export const adopt: Command<Flags> = {
  name: "adopt",
  summary: "make a project from one folder of finished config for each environment",
  description:
    "What is the same everywhere is written once, and what differs becomes overrides and values. " +
    "The project is written only if each environment gives back its folder.",
  arguments: [
    { usage: "<folders...>", help: "a folder named for its environment, or NAME=FOLDER", complete: "folders" },
  ],
  flags: [
    { usage: "-o, --out <dir>", help: "the folder of the new project", complete: "folders" },
    { usage: "--module <name>", help: "the name of its module, if not app" },
    { usage: "--dry-run", help: "plan and check the project, and write nothing" },
  ],
  examples: [
    ["agc adopt envs/* --out config", "one environment for each folder in envs"],
    ["agc adopt prod=live/etc qa=test/etc --out config", "name the environments"],
  ],
  async run({ args, flags, terminal }) {
    const {
      out = fail("`adopt` needs a folder for the new project", { hint: "add `--out DIR`" }),
      module,
      dryRun,
    } = flags;
    const plan = await adoption.plan(args, { out, module });
    terminal.report(plan.warnings);
    if (!dryRun) await withoutInterruption(() => adoption.write(plan));
    terminal.say(adoption.text(plan));
    terminal.say(
      `${dryRun ? "would write" : "wrote"} ${format.count(plan.files.size, "file")} to ${out}; each environment gives back its folder`,
    );
    if (!dryRun) terminal.say(`next: agc build --all -C ${format.shellWord(out)}`);
    return 0;
  },
};

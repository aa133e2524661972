import { data } from "../../index.js";
import type { Command } from "../command.js";
import { type GlobalFlags, SET_FLAGS } from "../flags.js";
import { readInputs } from "../inputs.js";
import { printData } from "../report.js";

export const resolve: Command<GlobalFlags & { readonly json?: boolean }> = {
  name: "resolve",
  summary: "print the merged values of some files, as render sees them",
  description: "With -e, the @env overrides of that environment apply. Without it, suffixed keys stay as they are.",
  arguments: [{ usage: "<files...>", help: "YAML, JSON, TOML, .env or -; later wins", complete: "files" }],
  flags: [{ usage: "--json", help: "as JSON, not YAML" }, ...SET_FLAGS],
  examples: [["agc resolve base.yaml site.yaml -e prod --json", "the values for prod"]],
  async run({ args, flags, project, overlays, terminal }) {
    const options = { files: await readInputs(args), env: flags.env, set: overlays().set };
    const { values, warnings } = await data.resolveFiles(await project({ root: flags.root ?? "." }), options);
    terminal.report(warnings);
    printData(values, flags.json, terminal);
    return 0;
  },
};

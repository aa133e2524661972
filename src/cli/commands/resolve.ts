import { data } from "../../index.js";
import type { Command } from "../command.js";
import { type GlobalFlags, SET_FLAGS } from "../flags.js";
import { readInputs } from "../inputs.js";
import { printData } from "../report.js";

export const resolve: Command<GlobalFlags & { readonly json?: boolean; readonly entries?: boolean }> = {
  name: "resolve",
  summary: "print the merged values of some files, as render sees them",
  description: "With -e, the @env overrides of that environment apply. Without it, suffixed keys stay as they are.",
  arguments: [
    {
      usage: "<files...>",
      help: "YAML, JSON, TOML, .env or -, of which later wins; or a folder with entries",
      complete: "files",
    },
  ],
  flags: [
    { usage: "--json", help: "as JSON, not YAML" },
    { usage: "--entries", help: "read the files as entries, and apply `:Default` and `:Type` to each" },
    ...SET_FLAGS,
  ],
  examples: [
    ["agc resolve base.yaml site.yaml -e prod --json", "the values for prod"],
    ["agc resolve sites -e prod", "each entry of sites/entries.yaml, with its defaults"],
  ],
  async run({ args, flags, project, overlays, terminal }) {
    const options = { files: await readInputs(args), env: flags.env, set: overlays().set, entries: flags.entries };
    const { values, warnings } = await data.resolveFiles(await project({ root: flags.root ?? "." }), options);
    terminal.report(warnings);
    data.showingCiphertext(() => printData(values, flags.json, terminal));
    if ([...values.keys()].some((key) => typeof key === "string" && /^:[A-Z]/.test(key)))
      terminal.say("these look like entries: `--entries` shows each with its defaults");
    return 0;
  },
};

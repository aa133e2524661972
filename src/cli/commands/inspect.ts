import { type Diagnostic, data, fail, type ValueMap } from "../../index.js";
import type { Command } from "../command.js";
import { CONF_VARIABLES, OVERLAY_FLAGS } from "../flags.js";
import { printData } from "../report.js";

interface Flags {
  readonly json?: boolean;
  readonly yaml?: boolean;
}

const SORTED = { sortKeys: true, indentLists: false };

export const inspect: Command<Flags> = {
  name: "inspect",
  summary: "print the resolved values",
  arguments: [{ usage: "[path]", help: "one value, such as project.db.host or cfn.tags[0]" }],
  flags: [
    { usage: "--json", help: "as JSON; without a path, one document that --values takes" },
    { usage: "--yaml", help: "as YAML, likewise" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc inspect -e uat", "every layer"],
    ["agc inspect -e prod project.db.host", "one value, bare, for a script"],
    ["agc inspect -e prod --json", "every layer, for a program"],
  ],
  variables: CONF_VARIABLES,
  async run({ args: [path], flags, project, conf, overlays, terminal }) {
    if (flags.json && flags.yaml) fail("`--json` and `--yaml` cannot be used together");
    const opened = await project();
    const chosen = await conf();
    const onWarning = (warning: Diagnostic): void => terminal.report([warning]);
    const value = await data.resolvePath(opened, chosen, path, { overlays: overlays(), onWarning });
    const inner = data.bare(value);
    data.showingCiphertext(() => {
      if (flags.json || flags.yaml)
        printData(path === undefined ? data.forValuesFile(value) : value, flags.json, terminal);
      else if (path === undefined) terminal.write(`with [conf=${chosen.file}]\n${layersText(value as ValueMap)}`);
      else if (Array.isArray(inner) || inner instanceof Map) terminal.write(data.writeYaml(value, SORTED));
      else terminal.write(`${data.toText(value, opened.rules)}\n`);
    });
    return 0;
  },
};

function layersText(layers: ValueMap): string {
  return Array.from(layers, ([name, values]) => `[${name}]\n${data.writeYaml(values, SORTED)}\n\n`).join("");
}

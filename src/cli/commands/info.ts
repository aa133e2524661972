import { join } from "node:path";
import { boilerplates, projects } from "../../index.js";
import { repoOf, SOURCE_FLAGS, SOURCE_VARIABLES, type SourceFlags } from "../boilerplate-flags.js";
import type { Command } from "../command.js";
import { namedConf } from "../context.js";
import { CONF_VARIABLES, type GlobalFlags } from "../flags.js";

const MODES = { agc: "default", jinja2: "compat", ansible: "ansible" } as const;

export const info: Command<GlobalFlags & SourceFlags> = {
  name: "info",
  summary: "show the conf, root, settings, modules and boilerplate source in use",
  examples: [["agc info -e uat", "see what a build of uat would use"]],
  flags: SOURCE_FLAGS,
  variables: { ...CONF_VARIABLES, ...SOURCE_VARIABLES },
  async run({ project: open, flags, terminal }) {
    const project = await open();
    const conf = namedConf(project, flags);
    const rows = {
      conf: conf ? `${conf.file} (${conf.id}, environment ${conf.env})` : "none chosen",
      confs: project.confFiles.join(", ") || "none",
      root: project.root,
      build: join(project.buildsDir, conf?.inUse ?? ""),
      settings: project.settingsFile?.path ?? "none",
      mode: MODES[project.rules.dialect],
      modules: projects.findModules(project).modules.join(", ") || "none",
      boilerplates: boilerplates.source(repoOf(flags)),
    };
    terminal.write(
      Object.entries(rows)
        .map(([name, text]) => `${`${name}:`.padEnd(14)}${text}\n`)
        .join(""),
    );
    return 0;
  },
};

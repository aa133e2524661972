import { format, review } from "../../index.js";
import type { Command } from "../command.js";
import { MANY_CONF_FLAGS, OVERLAY_FLAGS } from "../flags.js";

export const matrix: Command<{ readonly format?: "text" | "markdown" | "json" }> = {
  name: "matrix",
  summary: "list the values that differ between environments",
  arguments: [{ usage: "[path]", help: "only the values at and below this path, such as project.db" }],
  flags: [
    { usage: "--format <format>", help: "how to print it", choices: ["text", "markdown", "json"] },
    ...MANY_CONF_FLAGS,
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc matrix", "every value that differs"],
    ["agc matrix project.db --format markdown", "the database's settings, as a table for a page"],
  ],
  async run({ args: [path], flags, terminal, ...context }) {
    const project = await context.project();
    const table = await review.matrix(project, await context.confs("all"), { path, overlays: context.overlays() });
    terminal.report(table.warnings);
    terminal.write(format.matrix(table, flags.format));
    if (table.rows.length === 0) terminal.say("no value differs between the environments");
    return 0;
  },
};

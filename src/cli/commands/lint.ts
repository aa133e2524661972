import { errors, fail, format, lint as linter, openProject } from "../../index.js";
import { annotations, wantsAnnotations } from "../annotations.js";
import type { Command } from "../command.js";
import { type GlobalFlags, OVERLAY_FLAGS } from "../flags.js";

interface Flags extends GlobalFlags {
  readonly format?: "text" | "json";
  readonly fix?: boolean;
}

export const lint: Command<Flags> = {
  name: "lint",
  summary: "find values, overrides, files and checks that nothing uses",
  description: "It compiles every environment, and exits 1 on any finding. `# agc: keep` exempts a line.",
  flags: [
    { usage: "--format <format>", help: "how to print the findings", choices: ["text", "json"] },
    { usage: "--fix", help: "remove the idle overrides, once every output is shown to stay the same" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc lint", "what could be deleted"],
    ["agc lint --fix", "remove the overrides that change nothing"],
  ],
  variables: { GITHUB_ACTIONS: "makes the findings annotations too" },
  async run({ flags, terminal, ...context }) {
    if (flags.env !== undefined || flags.conf !== undefined)
      fail("`lint` takes every environment, as what one does not use another may");
    let project = await context.project();
    const options = { overlays: context.overlays() };
    if (flags.fix) {
      const { removed } = await linter.fix(project, options);
      for (const { place, message } of removed)
        terminal.say(format.visible(`removed ${errors.fileAndLine(place)}: ${message}`));
      project = await openProject(project.options);
    }
    const findings = await linter.find(project, options);
    terminal.write(linter.format(findings, flags.format, terminal.paint));
    if (wantsAnnotations() && flags.format !== "json")
      terminal.write(annotations(findings.map(linter.diagnostic), flags.root));
    const canFix = !flags.fix && findings.some(({ id }) => id === "idle-override");
    const summary = findings.length > 0 ? format.count(findings.length, "finding") : "no findings";
    terminal.say(canFix ? `${summary}; \`agc lint --fix\` removes the idle overrides` : summary);
    return findings.length > 0 ? 1 : 0;
  },
};

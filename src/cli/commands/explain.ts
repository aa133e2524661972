import { join, relative, resolve, sep } from "node:path";
import { fail, format, projects, review } from "../../index.js";
import type { Command } from "../command.js";
import { CONF_VARIABLES, OVERLAY_FLAGS } from "../flags.js";

export const explain: Command<{ readonly file?: string }> = {
  name: "explain",
  summary: "trace a value, or a line of output, back to the lines that caused it",
  arguments: [{ usage: "[path]", help: "a value, such as project.db.host, or sites.entries.acme.port for an entry's" }],
  flags: [{ usage: "--file <output:line>", help: "a line of output, such as cfn/ec2.json:17" }, ...OVERLAY_FLAGS],
  examples: [
    ["agc explain -e prod cfn.instance_type", "the line that set it, the lines that lost, and what it read"],
    ["agc explain -e prod --file cfn/ec2.json:17", "the template line behind it, and the values read there"],
  ],
  variables: CONF_VARIABLES,
  async run({ args: [path], flags: { file }, project: open, conf: choose, overlays, terminal }) {
    if ((path === undefined) === (file === undefined)) fail("`explain` takes either a path or `--file OUTPUT:LINE`");
    const project = await open();
    const conf = await choose();
    const options = { overlays: overlays() };
    const explanation =
      path === undefined
        ? await review.explainLine(project, conf, ...outputLine(file ?? "", join(project.buildsDir, conf.id)), options)
        : await review.explain(project, conf, path, options);
    terminal.write(format.explanation(explanation, terminal.paint));
    return 0;
  },
};

/** The output may also be named as it lies on disk, as an editor or `git diff` shows it. */
function outputLine(text: string, build: string): [path: string, line: number] {
  const [, name, line] = /^(.+?):(\d+)(?::\d+)?$/.exec(text) ?? [];
  if (name === undefined) fail("`--file` takes OUTPUT:LINE", { hint: "for example `--file cfn/ec2.json:17`" });
  const path = projects.isInside(resolve(name), build)
    ? relative(build, resolve(name)).replaceAll(sep, "/")
    : name.replace(/^\.\//, "");
  return [path, Number(line)];
}

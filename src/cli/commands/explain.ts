import { type Conf, fail, format, review } from "../../index.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES, OVERLAY_FLAGS } from "../flags.js";

interface Flags {
  readonly file?: string;
  readonly json?: boolean;
}

export const explain: Command<Flags> = {
  name: "explain",
  summary: "trace a value, or a line of output, back to the lines that caused it",
  arguments: [{ usage: "[path]", help: "a value, such as project.db.host, or sites.entries.acme.port for an entry's" }],
  flags: [
    { usage: "--file <output:line>", help: "a line of output, by its path in the build or on disk", complete: "files" },
    { usage: "--json", help: "as JSON" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc explain -e prod cfn.instance_type", "the line that set it, the lines that lost, and what it read"],
    ["agc explain --file _builds/prod/7/cfn/ec2.json:17", "the template line behind it, and the values read there"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const { args, flags, terminal } = context;
    const [path] = args;
    if ((path === undefined) === (flags.file === undefined))
      fail("`explain` takes either a path or `--file OUTPUT:LINE`");
    const explanation =
      path === undefined
        ? await explainLine(flags.file ?? "", context)
        : await review.explain(await context.project(), await context.conf(), path, { overlays: context.overlays() });
    terminal.write(flags.json ? format.explanationJson(explanation) : format.explanation(explanation, terminal.paint));
    return 0;
  },
};

/** The output may also be named as it lies on disk, as an editor or `git diff` shows it. */
async function explainLine(text: string, context: Context<Flags>): Promise<review.LineExplanation> {
  const [, name, digits] = /^(.+?):(\d+)(?::\d+)?$/.exec(text) ?? [];
  if (name === undefined) fail("`--file` takes OUTPUT:LINE", { hint: "for example `--file cfn/ec2.json:17`" });
  const [project, line] = [await context.project(), Number(digits)];
  const stored = review.storedOutput(project, name);
  const conf = stored ? await confOf(stored, context) : await context.conf();
  const path = stored?.path ?? name.replace(/^\.\//, "");
  const explanation = await review.explainLine(project, conf, path, line, { overlays: context.overlays() });
  const onDisk = stored?.lineOnDisk(line);
  if (onDisk !== undefined && onDisk !== explanation.output.text) {
    const message = `this line is not what the sources give now, and it is theirs that is explained`;
    context.terminal.report([{ severity: "warning", message, place: { file: name, line, column: 1, text: onDisk } }]);
  }
  return explanation;
}

/** The path decides, and `AGC_CONF` has no say. A flag may still choose among confs of one name. */
async function confOf({ confs, name }: review.StoredOutput, context: Context<Flags>): Promise<Conf> {
  const conf = context.choice() ? await context.conf() : (confs[0] ?? (await context.conf()));
  if (conf.name === name) return conf;
  const hint = confs.length > 0 ? "leave out the flag: the path names the environment" : "no conf has that name";
  return fail(`this file belongs to \`${name}\`, not to \`${conf.name}\``, { hint });
}

import { basename, dirname, extname, join } from "node:path";
import { data, fail, store } from "../../index.js";
import type { Command } from "../command.js";
import type { GlobalFlags } from "../flags.js";
import { readInputs } from "../inputs.js";
import { warnOn } from "../report.js";
import { withoutInterruption } from "../signals.js";

interface Flags extends GlobalFlags {
  readonly to?: "json" | "yaml" | "toml";
  readonly save?: boolean;
  readonly force?: boolean;
}

export const convert: Command<Flags> = {
  name: "convert",
  summary: "convert data files between YAML, JSON and TOML",
  description: "Nothing is templated, and no @env override applies.",
  arguments: [{ usage: "<files...>", help: "YAML, JSON, TOML, .env or -", complete: "files" }],
  flags: [
    { usage: "--to <format>", help: "the format to write", choices: ["json", "yaml", "toml"] },
    { usage: "--save", help: "write each result beside its file, under the new ending" },
    { usage: "--force", help: "with --save, overwrite a file that exists" },
  ],
  examples: [
    ["agc convert stack.yaml --to json", "print it as JSON, with CloudFormation's tags in their long form"],
    ["agc convert *.json --to yaml --save", "write a .yaml beside each"],
  ],
  async run({ args, flags, project: open, terminal }) {
    const {
      to = fail("`convert` needs a format", { hint: "add `--to json`, `--to yaml` or `--to toml`" }),
      save,
      force,
    } = flags;
    if (save && args.includes("-")) fail("`--save` needs files, not standard input");
    const project = await open({ root: flags.root ?? "." });
    const texts = (await readInputs(args)).map((input) =>
      data.convert(data.sourceOf(project, input), to, warnOn(terminal), project.rules),
    );
    if (!save) terminal.write(texts.join(to === "yaml" ? "---\n" : ""));
    for (const [index, file] of save ? args.entries() : []) {
      const name = `${basename(file, extname(file))}.${to}`;
      const files = new Map([[name, { bytes: Buffer.from(texts[index] as string), executable: false }]]);
      await withoutInterruption(() => store.writeFolder(files, dirname(file), { force }));
      terminal.say(`wrote ${join(dirname(file), name)}`);
    }
    return 0;
  },
};

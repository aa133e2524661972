import { basename, dirname } from "node:path";
import { fail, format, type Input, type Rendered, render as renderFiles, store } from "../../index.js";
import type { Command, Context } from "../command.js";
import { type GlobalFlags, SET_FLAGS } from "../flags.js";
import { readInputs } from "../inputs.js";
import { printFiles } from "../print-files.js";
import { ask } from "../prompts.js";
import { withoutInterruption } from "../signals.js";

interface Flags extends GlobalFlags {
  readonly values?: string[];
  readonly envVars?: boolean;
  readonly include?: string[];
  readonly filters?: string;
  readonly out?: string;
  readonly stdout?: boolean;
  readonly only?: string[];
  readonly tag?: string[];
  readonly force?: boolean;
}

export const render: Command<Flags> = {
  name: "render",
  summary: "render a template or a folder, with no project",
  description:
    "Values are plain names. Later wins: the `values` setting, the process's variables, files, then --set. " +
    "Here -e needs no conf: it is a name, with any labels (prod+eu), which chooses the @env overrides. On a terminal it asks for a value that is undefined.",
  arguments: [{ usage: "<template>", help: "a file, a folder, or - for standard input", complete: "files" }],
  flags: [
    {
      usage: "-f, --values <file>",
      help: "values from YAML, JSON, TOML, .env or -",
      repeatable: true,
      complete: "files",
    },
    ...SET_FLAGS,
    { usage: "--env-vars", help: "take the process's variables as values" },
    { usage: "-I, --include <dir>", help: "look for includes here too", repeatable: true, complete: "folders" },
    { usage: "--filters <dir>", help: "load filters from this folder", complete: "folders" },
    { usage: "-o, --out <path>", help: "write to this file, or for many files this folder", complete: "files" },
    { usage: "--stdout", help: "print the files one after another, as is done without --out" },
    { usage: "--only <glob>", help: "only the outputs that match", repeatable: true },
    { usage: "--tag <key=value>", help: "only the entries with this tag", repeatable: true },
    { usage: "--force", help: "overwrite files that exist" },
  ],
  examples: [
    ["agc render nginx.conf.j2 -f values.yaml -e prod", "print one template"],
    ["agc render templates -f values.toml --out etc", "mirror a folder"],
    ["echo 'Hello {{ USER }}' | agc render - --env-vars", "use it in a pipe"],
  ],
  async run(context) {
    const { args, flags, terminal } = context;
    if (flags.stdout && flags.out !== undefined) fail("`--out` and `--stdout` cannot be used together");
    const project = await context.project({
      root: flags.root ?? ".",
      includePaths: flags.include,
      filtersDir: flags.filters,
    });
    const out = flags.out === "-" || flags.out === "/dev/stdout" ? undefined : flags.out;
    const [target, ...files] = await readInputs([...args, ...(flags.values ?? [])]);
    const rendered = await renderFiles(project, target as Input, {
      files,
      set: context.overlays().set,
      env: flags.env,
      variables: flags.envVars ? process.env : undefined,
      out,
      only: flags.only,
      tags: flags.tag,
      ask: terminal.interactive ? ask : undefined,
    });
    terminal.report(rendered.warnings);
    await deliver(rendered, out, context);
    return 0;
  },
};

async function deliver(
  { many, files }: Rendered,
  out: string | undefined,
  { flags: { force }, terminal }: Context<Flags>,
): Promise<void> {
  const [only] = files.values();
  if (out === undefined) {
    printFiles([...files], terminal);
    if (files.size > 1) terminal.say(`printed ${format.count(files.size, "file")}; \`--out DIR\` writes them`);
    return;
  }
  await withoutInterruption(() => {
    if (many || out.endsWith("/")) store.writeFolder(files, out, { force });
    else if (only) store.writeFolder(new Map([[basename(out), only]]), dirname(out), { force });
  });
  terminal.say(`wrote ${format.count(files.size, "file")} to ${out}`);
}

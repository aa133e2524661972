import { join, resolve } from "node:path";
import { type Build, type Conf, fail, format, type Project, projects, recompile, store, write } from "../../index.js";
import { CACHE_FLAG, CACHE_VARIABLES } from "../cache-flags.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES, type GlobalFlags, MANY_CONF_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";
import { printFiles } from "../print-files.js";
import { formatWrite } from "../report.js";
import { withoutInterruption } from "../signals.js";
import { watchBuilds } from "./watch.js";

interface Flags extends GlobalFlags, ManyConfFlags {
  readonly dryRun?: boolean;
  readonly force?: boolean;
  readonly only?: string[];
  readonly tag?: string[];
  readonly out?: string;
  readonly stdout?: boolean;
  readonly watch?: boolean;
  readonly cache?: boolean;
}

export const build: Command<Flags> = {
  name: "build",
  summary: "compile an environment into _builds/<name>/<number>",
  description: "Everything is compiled in memory first, so a build that fails changes nothing.",
  flags: [
    ...MANY_CONF_FLAGS,
    ...OVERLAY_FLAGS,
    { usage: "--dry-run", help: "report what would change, and write nothing" },
    { usage: "--force", help: "overwrite hand edits, files that agc did not make, and released builds" },
    { usage: "--only <glob>", help: "only the outputs that match; needs --out or --stdout", repeatable: true },
    { usage: "--tag <key=value>", help: "only the entries with this tag; needs --out or --stdout", repeatable: true },
    { usage: "--out <dir>", help: "write into this folder, and not the builds folder", complete: "folders" },
    { usage: "--stdout", help: "print the files, and write nothing" },
    CACHE_FLAG,
    { usage: "--watch", help: "build again whenever a source changes, as `agc watch` does" },
  ],
  examples: [
    ["agc build --conf conf_uat.yaml", "build one environment"],
    ["agc build --all", "build every environment, or none if one fails"],
    ["agc build -e prod --set project.replicas=3 --dry-run", "see which files a value would change"],
    ["agc build -e uat --only 'web/*.yaml' --stdout", "print a part of the build"],
  ],
  variables: { ...CONF_VARIABLES, ...CACHE_VARIABLES },
  async run(context) {
    const { flags, terminal } = context;
    checkFlags(flags);
    if (flags.watch) return watchBuilds(context);
    const project = await context.project();
    const { out } = flags;
    const confs = await context.confs();
    const isApart = flags.stdout || out !== undefined;
    const builds = await compileAll(context, project, isApart ? confs : confs.filter(({ pin }) => pin === undefined));
    if (flags.stdout)
      printFiles(
        builds.flatMap((one) => [...one.files]),
        terminal,
      );
    else if (out !== undefined) await withoutInterruption(() => writeOut(builds, project, resolve(out), context));
    else {
      const reports = await withoutInterruption(() => write(project, builds, { ...flags, confs }));
      terminal.report(reports.flatMap(({ warnings }) => warnings));
      if (!flags.quiet)
        terminal.write(reports.map((report) => formatWrite(report, { ...flags, paint: terminal.paint })).join(""));
    }
    return 0;
  },
};

function checkFlags({ only, tag, out, stdout, watch, dryRun }: Flags): void {
  if (watch && (stdout || dryRun || out !== undefined)) {
    fail("`--watch` writes to the builds folder, so it cannot go with `--out`, `--stdout` or `--dry-run`");
  }
  if (stdout && out !== undefined) fail("`--out` and `--stdout` cannot be used together");
  if ((only || tag) && !stdout && out === undefined) {
    fail("a part of a build never goes into the builds folder", { hint: "add `--out DIR` or `--stdout`" });
  }
}

async function compileAll(
  { overlays, flags, terminal }: Context<Flags>,
  project: Project,
  chosen: readonly Conf[],
): Promise<Build[]> {
  const { modules, skipped } = projects.findModules(project);
  terminal.detail(`modules: ${modules.join(", ")}`);
  if (skipped.length > 0)
    terminal.say(`skipped ${skipped.map((name) => `${name}/`).join(", ")}: no module.yaml, entries file or template`);
  const builds = await recompile(project, chosen, {
    programs: true,
    cache: flags.cache,
    overlays: overlays(),
    only: flags.only,
    tags: flags.tag,
    onProgress: (conf, index) => terminal.progress(`compiling ${conf.id} (${index + 1} of ${chosen.length})`),
  });
  terminal.report(builds.flatMap(({ warnings }) => warnings));
  return builds;
}

function writeOut(
  builds: readonly Build[],
  project: Project,
  out: string,
  { flags, terminal, choosesMany }: Context<Flags>,
): void {
  for (const one of builds) {
    const { id, files } = one;
    const folder = choosesMany ? join(out, id) : out;
    store.writeApart(project, one, folder, { ...flags, partial: Boolean(flags.only ?? flags.tag) });
    if (!flags.quiet)
      terminal.write(
        `${id} -> ${format.path(folder)}${flags.dryRun ? " (dry run)" : ""}: ${format.count(files.size, "file")}\n`,
      );
  }
}

import { format, store } from "../../index.js";
import { CACHE_FLAG, CACHE_VARIABLES } from "../cache-flags.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES, type GlobalFlags, MANY_CONF_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";
import { formatWrite } from "../report.js";
import { onEndingSignal } from "../signals.js";

interface Flags extends GlobalFlags, ManyConfFlags {
  readonly force?: boolean;
  readonly cache?: boolean;
}

const MOST_NAMED = 5;

export const watch: Command<Flags> = {
  name: "watch",
  summary: "build, and build again whenever a source changes",
  description: "An error is shown and the last good build stays. Ctrl-C ends it.",
  flags: [
    ...MANY_CONF_FLAGS,
    ...OVERLAY_FLAGS,
    { usage: "--force", help: "overwrite hand edits, files that agc did not make, and released builds" },
    CACHE_FLAG,
  ],
  examples: [
    ["agc watch -e uat", "keep one build up to date"],
    ["agc watch --all", "see which environments an edit reaches"],
  ],
  variables: { ...CONF_VARIABLES, ...CACHE_VARIABLES },
  run: watchBuilds,
};

export async function watchBuilds(context: Context<Flags>): Promise<number> {
  const { flags, terminal } = context;
  const project = await context.project();
  const confs = await context.confs();
  const choice = context.choice() ?? { files: confs.map(({ file }) => project.sources.absolute(file)) };
  const ended = new Promise(onEndingSignal);
  terminal.say(`watching ${project.root}; Ctrl-C ends it`);
  const options = { choice, overlays: context.overlays(), force: flags.force, cache: flags.cache };
  const watcher = await store.watch(project, options, (event) => show(event, context));
  await ended;
  await watcher.close();
  return 0;
}

function show(
  { changed, reports, diagnostics, milliseconds }: store.WatchEvent,
  { flags, terminal }: Context<Flags>,
): void {
  if (changed.length > 0) {
    const more = changed.length > MOST_NAMED ? ` and ${changed.length - MOST_NAMED} more` : "";
    terminal.say(`\nchanged: ${changed.slice(0, MOST_NAMED).join(", ")}${more}`);
  }
  terminal.report(diagnostics);
  if (!reports) {
    terminal.say("not built; waiting for a change");
    return;
  }
  terminal.report(reports.flatMap(({ warnings }) => warnings));
  const shown = reports.length === 1 ? reports : reports.filter((one) => one.pinned || store.changesFiles(one));
  if (!flags.quiet) terminal.write(shown.map((one) => formatWrite(one, { ...flags, paint: terminal.paint })).join(""));
  const rest = reports.length - shown.length;
  terminal.say(`done in ${Math.round(milliseconds)} ms${rest > 0 ? `; ${format.count(rest, "build")} unchanged` : ""}`);
}

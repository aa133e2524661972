import { type Comparison, diff as diffConfs, fail, format, review } from "../../index.js";
import { asBuildId } from "../build-id.js";
import { CACHE_FLAG, CACHE_VARIABLES } from "../cache-flags.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES, MANY_CONF_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";

interface Flags extends ManyConfFlags, Pick<format.DiffStyle, "format" | "stat" | "why" | "pageUrl"> {
  readonly pending?: boolean;
  readonly git?: string;
  readonly semantic?: boolean;
  readonly exitCode?: boolean;
  readonly cache?: boolean;
}

export const diff: Command<Flags> = {
  name: "diff",
  summary: "show what changed since the previous build",
  description: "It compiles the sources in memory, and writes nothing.",
  arguments: [
    {
      usage: "[before]",
      help: "a build's id, an environment or a folder",
      complete: ["builds", "environments", "folders"],
    },
    {
      usage: "[after]",
      help: "the same; without it, what the conf compiles to now",
      complete: ["builds", "environments", "folders"],
    },
  ],
  flags: [
    { usage: "--pending", help: "compare with the current build on disk" },
    { usage: "--git <ref>", help: "compare with the build that was current at a commit; REF... is the merge base" },
    ...MANY_CONF_FLAGS,
    { usage: "--format <format>", help: "how to print it", choices: ["text", "patch", "markdown", "json", "html"] },
    { usage: "--stat", help: "a line a file" },
    { usage: "--why", help: "with --git: list the edits to the sources, and what each changed" },
    { usage: "--no-why", help: "leave the causes out of markdown, json and html" },
    { usage: "--page-url <url>", help: "where the html page will be, for the markdown comment to link to" },
    { usage: "--semantic", help: "compare YAML, JSON and TOML as data" },
    { usage: "--exit-code", help: "exit 1 if there is a difference" },
    ...OVERLAY_FLAGS,
    CACHE_FLAG,
  ],
  examples: [
    ["agc diff -e uat", "compare uat's sources with its previous build"],
    ["agc diff -e uat --pending", "see what `agc build` would change"],
    ["agc diff uat prod --semantic", "list the values in which two environments' files differ"],
    ["agc diff --all --git main --why", "see which edit changed which files, in which environments"],
    ["agc diff --all --git origin/main --format markdown", "write a pull-request comment"],
    ["agc diff --all --git origin/main --format html > review.html", "write a page to review in"],
  ],
  variables: { ...CONF_VARIABLES, ...CACHE_VARIABLES },
  async run(context) {
    const { flags, terminal } = context;
    refuseConflicts(context);
    const comparisons = await compare(context);
    terminal.report(comparisons.flatMap(({ warnings }) => warnings));
    const made = { git: flags.git, overlays: context.overlays() };
    const details =
      flags.format === "html" ? await review.pageDetails(await context.project(), comparisons, made) : undefined;
    terminal.write(format.diff(comparisons, { ...flags, details, paint: terminal.paint }));
    return flags.exitCode && comparisons.some(({ changes }) => changes.length > 0) ? 1 : 0;
  },
};

function refuseConflicts({ args, flags }: Context<Flags>): void {
  const refuse = (one: string, others: Record<string, unknown>): void => {
    const other = Object.keys(others).find((name) => others[name] !== undefined);
    if (other) fail(`\`--${other}\` cannot be used with ${one}`);
  };
  const { pending, git, all, select, shard, stat, semantic, why, pageUrl } = flags;
  if (args.length > 0) refuse("a named side", { pending, git, all, select, shard });
  if (pending) refuse("`--pending`", { git });
  if (flags.format === "patch") refuse("`--format patch`", { stat, semantic, why: why || undefined });
  if (flags.format === "html") refuse("`--format html`", { stat });
  if (why && git === undefined) fail("`--why` needs `--git REF`", { hint: "for your uncommitted edits: `--git HEAD`" });
  if (pageUrl !== undefined && flags.format !== "markdown") fail("`--page-url` is for `--format markdown`");
}

async function compare({ args: [before, after], flags, ...context }: Context<Flags>): Promise<Comparison[]> {
  const project = await context.project();
  const options = { overlays: context.overlays(), semantic: flags.semantic, cache: flags.cache };
  if (before !== undefined) {
    const newer = after === undefined ? await context.conf() : await asBuildId(after, context);
    return [await review.diffBetween(project, await asBuildId(before, context), newer, options)];
  }
  const against = flags.git === undefined ? (flags.pending ? "current" : "previous") : { git: flags.git };
  const comparisons = await diffConfs(project, await context.confs(), {
    ...options,
    against,
    choice: context.choice(),
  });
  const why = flags.why ?? ["markdown", "json", "html"].includes(flags.format ?? "text");
  return why && flags.git !== undefined
    ? review.withCauses(project, comparisons, { ...options, git: flags.git })
    : comparisons;
}

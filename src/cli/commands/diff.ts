import { type Comparison, diff as diffConfs, fail, format, review } from "../../index.js";
import { asBuildId } from "../build-id.js";
import type { Command, Context } from "../command.js";
import { CONF_VARIABLES, MANY_CONF_FLAGS, type ManyConfFlags, OVERLAY_FLAGS } from "../flags.js";

interface Flags extends ManyConfFlags, Pick<format.DiffStyle, "format" | "stat"> {
  readonly pending?: boolean;
  readonly git?: string;
  readonly semantic?: boolean;
  readonly exitCode?: boolean;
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
    { usage: "--format <format>", help: "how to print it", choices: ["text", "patch", "markdown", "json"] },
    { usage: "--stat", help: "a line a file" },
    { usage: "--semantic", help: "compare YAML, JSON and TOML as data" },
    { usage: "--exit-code", help: "exit 1 if there is a difference" },
    ...OVERLAY_FLAGS,
  ],
  examples: [
    ["agc diff -e uat", "compare uat's sources with its previous build"],
    ["agc diff -e uat --pending", "see what `agc build` would change"],
    ["agc diff uat prod --semantic", "list the values in which two environments' files differ"],
    ["agc diff --all --git origin/main --format markdown", "write a pull-request comment"],
  ],
  variables: CONF_VARIABLES,
  async run(context) {
    const { flags, terminal } = context;
    refuseConflicts(context);
    const comparisons = await compare(context);
    terminal.report(comparisons.flatMap(({ warnings }) => warnings));
    terminal.write(format.diff(comparisons, { format: flags.format, stat: flags.stat, paint: terminal.paint }));
    return flags.exitCode && comparisons.some(({ changes }) => changes.length > 0) ? 1 : 0;
  },
};

function refuseConflicts({ args, flags }: Context<Flags>): void {
  const refuse = (one: string, others: Record<string, unknown>): void => {
    const other = Object.keys(others).find((name) => others[name] !== undefined);
    if (other) fail(`\`--${other}\` cannot be used with ${one}`);
  };
  const { pending, git, all, select, shard, stat, semantic } = flags;
  if (args.length > 0) refuse("a named side", { pending, git, all, select, shard });
  if (pending) refuse("`--pending`", { git });
  if (flags.format === "patch") refuse("`--format patch`", { stat, semantic });
}

async function compare({ args: [before, after], flags, ...context }: Context<Flags>): Promise<Comparison[]> {
  const project = await context.project();
  const options = { overlays: context.overlays(), semantic: flags.semantic };
  if (before !== undefined) {
    const newer = after === undefined ? await context.conf() : await asBuildId(after, context);
    return [await review.diffBetween(project, await asBuildId(before, context), newer, options)];
  }
  const against = flags.git === undefined ? (flags.pending ? "current" : "previous") : { git: flags.git };
  const chosen = { ...options, against, choice: context.choice() } as const;
  return diffConfs(project, await context.confs(), chosen);
}

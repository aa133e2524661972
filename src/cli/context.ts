import { basename } from "node:path";
import {
  type Conf,
  fail,
  findConf,
  type Overlays,
  openProject,
  type Project,
  type ProjectOptions,
  projects,
  readConf,
} from "../index.js";
import type { Command, Context, Terminal } from "./command.js";
import type { GlobalFlags, ManyConfFlags } from "./flags.js";
import type { Given } from "./parser.js";
import { ask } from "./prompts.js";

type Flags = GlobalFlags & ManyConfFlags & { readonly values?: readonly string[] } & Record<string, unknown>;

export interface Invocation extends Pick<Context, "commands"> {
  readonly args: readonly string[];
  readonly flags: Flags;
  readonly given: readonly Given[];
  readonly terminal: Terminal;
}

export function projectOptions({ root, config, buildsDir, dialect, compat, strict }: GlobalFlags): ProjectOptions {
  return { root, config, buildsDir, dialect, compat, strict };
}

/** Turns a command line's flags into the project and the confs that they mean. */
export class CommandContext implements Context<Flags> {
  readonly args: readonly string[];
  readonly flags: Flags;
  readonly terminal: Terminal;
  readonly choosesMany: boolean;
  private opened: Promise<Project> | undefined;
  private chosen: Promise<Conf> | undefined;

  constructor(private readonly invocation: Invocation) {
    ({ args: this.args, flags: this.flags, terminal: this.terminal } = invocation);
    const { all, select, shard } = this.flags;
    const named = this.valuesOf("env") ?? this.valuesOf("conf") ?? [];
    this.choosesMany = (all ?? select ?? shard) !== undefined || named.length > 1;
  }

  // These are properties, so that a command may take them out of the context.

  readonly project = (more?: ProjectOptions): Promise<Project> => {
    this.opened ??= openProject({ ...projectOptions(this.flags), ...more });
    return this.opened;
  };

  readonly conf = (): Promise<Conf> => {
    this.chosen ??= this.choose();
    return this.chosen;
  };

  readonly confs = async (otherwise = "one"): Promise<Conf[]> => {
    const choice = this.choice() ?? (otherwise === "all" ? { all: true } : undefined);
    if (!choice) return [await this.conf()];
    const project = await this.project();
    // Where no conf has a name that marks it as one, the only one known is the one that is named.
    const files = project.confFiles.length === 0 && process.env.AGC_CONF ? [process.env.AGC_CONF] : undefined;
    return projects.chooseConfs(project, choice.names || choice.files ? choice : { ...choice, files });
  };

  readonly choice = (): projects.Choice | undefined => {
    const { all, select, shard } = this.flags;
    const [names, files] = [this.valuesOf("env"), this.valuesOf("conf")];
    const wide = (["select", "all", "shard"] as const).find((flag) => this.flags[flag] !== undefined);
    if (names && (wide || files)) fail(`\`--${wide ?? "conf"}\` and \`-e\` cannot be used together`);
    if (files && (select || (wide && files.some((file) => basename(file).startsWith("conf_"))))) {
      fail(`\`--${wide}\` and \`--conf\` cannot be used together`);
    }
    if (!names && !files && !wide) return undefined;
    return { names, files, all, select: select?.join(), shard: shard === undefined ? undefined : parseShard(shard) };
  };

  readonly overlays = (): Overlays => ({
    values: this.flags.values,
    set: this.invocation.given.flatMap(({ name, value: text }) =>
      name === "set" ? { text } : name === "set-string" ? { text, asText: true } : [],
    ),
  });

  readonly commands = (): Promise<readonly Command[]> => this.invocation.commands();

  private valuesOf(flag: string): string[] | undefined {
    const values = this.invocation.given.flatMap(({ name, value }) => (name === flag ? value : []));
    return values.length > 0 ? [...new Set(values)] : undefined;
  }

  private async choose(): Promise<Conf> {
    if (this.choosesMany) fail("this takes one environment, not several", { hint: "choose it with `-e NAME`" });
    const project = await this.project();
    const named = namedConf(project, this.flags);
    if (named) return named;
    const choices = project.confFiles;
    if (choices.length === 0) fail("there is no conf", { hint: projects.confList(project) });
    if (this.terminal.interactive)
      return readConf(project, await ask({ kind: "select", name: "conf", message: "Which conf?", choices }));
    return fail(`there are several confs: ${choices.join(", ")}`, {
      hint: "choose one with `-e NAME`, `--conf FILE` or AGC_CONF",
    });
  }
}

/** The conf that a flag or `AGC_CONF` names, or else the only one. */
export function namedConf(project: Project, { conf, env }: GlobalFlags): Conf | undefined {
  if (conf !== undefined && env !== undefined) fail("`--conf` and `-e` cannot be used together");
  if (env !== undefined) return findConf(project, env);
  const file = conf ?? (process.env.AGC_CONF || (project.confFiles.length === 1 ? project.confFiles[0] : undefined));
  return file === undefined ? undefined : readConf(project, file);
}

function parseShard(text: string): { index: number; of: number } {
  const [index = 0, of = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > of) fail("`--shard` takes I/N, with I from 1 to N", { hint: "for example `--shard 2/4`" });
  return { index, of };
}

import {
  type Assignment,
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
import { ask } from "./prompts.js";
import { allConfsTuned } from "./tuning.js";

type Flags = GlobalFlags & ManyConfFlags & { readonly values?: readonly string[] } & Record<string, unknown>;

export interface Invocation extends Pick<Context, "commands"> {
  readonly args: readonly string[];
  readonly flags: Flags;
  /** `--set` and `--set-string`, in the order in which they were given. */
  readonly assignments: readonly Assignment[];
  readonly terminal: Terminal;
}

export function projectOptions({ root, config, buildsDir, compat, strict }: GlobalFlags): ProjectOptions {
  return { root, config, buildsDir, compat, strict };
}

/** Turns a command line's flags into the project and the confs that they mean. */
export class CommandContext implements Context<Flags> {
  readonly args: readonly string[];
  readonly flags: Flags;
  readonly terminal: Terminal;
  private opened: Promise<Project> | undefined;
  private chosen: Promise<Conf> | undefined;

  constructor(private readonly invocation: Invocation) {
    ({ args: this.args, flags: this.flags, terminal: this.terminal } = invocation);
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

  readonly confs = async (): Promise<Conf[]> => {
    const { all, shard, conf, env } = this.flags;
    if (!all && shard === undefined) return [await this.conf()];
    if (conf !== undefined || env !== undefined) {
      fail(`\`${all ? "--all" : "--shard"}\` and \`${conf === undefined ? "-e" : "--conf"}\` cannot be used together`);
    }
    return allConfsTuned(await this.project(), shard === undefined ? undefined : parseShard(shard));
  };

  readonly overlays = (): Overlays => ({ values: this.flags.values, set: this.invocation.assignments });

  readonly commands = (): Promise<readonly Command[]> => this.invocation.commands();

  private async choose(): Promise<Conf> {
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

export function parseShard(text: string): { index: number; of: number } {
  const [index = 0, of = 0] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > of) fail("`--shard` takes I/N, with I from 1 to N", { hint: "for example `--shard 2/4`" });
  return { index, of };
}

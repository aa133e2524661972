import type { Conf, Diagnostic, Overlays, Paint, Project, ProjectOptions, projects } from "../index.js";

/** What the shell can offer for an argument or a flag's value. */
export type Completion = "environments" | "suffixes" | "builds" | "boilerplates" | "files" | "folders";

export interface Parameter {
  /** An argument as `<name>`, `[name]` or `[name...]`; a flag as `--dry-run` or `-e, --env <name>`. */
  readonly usage: string;
  readonly help: string;
  /** The flag may be given many times, and its value is a list. */
  readonly repeatable?: boolean;
  readonly choices?: readonly string[];
  readonly complete?: Completion | readonly Completion[];
}

/** A command, built in or from a plugin. Help, completion and the command reference are all made from these. */
export interface Command<Flags = Record<string, unknown>> {
  readonly name: string;
  readonly summary: string;
  readonly description?: string;
  readonly arguments?: readonly Parameter[];
  readonly flags?: readonly Parameter[];
  /** Whole command lines, each with what it does. */
  readonly examples: readonly (readonly [command: string, effect: string])[];
  /** The process variables that it reads, each with its meaning. */
  readonly variables?: Readonly<Record<string, string>>;
  readonly subcommands?: readonly Command[];
  /** Gives 1 for a difference or a failed check, else 0. An `AgcError` that it throws is exit 2. */
  run?(context: Context<Flags>): Promise<number>;
}

export interface Context<Flags = Record<string, unknown>> {
  readonly args: readonly string[];
  /** By their names in camel case: `--dry-run` is `dryRun`. */
  readonly flags: Flags;
  readonly terminal: Terminal;
  /** The project that `-C`, `--config`, `--compat` and the like select. */
  project(more?: ProjectOptions): Promise<Project>;
  /** The conf that `--conf`, `-e` or `AGC_CONF` names; else the only one, a menu's choice, or an error. */
  conf(): Promise<Conf>;
  /** The confs that flags choose. If none does: that one conf, or with `"all"` what `--all` would give. */
  confs(otherwise?: "one" | "all"): Promise<Conf[]>;
  /** What `-e`, `--conf`, `--all`, `--select` and `--shard` say, if any is given. */
  choice(): projects.Choice | undefined;
  /** Whether the flags are of a kind that can choose several confs, however many they come to. */
  readonly choosesMany: boolean;
  /** What `--values`, `--set` and `--set-string` lay over the layers. */
  overlays(): Overlays;
  /** Every command, those of plugins too. */
  commands(): Promise<readonly Command[]>;
}

export interface Terminal {
  /** A result: to standard output, as it is. */
  write(result: string | Uint8Array): void;
  /** A line for the person: to standard error, unless `--quiet`. */
  say(line: string): void;
  /** The same, only with `--verbose`. */
  detail(line: string): void;
  /** Errors and warnings, to standard error; under `GITHUB_ACTIONS` as annotations too. */
  report(diagnostics: readonly Diagnostic[]): void;
  /** A line on standard error that the next output replaces. It is shown only on a terminal, once work is slow. */
  progress(line: string): void;
  /** Colour for standard output. */
  readonly paint: Paint;
  /** Whether questions may be asked. */
  readonly interactive: boolean;
}

import type { ProjectOptions } from "../index.js";
import type { Parameter } from "./command.js";

/** What every command takes, before or after its name. */
export const GLOBAL_FLAGS: readonly Parameter[] = [
  { usage: "--conf <file>", help: "the conf to use", complete: "files" },
  { usage: "-e, --env <name>", help: "the environment: short for --conf conf_<name>.yaml", complete: "environments" },
  { usage: "-C, --root <dir>", help: "the project's root", complete: "folders" },
  { usage: "--config <file>", help: "the settings file", complete: "files" },
  { usage: "--builds-dir <dir>", help: "the builds folder, from the root", complete: "folders" },
  { usage: "--dialect <name>", help: "whose rules to follow", choices: ["agc", "jinja2", "ansible"] },
  { usage: "--compat", help: "give the bytes of Jinja2 and PyYAML" },
  { usage: "--no-compat", help: "do not, whatever the settings say" },
  { usage: "--strict", help: "make undefined an error, also under --compat" },
  { usage: "--no-strict", help: "make undefined empty" },
  { usage: "--no-input", help: "never ask a question" },
  { usage: "-q, --quiet", help: "print only results and errors" },
  { usage: "--verbose", help: "say more, and show stack traces" },
];

export interface GlobalFlags {
  /** Where these two are given several times, this is the last. `context.choice()` has them all. */
  readonly conf?: string;
  readonly env?: string;
  readonly root?: string;
  readonly config?: string;
  readonly buildsDir?: string;
  readonly dialect?: ProjectOptions["dialect"];
  readonly compat?: boolean;
  readonly strict?: boolean;
  readonly input?: boolean;
  readonly quiet?: boolean;
  readonly verbose?: boolean;
}

/** A command that takes these also takes `-e` or `--conf` several times. */
export const CHOICE_FLAGS: readonly Parameter[] = [
  { usage: "--all", help: "every environment but those with _skip" },
  {
    usage: "--select <suffix>",
    help: "those of --all that a suffix takes: prod+eu, '!prod'",
    repeatable: true,
    complete: "suffixes",
  },
];

export const MANY_CONF_FLAGS: readonly Parameter[] = [
  ...CHOICE_FLAGS,
  { usage: "--shard <i/n>", help: "the i-th of n fixed parts of --all or --select" },
];

export interface ManyConfFlags {
  readonly all?: boolean;
  readonly select?: readonly string[];
  readonly shard?: string;
}

export const SET_FLAGS: readonly Parameter[] = [
  { usage: "--set <path=value>", help: "set a value, read as YAML", repeatable: true },
  { usage: "--set-string <path=text>", help: "set a value to text", repeatable: true },
];

export const OVERLAY_FLAGS: readonly Parameter[] = [
  { usage: "--values <file>", help: "lay a file over the layers that it names", repeatable: true, complete: "files" },
  ...SET_FLAGS,
];

export const CONF_VARIABLES: Readonly<Record<string, string>> = { AGC_CONF: "the conf, when no flag names one" };

export const GLOBAL_VARIABLES: Readonly<Record<string, string>> = {
  AGC_INTERACTIVE: "`no` is as --no-input",
  NO_COLOR: "turns colour off",
};

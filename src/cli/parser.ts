import { Argument, Option, Command as Program } from "commander";
import { fail } from "../index.js";
import type { Command, Parameter } from "./command.js";
import { GLOBAL_FLAGS, GLOBAL_VARIABLES, type GlobalFlags } from "./flags.js";
import type { ProcessTerminal } from "./terminal.js";
import { VERSION } from "./version.js";

export interface Parsed {
  readonly command: Command;
  readonly args: string[];
  readonly flags: Record<string, unknown>;
  readonly given: Given[];
}

/** One use of a flag. They are kept in the order of the command line. */
export interface Given {
  /** The long name, without its dashes. */
  readonly name: string;
  /** Empty for a flag that takes none. */
  readonly value: string;
  readonly option: Option;
}

/** The commands under their headings in the help. */
export type Groups = Readonly<Record<string, readonly Command[]>>;

/** Thrown when the help or the version has been printed, and there is nothing to run. */
export class Printed extends Error {
  constructor(readonly exitCode: number) {
    super();
  }
}

const REPEATABLE = new WeakSet<Option>();
const HELP_HINT = "`--help` lists what it takes";

const OVERVIEW: Pick<Command, "examples" | "variables"> = {
  examples: [
    ["agc create single_ec2 shop", "start a project"],
    ["agc build -e uat", "compile conf_uat.yaml into _builds/uat/<number>"],
    ["agc diff -e uat", "show what changed since the previous build"],
    ["agc help build", "one command's flags and examples"],
  ],
};

/** Reads a command line by the commands' declarations. */
export function parse(words: readonly string[], groups: Groups, terminal: ProcessTerminal): Parsed {
  let parsed: Parsed | undefined;
  const given: Given[] = [];
  const program = topProgram(terminal, given);
  program.description("Compiles layered YAML and Jinja2 templates into numbered builds to review and deploy.");
  program.addHelpText("after", () => moreHelp(OVERVIEW));
  program.helpCommand("help [command]", "show a command's help");

  const declare = (parent: Program, command: Command): Program => {
    const own = parent.command(command.name).summary(command.summary);
    own.description(
      [`${command.summary.replace(/^./, (first) => first.toUpperCase())}.`, command.description ?? []].flat().join(" "),
    );
    for (const { usage, help, choices } of command.arguments ?? []) {
      own.addArgument(choices ? new Argument(usage, help).choices(choices) : new Argument(usage, help));
    }
    for (const flag of command.flags ?? []) addFlag(own, flag, given);
    own.addHelpText("after", () => moreHelp(command));
    for (const subcommand of command.subcommands ?? []) declare(own, subcommand);
    if (!command.run) return own;
    return own.allowExcessArguments().action(() => {
      refuseExtra(own.args, command);
      refuseRepeats(given, command);
      parsed = { command, args: own.args, flags: own.optsWithGlobals(), given };
    });
  };
  for (const [heading, commands] of Object.entries(groups)) {
    for (const command of commands) declare(program, command).helpGroup(`${heading}:`);
  }
  program.parse(words, { from: "user" });
  return parsed as Parsed;
}

/** A word too many is often one that lacks its flag. */
function refuseExtra(args: readonly string[], { name, arguments: taken = [], flags = [], variables }: Command): void {
  const extra = args[taken.length];
  if (extra === undefined || taken.some(({ usage }) => usage.includes("..."))) return;
  const takes = (flag: string): boolean => flags.some(({ usage }) => usage.startsWith(flag));
  const path = /^([^=]+)=/.exec(extra)?.[1];
  const hints = [
    path !== undefined && takes("--set") && `to give a value, write \`--set ${path}=…\``,
    takes("-f,") && "to give a file of values, put `-f` before it",
    variables?.AGC_CONF && "to choose an environment, put `-e` before its name",
  ];
  fail(`too many arguments for \`${name}\``, { hint: hints.find(Boolean) || HELP_HINT });
}

/** Of a flag that takes one value, a second would hide the first. So would `--no-strict` after `--strict`. */
function refuseRepeats(given: readonly Given[], { name: command, flags = [] }: Partial<Command> = {}): void {
  const takesMany = flags.some(({ usage }) => usage.startsWith("--select"));
  const firsts = new Map<string, Given>();
  for (const one of given) {
    const { name, value, option } = one;
    const isChoice = name === "env" || name === "conf";
    if (REPEATABLE.has(option) || (isChoice && takesMany)) continue;
    const first = firsts.get(option.attributeName()) ?? one;
    firsts.set(option.attributeName(), first);
    if (first.name !== name) fail(`\`--${first.name}\` and \`--${name}\` cannot be used together`);
    if (first.value === value) continue;
    fail(`\`${option.short ?? option.long}\` is given twice`, {
      hint: isChoice ? `\`${command ?? "this command"}\` takes one environment` : "it takes one value",
    });
  }
}

/** The global flags among some words, which stand before the command. `isFinal` says that `parse` will not see them. */
export function parseGlobals(words: readonly string[], terminal: ProcessTerminal, isFinal = false): GlobalFlags {
  const given: Given[] = [];
  const program = topProgram(terminal, given);
  const [flag] = program.parseOptions([...words]).unknown;
  if (flag !== undefined && !["-h", "--help"].includes(flag)) {
    fail(`unknown option '${flag.replace(/=.*/s, "")}'`, { hint: "a command's own flags go after its name" });
  }
  if (isFinal) refuseRepeats(given);
  return program.opts();
}

function topProgram(terminal: ProcessTerminal, given: Given[]): Program {
  const program = new Program("agc")
    .helpOption("-h, --help", "show this help")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => terminal.write(text),
      writeErr: (text) => terminal.complain(text),
      outputError: () => {},
    })
    .exitOverride(({ code, exitCode, message }) => {
      if (exitCode === 0 || code === "commander.help") throw new Printed(exitCode === 0 ? 0 : 2);
      const [problem = "", suggestion] = message.replace(/^error: /, "").split("\n");
      fail(problem.replace(/\.$/, ""), {
        hint: suggestion?.replace(/^\(D(.*)\)$/, "d$1") ?? HELP_HINT,
      });
    });
  for (const flag of GLOBAL_FLAGS) addFlag(program, flag, given);
  return program.version(VERSION, "-V, --version", "print agc's version");
}

function addFlag(program: Program, { usage, help, repeatable, choices }: Parameter, given: Given[]): void {
  const option = new Option(usage, repeatable ? `${help} (repeatable)` : help);
  if (choices) option.choices(choices);
  if (repeatable) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
  if (repeatable || option.variadic) REPEATABLE.add(option);
  const name = option.name();
  program.addOption(option).on(`option:${name}`, (value?: string) => given.push({ name, value: value ?? "", option }));
}

function moreHelp({ examples = [], variables }: Partial<Command>): string {
  const named = Object.entries({ ...variables, ...GLOBAL_VARIABLES });
  const width = Math.max(...named.map(([name]) => name.length));
  return [
    ...(examples.length > 0 ? ["\nExamples:"] : []),
    ...examples.map(([line, effect]) => `  ${line}\n      ${effect}`),
    "\nEnvironment variables:",
    ...named.map(([name, meaning]) => `  ${name.padEnd(width)}  ${meaning}`),
  ].join("\n");
}

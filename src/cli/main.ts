import { AgcError, errors, fail, openProject, type Project } from "../index.js";
import type { Command } from "./command.js";
import { build } from "./commands/build.js";
import { id } from "./commands/id.js";
import { GROUPS } from "./commands/index.js";
import { where } from "./commands/where.js";
import { withCompatHint } from "./compat-hint.js";
import { CommandContext, projectOptions } from "./context.js";
import { GLOBAL_FLAGS, type GlobalFlags } from "./flags.js";
import { type Groups, Printed, parse, parseGlobals } from "./parser.js";
import { findProgram, pluginCommands, programCommands, runProgram } from "./plugins.js";
import { ProcessTerminal } from "./terminal.js";
import { tuneProcess } from "./tuning.js";

/** These run without the other commands being loaded. */
const FREQUENT = new Map<string | undefined, () => Command>([
  ["id", () => id],
  ["where", () => where],
  ["build", () => build],
]);

function builtIns(): Command[] {
  return Object.values(GROUPS).flat();
}

/** Runs one command line, and gives its exit code. It never throws. */
export async function main(words: readonly string[]): Promise<number> {
  const terminal = new ProcessTerminal();
  try {
    return await dispatch(words, terminal);
  } catch (error) {
    if (error instanceof Printed) return error.exitCode;
    report(error, terminal);
    return 2;
  } finally {
    terminal.endProgress();
  }
}

async function dispatch(words: readonly string[], terminal: ProcessTerminal): Promise<number> {
  const at = commandPosition(words);
  const name = words[at];
  const flags = at === 0 ? {} : parseGlobals(words.slice(0, at), terminal);
  terminal.flags = flags;
  if (name !== "id" && name !== "where") tuneProcess();
  const builtIn = FREQUENT.get(name)?.() ?? builtIns().find((command) => command.name === name);
  if (builtIn) return run(words, { Commands: [builtIn] }, terminal);

  if (name === undefined || name === "help") {
    const opened = openProject(projectOptions(flags));
    const groups = await whatLoads(opened);
    const [topic = "-", names] = [words[at + 1], namesIn(groups)];
    if (topic.startsWith("-") || names.includes(topic)) return run(words, withPrograms(groups), terminal);
    const { path } = findProgram(words.slice(at + 1)) ?? refuseCommand(topic, names);
    return runProgram({ path, args: ["--help"] }, await opened, flags);
  }
  const project = await openProject(projectOptions(flags));
  const groups = await withPlugins(project);
  const names = namesIn(groups);
  if (names.includes(name)) return run(words, groups, terminal);
  const program = findProgram(words.slice(at));
  if (program) return runProgram(program, project, parseGlobals(words.slice(0, at), terminal, true));

  // A script must not rely on a prefix, which a later command could make ambiguous.
  const [whole, another] = names.filter((other) => other.startsWith(name));
  if (whole === undefined || another !== undefined || !terminal.interactive) refuseCommand(name, names);
  return run(words.with(at, whole), groups, terminal);
}

function namesIn(groups: Groups): string[] {
  return Object.values(groups).flatMap((commands) => commands.map(({ name }) => name));
}

function refuseCommand(name: string, commands: readonly string[]): never {
  const programs = programCommands(commands).map((program) => program.name.replace(`${name}-`, `${name} `));
  const names = [...commands, ...programs];
  const starting = names.filter((other) => other.startsWith(name));
  const hint = starting.length > 0 ? `did you mean \`${starting.join("` or `")}\`?` : errors.didYouMean(name, names);
  return fail(`there is no command \`${name}\``, { hint: hint ?? "`agc --help` lists the commands" });
}

async function run(words: readonly string[], groups: Groups, terminal: ProcessTerminal): Promise<number> {
  const { command, ...parsed } = parse(words, groups, terminal);
  terminal.flags = parsed.flags as GlobalFlags;
  const commands = async (): Promise<Command[]> =>
    Object.values(withPrograms(await whatLoads(context.project()))).flat();
  const context: CommandContext = new CommandContext({ ...parsed, terminal, commands });
  try {
    return (await command.run?.(context)) ?? 0;
  } catch (error) {
    if (!(error instanceof AgcError) || !command.variables?.AGC_CONF) throw error;
    throw await context
      .project()
      .then((project) => withCompatHint(error, project))
      .catch(() => error);
  }
}

async function withPlugins(project: Project): Promise<Groups> {
  return { ...GROUPS, Plugins: await pluginCommands(project, builtIns()) };
}

function withPrograms(groups: Groups): Groups {
  return { ...groups, "Programs on the PATH": programCommands(namesIn(groups)) };
}

/** Help and completion must work in a project whose settings are broken, too. */
function whatLoads(project: Promise<Project>): Promise<Groups> {
  return project.then(withPlugins).catch(() => GROUPS);
}

/** The index of the first word that is neither a global flag nor the value of one. */
function commandPosition(words: readonly string[]): number {
  const takesValue = GLOBAL_FLAGS.flatMap(({ usage }) => (usage.includes("<") ? usage.split(/[, ]+/) : []));
  let at = 0;
  while (words[at]?.startsWith("-")) at += takesValue.includes(words[at] as string) ? 2 : 1;
  return at;
}

function report(error: unknown, terminal: ProcessTerminal): void {
  const hint =
    errors.errorCode(error) || terminal.flags.verbose
      ? undefined
      : "this is not expected; `--verbose` shows where it arose";
  terminal.report(
    error instanceof AgcError ? error.diagnostics : [{ severity: "error", message: errors.messageOf(error), hint }],
  );
  const cause = error instanceof AgcError ? error.cause : error;
  if (cause instanceof Error) terminal.detail(cause.stack ?? "");
}

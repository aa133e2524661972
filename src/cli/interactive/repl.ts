import { spawnSync } from "node:child_process";
import { createInterface } from "node:readline/promises";
import { AgcError, type Conf, fail, findConf, format, openProject, type Project, projects } from "../../index.js";
import type { Command, Context } from "../command.js";
import { namedConf, projectOptions } from "../context.js";
import type { GlobalFlags } from "../flags.js";
import { addToHistory, HISTORY_SIZE, readHistory } from "./history.js";
import { keyboard } from "./keyboard.js";
import { completeLine } from "./line-completer.js";
import { splitWords } from "./words.js";

const OWN_COMMANDS: readonly Command[] = [
  {
    name: "use",
    summary: "switch to an environment",
    arguments: [{ usage: "[env]", help: "", complete: "environments" }],
    examples: [],
  },
  { name: "exit", summary: "leave the shell", examples: [] },
];
const GUIDE = "`use ENV` switches, `/cmd` runs a shell command, Tab completes, `help` lists commands, `exit` leaves";

/** The prompt of `agc shell`. */
export class Repl {
  private using: { readonly name: string; readonly file: string } | undefined;
  private readonly onTerminal = process.stdin.isTTY === true && process.stderr.isTTY === true;

  constructor(private readonly context: Context<GlobalFlags>) {}

  /** On a terminal it gives 0. Lines from a pipe are a script, whose exit code is the worst of its commands'. */
  async run(): Promise<number> {
    const { flags, terminal } = this.context;
    const project = await this.context.project();
    this.select(project, namedConf(project, flags));
    const commands = [...(await this.context.commands()), ...OWN_COMMANDS];
    const reader = createInterface({
      input: this.onTerminal ? keyboard() : process.stdin,
      output: this.onTerminal ? process.stderr : undefined,
      terminal: this.onTerminal,
      history: readHistory(),
      historySize: HISTORY_SIZE,
      completer: (line) => completeLine(line, commands, flags),
    });
    const prompt = (): void => {
      if (!this.onTerminal) return;
      reader.setPrompt(this.using ? `agc ${this.using.name}> ` : "agc> ");
      reader.prompt();
    };
    // Ctrl-C drops the line being typed, or ends the command that runs, but never the shell.
    reader.on("SIGINT", () => {
      for (const name of ["e", "u"]) reader.write(null, { ctrl: true, name });
    });
    if (this.onTerminal) {
      process.on("SIGINT", () => {});
      terminal.say(GUIDE);
    }

    let worst = 0;
    prompt();
    for await (const line of reader) {
      if (/^\s*(?:exit|quit)\s*$/.test(line)) break;
      if (this.onTerminal) addToHistory(line);
      worst = Math.max(worst, await this.obey(line.trim()).catch((error) => this.complain(error)));
      prompt();
    }
    reader.close();
    process.stdin.unpipe().pause();
    return this.onTerminal ? 0 : worst;
  }

  private async obey(line: string): Promise<number> {
    if (line === "" || line.startsWith("#")) return 0;
    if (line.startsWith("/")) return this.spawn(process.env.SHELL || "sh", ["-c", line.slice(1)]);
    const words = splitWords(line.replace(/^agc\s+/, ""));
    if (words[0] === "use") return this.use(words.slice(1));
    // A process of its own for each command sees filters and settings as they are now.
    const code = this.spawn(process.execPath, [process.argv[1] as string, ...passedOn(this.context.flags), ...words]);
    if (line === "help") this.context.terminal.say(`\nIn this shell: ${GUIDE}`);
    return code;
  }

  private async use([name, ...more]: readonly string[]): Promise<number> {
    const project = await openProject(projectOptions(this.context.flags));
    if (name === undefined || more.length > 0) {
      fail("`use` takes one environment", { hint: `there are ${projects.confNames(project).join(", ") || "none"}` });
    }
    this.select(project, findConf(project, name));
    return 0;
  }

  private select({ sources }: Project, conf: Conf | undefined): void {
    this.using = conf && { name: conf.name, file: sources.absolute(conf.file) };
  }

  private spawn(program: string, args: readonly string[]): number {
    const env = { ...process.env, ...(this.using && { AGC_CONF: this.using.file }) };
    if (this.onTerminal) process.stdin.setRawMode(false);
    const { status, error } = spawnSync(program, args, { env, stdio: [this.onTerminal ? "inherit" : "ignore", 1, 2] });
    if (this.onTerminal) process.stdin.setRawMode(true);
    if (error) fail(`\`${program}\` cannot be run: ${error.message}`);
    return status ?? 2;
  }

  private complain(error: unknown): number {
    if (!(error instanceof AgcError)) throw error;
    this.context.terminal.report(error.diagnostics);
    return 2;
  }
}

/** The flags of `agc shell` that hold for each command in it. */
function passedOn(flags: GlobalFlags): string[] {
  const switches = { "--no-input": flags.input === false, "--quiet": flags.quiet, "--verbose": flags.verbose };
  return [...format.optionFlags(flags), ...Object.entries(switches).flatMap(([name, on]) => (on ? name : []))];
}

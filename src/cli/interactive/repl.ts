import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { resolve } from "node:path";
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
const TELL = "fs.writeFileSync(3, JSON.stringify([process.cwd(), process.env]))";

/** The prompt of `agc shell`. */
export class Repl {
  private using: { readonly name: string; readonly file: string } | undefined;
  private readonly onTerminal = process.stdin.isTTY === true && process.stderr.isTTY === true;

  /** With absolute paths, which a `/cd` leaves as they were meant. */
  private readonly flags: GlobalFlags;
  private root = "";

  constructor(private readonly context: Context<GlobalFlags>) {
    const { root, config } = context.flags;
    this.flags = { ...context.flags, root: root && resolve(root), config: config && resolve(config) };
  }

  /** On a terminal it gives 0. Lines from a pipe are a script, whose exit code is the worst of its commands'. */
  async run(): Promise<number> {
    const { flags } = this;
    const { terminal } = this.context;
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
    if (/^\/\s*(?:cd|export|unset)(?:\s|$)/.test(line)) return this.change(line.slice(1));
    if (line.startsWith("/")) return this.spawn(process.env.SHELL || "sh", ["-c", line.slice(1)]);
    const words = splitWords(line.replace(/^agc\s+/, ""));
    if (words[0] === "use") return this.use(words.slice(1));
    // A process of its own for each command sees filters and settings as they are now.
    const code = this.spawn(process.execPath, [process.argv[1] as string, ...passedOn(this.flags, words), ...words]);
    if (line === "help") this.context.terminal.say(`\nIn this shell: ${GUIDE}`);
    return code;
  }

  private async use([name, ...more]: readonly string[]): Promise<number> {
    const project = await openProject(projectOptions(this.flags));
    if (name === undefined || more.length > 0) {
      fail("`use` takes one environment", { hint: `there are ${projects.confNames(project).join(", ") || "none"}` });
    }
    this.select(project, findConf(project, name));
    return 0;
  }

  /** Runs a line in `sh`, and takes over the folder and the variables that it ends with. */
  private async change(line: string): Promise<number> {
    const before = this.variables();
    const { status, output } = this.start(
      "sh",
      ["-c", `trap '"$0" -e "$1"' EXIT\n${line}`, process.execPath, TELL],
      true,
    );
    if (!output[3]?.length) return status ?? 2;
    const [folder, after] = JSON.parse(output[3].toString()) as [string, NodeJS.ProcessEnv];
    process.chdir(folder);
    for (const name of Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name])) {
      if (after[name] === undefined) delete process.env[name];
      else process.env[name] = after[name];
    }
    const project = await openProject(projectOptions(this.flags));
    if (project.root !== this.root || before.AGC_CONF !== after.AGC_CONF) {
      this.using = undefined;
      this.select(project, namedConf(project, {}));
    }
    return status ?? 2;
  }

  private select({ sources, root }: Project, conf: Conf | undefined): void {
    this.root = root;
    this.using = conf && { name: conf.name, file: sources.absolute(conf.file) };
  }

  private variables(): NodeJS.ProcessEnv {
    return { ...process.env, ...(this.using && { AGC_CONF: this.using.file }) };
  }

  private spawn(program: string, args: readonly string[]): number {
    return this.start(program, args, false).status ?? 2;
  }

  /** With `answers`, the program has a pipe as its file 3. */
  private start(program: string, args: readonly string[], answers: boolean): SpawnSyncReturns<Buffer> {
    if (this.onTerminal) process.stdin.setRawMode(false);
    const done = spawnSync(program, args, {
      env: this.variables(),
      stdio: [this.onTerminal ? "inherit" : "ignore", 1, 2, answers ? "pipe" : "ignore"],
    });
    if (this.onTerminal) process.stdin.setRawMode(true);
    return done.error ? fail(`\`${program}\` cannot be run: ${done.error.message}`) : done;
  }

  private complain(error: unknown): number {
    if (!(error instanceof AgcError)) throw error;
    this.context.terminal.report(error.diagnostics);
    return 2;
  }
}

/** The flags of `agc shell` that hold for a command in it, unless its own `words` say otherwise. */
function passedOn(outer: GlobalFlags, words: readonly string[]): string[] {
  const has = (flag: RegExp): boolean => words.some((word) => flag.test(word));
  const flags: GlobalFlags = {
    ...outer,
    ...(has(/^-C|^--root(?:=|$)/) && { root: undefined }),
    ...(has(/^--config(?:=|$)/) && { config: undefined }),
    ...(has(/^--builds-dir(?:=|$)/) && { buildsDir: undefined }),
    ...(has(/^--dialect(?:=|$)|^--(?:no-)?compat$/) && { dialect: undefined, compat: undefined }),
    ...(has(/^--(?:no-)?strict$/) && { strict: undefined }),
  };
  const switches = { "--no-input": flags.input === false, "--quiet": flags.quiet, "--verbose": flags.verbose };
  return [...format.optionFlags(flags), ...Object.entries(switches).flatMap(([name, on]) => (on ? name : []))];
}

import { spawnSync } from "node:child_process";
import { boilerplates, fail, format } from "../../index.js";
import { repoOf, SOURCE_FLAGS, SOURCE_VARIABLES, type SourceFlags } from "../boilerplate-flags.js";
import type { Command, Context, Terminal } from "../command.js";
import type { GlobalFlags } from "../flags.js";
import { ask } from "../prompts.js";
import { warnOn } from "../report.js";
import { withoutInterruption } from "../signals.js";

interface Flags extends GlobalFlags, SourceFlags {
  readonly list?: boolean;
  readonly force?: boolean;
  readonly trust?: boolean;
}

const STDERR = 2;

export const create: Command<Flags> = {
  name: "create",
  summary: "start a project from a boilerplate",
  arguments: [
    { usage: "[name]", help: "the boilerplate", complete: "boilerplates" },
    { usage: "[dir]", help: "the folder to make", complete: "folders" },
    { usage: "[answers...]", help: "answers to its questions, each as key=value" },
  ],
  flags: [
    { usage: "--list", help: "print the names of the boilerplates" },
    ...SOURCE_FLAGS,
    { usage: "--force", help: "write into a folder that is not empty" },
    { usage: "--trust", help: "run the boilerplate's commands without asking" },
  ],
  examples: [
    ["agc create single_ec2 shop", "start a project in the folder shop"],
    ["agc create nginx edge domain=shop.test tls=yes", "answer two of its questions beforehand"],
    ["agc create --list --bo_repo ~/boilerplates", "see what a folder of boilerplates offers"],
  ],
  variables: SOURCE_VARIABLES,
  async run(context) {
    const { args, flags, terminal } = context;
    if (flags.list) {
      terminal.write((await boilerplates.list(repoOf(flags))).map(({ name }) => `${format.visible(name)}\n`).join(""));
      return 0;
    }
    const [name, folder, ...answers] = args;
    if (name === undefined || folder === undefined || /^[\w-]+=/.test(folder)) {
      fail("`create` needs a boilerplate and a folder", {
        hint: "for example `agc create single_ec2 shop`; `--list` has the others",
      });
    }
    const given = new Map(answers.map(readAnswer));
    await boilerplates.open(name, repoOf(flags), (boilerplate) => {
      if (!flags.quiet) terminal.write(`creating project: ${folder}\nusing boilerplate: ${boilerplate.origin}\n`);
      const options: boilerplates.CreateOptions = {
        given,
        force: flags.force,
        ask: terminal.interactive ? ask : undefined,
        warn: warnOn(terminal),
        tell: (message) => terminal.say(lines(message).join("\n")),
        commands: { approve: (steps) => approve(steps, context), run: (step, cwd) => runStep(step, cwd, terminal) },
      };
      // Ctrl-C still ends a command of the recipe, and what is half made is then cleared away.
      return withoutInterruption(() => boilerplates.create(boilerplate, folder, options));
    });
    return 0;
  },
};

function readAnswer(word: string): [name: string, answer: string] {
  const at = word.indexOf("=");
  return at > 0
    ? [word.slice(0, at), word.slice(at + 1)]
    : fail(`\`${word}\` is no answer`, { hint: "write it as key=value" });
}

/** A boilerplate's text must not steer the terminal, or it could hide a command from the person who approves it. */
function lines(text: string): string[] {
  return text.trimEnd().split("\n").map(format.visible);
}

async function approve(steps: readonly boilerplates.Step[], { flags, terminal }: Context<Flags>): Promise<boolean> {
  if (flags.trust) return true;
  const listing = steps.flatMap(({ label, shown }) => [
    `  ${format.visible(label)}:`,
    ...lines(shown).map((line) => `    $ ${line}`),
  ]);
  const what = format.count(steps.length, "command");
  if (terminal.interactive) {
    const message = [`The boilerplate has ${what}:`, ...listing, "Run as shown?"].join("\n");
    if ((await ask({ kind: "confirm", name: "trust", message, default: false })) === "true") return true;
  }
  terminal.say([`skipped ${what}; \`--trust\` runs them:`, ...listing].join("\n"));
  return false;
}

function runStep({ label, shown, script, variables }: boilerplates.Step, cwd: string, terminal: Terminal): void {
  terminal.say([`${format.visible(label)}:`, ...lines(shown).map((line) => `  $ ${line}`)].join("\n"));
  const env = { ...process.env, ...variables };
  const { status, signal, error } = spawnSync("sh", ["-c", script], { cwd, env, stdio: ["inherit", STDERR, STDERR] });
  if (status === 0) return;
  const reason = error?.message ?? (signal ? `it got ${signal}` : `it exited with ${status}`);
  fail(`the command \`${label}\` failed, so the project was not made: ${reason}`);
}

import { spawnSync } from "node:child_process";
import { accessSync, constants, readdirSync, statSync } from "node:fs";
import { delimiter, isAbsolute, join } from "node:path";
import { fail, type Project, projects } from "../index.js";
import type { Command } from "./command.js";
import { namedConf } from "./context.js";
import type { GlobalFlags } from "./flags.js";

/** The commands that the project's plugins export, as a list or by name. */
export async function pluginCommands(project: Project, builtIn: readonly Command[]): Promise<Command[]> {
  const taken = new Set(builtIn.map(({ name }) => name));
  return (await projects.loadPlugins(project)).flatMap(({ name: file, commands }) =>
    Object.entries((commands ?? []) as Record<string, Partial<Command>>).map(([key, declared]) => {
      const command: Command = { name: key, summary: "", examples: [], ...declared };
      if (!/^[a-z][\w:-]*$/i.test(command.name) || (typeof command.run !== "function" && !command.subcommands)) {
        fail("a command needs a `name` and a function `run`", { place: { file } });
      }
      if (taken.has(command.name)) fail(`there is a command \`${command.name}\` already`, { place: { file } });
      taken.add(command.name);
      return command;
    }),
  );
}

const PREFIX = "agc-";

/** The program on the `PATH` that most of these words name: `repo create x` is `agc-repo-create x`, or `agc-repo`. */
export function findProgram(words: readonly string[]): { path: string; args: string[] } | undefined {
  const firstOther = words.findIndex((word) => !/^\w[\w.-]*$/.test(word));
  for (let taken = firstOther < 0 ? words.length : firstOther; taken > 0; taken--) {
    const name = PREFIX + words.slice(0, taken).join("-");
    const path = pathFolders()
      .map((folder) => join(folder, name))
      .find(isProgram);
    if (path) return { path, args: words.slice(taken) };
  }
  return undefined;
}

/** The programs on the `PATH` that no command hides, for the help and for completion. */
export function programCommands(taken: readonly string[]): Command[] {
  const names = pathFolders().flatMap((folder) =>
    filesIn(folder).filter((name) => name.startsWith(PREFIX) && isProgram(join(folder, name))),
  );
  return [...new Set(names)]
    .map((name) => ({ name: name.slice(PREFIX.length), summary: `run ${name}`, examples: [] }))
    .filter(({ name }) => /^\w[\w.-]*$/.test(name) && name !== "help" && !taken.includes(name))
    .map((command) => ({ ...command, arguments: [{ usage: "[word...]", help: "", complete: "files" }] }));
}

function pathFolders(): string[] {
  return (process.env.PATH ?? "").split(delimiter).filter(isAbsolute);
}

function filesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs such a program with the root, the conf and the build's folder in its environment. */
export async function runProgram(
  { path, args }: { path: string; args: readonly string[] },
  project: Project,
  flags: GlobalFlags,
): Promise<number> {
  const conf = namedConf(project, flags);
  const ofConf = conf && {
    AGC_CONF: project.sources.absolute(conf.file),
    AGC_ENV: conf.env,
    AGC_ID: conf.inUse,
    AGC_BUILD_DIR: join(project.buildsDir, conf.inUse),
  };
  const { status, signal, error } = spawnSync(path, args, {
    stdio: "inherit",
    env: { ...process.env, AGC_ROOT: project.root, ...ofConf },
  });
  if (error) throw error;
  return status ?? fail(`\`${path}\` was ended by ${signal}`);
}

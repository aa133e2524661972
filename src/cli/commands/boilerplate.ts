import { boilerplates, errors, format } from "../../index.js";
import { HOME_VARIABLES, repoOf, SOURCE_FLAGS, SOURCE_VARIABLES, type SourceFlags } from "../boilerplate-flags.js";
import type { Command, Parameter, Terminal } from "../command.js";

const NAME: Parameter = { usage: "<name>", help: "the boilerplate", complete: "boilerplates" };
const NEW_NAME: Parameter = { usage: "<name>", help: "the name to give it" };

function table(rows: readonly (readonly [string, string])[]): string {
  const width = rows.reduce((widest, [head]) => Math.max(widest, head.length), 0);
  return rows.map(([head, text]) => `${format.visible(`${head.padEnd(width)}  ${text.trimEnd()}`)}\n`).join("");
}

function sayIfHidden(terminal: Terminal): void {
  if (process.env.AGC_BOIL) terminal.say("`agc create` looks only in `AGC_BOIL` while that is set");
}

const list: Command<SourceFlags> = {
  name: "list",
  summary: "list the boilerplates, and where each is",
  arguments: [{ ...NAME, usage: "[folder]", help: "list those inside this collection of boilerplates" }],
  flags: SOURCE_FLAGS,
  examples: [["agc boilerplate list", "those installed, then those built in"]],
  variables: SOURCE_VARIABLES,
  async run({ args: [inside], flags, terminal }) {
    terminal.write(table((await boilerplates.list(repoOf(flags), inside)).map(({ name, origin }) => [name, origin])));
    return 0;
  },
};

const info: Command<SourceFlags> = {
  name: "info",
  summary: "show a boilerplate's parameters and commands",
  arguments: [{ ...NAME, usage: "[name]", help: "the boilerplate; without one, their source is shown" }],
  flags: SOURCE_FLAGS,
  examples: [["agc boilerplate info nginx", "see what it would ask"]],
  variables: SOURCE_VARIABLES,
  async run({ args: [name], flags, terminal }) {
    if (name === undefined) {
      terminal.write(`${boilerplates.source(repoOf(flags))}\n`);
      return 0;
    }
    return boilerplates.open(name, repoOf(flags), async (found) => {
      const recipe = boilerplates.readRecipe(found);
      const { intro, params = [], before = [], after = [] } = recipe ?? {};
      terminal.write(
        table([
          ["name:", name],
          ["from:", found.origin],
          ["kind:", recipe ? "recipe" : "plain folder"],
          ...(intro === undefined ? [] : [["intro:", intro] as const]),
          ...params.map((param) => ["param:", describeParam(param)] as const),
          ...before.map(({ label, text }) => ["before:", `${label}: ${text}`] as const),
          ...after.map(({ label, text }) => ["after:", `${label}: ${text}`] as const),
        ]),
      );
      return 0;
    });
  },
};

function describeParam({ name, type, prompt, list, code, condition, default: preset }: boilerplates.Param): string {
  const traits = [
    type === "select" ? list.join(" | ") : type,
    ...(preset === undefined ? [] : [`default ${preset}`]),
    ...(condition ? [`if ${condition.join("=")}`] : []),
  ];
  return `${name} (${traits.join(", ")}): ${type === "expr" ? code : prompt}`;
}

const install: Command = {
  name: "install",
  summary: "install a boilerplate from a git repository",
  arguments: [NEW_NAME, { usage: "<url>", help: "what git clone would take" }],
  examples: [["agc boilerplate install service ../service.git", "then: agc create service DIR"]],
  variables: HOME_VARIABLES,
  async run({ args: [name = "", url = ""], terminal }) {
    terminal.write(`installed ${name} in ${boilerplates.install(name, url)}\n`);
    sayIfHidden(terminal);
    return 0;
  },
};

const update: Command<SourceFlags> = {
  name: "update",
  summary: "bring installed boilerplates, and clones in the source folder, up to date",
  flags: SOURCE_FLAGS,
  arguments: [{ ...NAME, usage: "[names...]", help: "the boilerplates; the default is all that came from git" }],
  examples: [["agc boilerplate update service", "pull its new commits"]],
  variables: SOURCE_VARIABLES,
  async run({ args, flags, terminal }) {
    const names = args.length > 0 ? args : boilerplates.cloned(repoOf(flags));
    if (names.length === 0) terminal.say("no boilerplate is installed from git");
    const problems = new errors.Problems();
    for (const name of names) {
      problems.attempt(() =>
        terminal.write(boilerplates.update(name, repoOf(flags)) ? `updated ${name}\n` : `${name} is up to date\n`),
      );
    }
    problems.throwErrors();
    return 0;
  },
};

const uninstall: Command = {
  name: "uninstall",
  summary: "delete an installed boilerplate",
  arguments: [NAME],
  examples: [["agc boilerplate uninstall service", "projects made from it stay as they are"]],
  variables: HOME_VARIABLES,
  async run({ args: [name = ""], terminal }) {
    boilerplates.uninstall(name);
    terminal.write(`uninstalled ${name}\n`);
    return 0;
  },
};

const start: Command = {
  name: "new",
  summary: "start a recipe of your own among the installed ones, and print its folder",
  arguments: [NEW_NAME],
  examples: [['cd "$(agc boilerplate new service)"', "make a small recipe, and go there to edit it"]],
  variables: HOME_VARIABLES,
  async run({ args: [name = ""], terminal }) {
    terminal.write(`${boilerplates.start(name)}\n`);
    sayIfHidden(terminal);
    return 0;
  },
};

export const boilerplate: Command = {
  name: "boilerplate",
  summary: "list, install and write boilerplates",
  examples: [["agc boilerplate list", "see what `agc create` can start from"]],
  variables: HOME_VARIABLES,
  subcommands: [list, info, install, update, uninstall, start],
};

// Prints docs/commands.md from the commands' own declarations.
import { createRequire } from "node:module";

const { GROUPS, GLOBAL_FLAGS, GLOBAL_VARIABLES } = createRequire(import.meta.url)("../dist/load.cjs")(
  "commands",
).exports;

const prose = (text) => text.replace(/`[^`]*`|[<>*_]/g, (found) => (found.length > 1 ? found : `\\${found}`));
const sentence = (text) => `${prose(text).replace(/^./, (first) => first.toUpperCase())}.`;

function table(heading, rows) {
  if (rows.length === 0) return [];
  const lines = rows.map(
    ([name, meaning]) => `| ${`\`${name}\``.replaceAll("|", "\\|")} | ${prose(meaning).replaceAll("|", "\\|")} |`,
  );
  return [[`| ${heading} | Meaning |`, "|---|---|", ...lines].join("\n")];
}

function parameterRows(parameters) {
  return parameters.map(({ usage, help, choices, repeatable }) => [
    usage,
    `${help}${choices ? `: ${choices.join(", ")}` : ""}${repeatable ? " (repeatable)" : ""}`,
  ]);
}

const withSubcommands = (command, parent = "agc") => [
  { ...command, words: `${parent} ${command.name}` },
  ...(command.subcommands ?? []).flatMap((inner) => withSubcommands(inner, `${parent} ${command.name}`)),
];
const COMMANDS = Object.values(GROUPS).flatMap((commands) => commands.flatMap((command) => withSubcommands(command)));

/** A flag that several commands declare as one object is described once. */
const FLAGS = COMMANDS.flatMap(({ flags = [] }) => flags);
const SHARED = [...new Set(FLAGS)].filter((flag) => FLAGS.filter((other) => other === flag).length > 2);

function section({ words, summary, description, arguments: args = [], flags = [], examples }) {
  const shared = flags.filter((flag) => SHARED.includes(flag)).map(({ usage }) => `\`${/--[\w-]+/.exec(usage)}\``);
  const [line, effect] = examples[0];
  return [
    `### \`${[words, ...args.map(({ usage }) => usage)].join(" ")}\``,
    [sentence(summary), description && prose(description), shared.length > 0 && `It takes ${shared.join(", ")}.`]
      .filter(Boolean)
      .join(" "),
    ...table("Argument or flag", parameterRows([...args, ...flags.filter((flag) => !SHARED.includes(flag))])),
    ["```sh", `${line}  # ${effect}`, "```"].join("\n"),
  ];
}

const variables = [GLOBAL_VARIABLES, ...COMMANDS.map((command) => command.variables ?? {})].flatMap(Object.entries);

const blocks = [
  "# Commands",
  "`agc help COMMAND` has more examples. `make docs` writes this page from the same declarations.",
  "Results go to standard output, and all else to standard error. The exit code is 0 when all is well, 1 for a difference or a failed check, and 2 for an error.",
  "## Every command",
  ...table("Flag", parameterRows(GLOBAL_FLAGS)),
  "## Several commands",
  ...table("Flag", parameterRows(SHARED)),
  ...table("Variable", [...new Map(variables.map((pair) => [pair.join(), pair])).values()]),
  ...Object.entries(GROUPS).flatMap(([heading, commands]) => [
    `## ${heading}`,
    ...commands.flatMap((command) => withSubcommands(command).flatMap(section)),
  ]),
];
process.stdout.write(`${blocks.join("\n\n")}\n`);

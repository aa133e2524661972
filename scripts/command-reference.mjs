// Prints docs/commands.md from the commands' own declarations.
import { createRequire } from "node:module";

const { GROUPS, GLOBAL_FLAGS, GLOBAL_VARIABLES } = createRequire(import.meta.url)("../dist/load.cjs")("full").exports;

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

function section(command, parent) {
  const {
    name,
    summary,
    description,
    arguments: args = [],
    flags = [],
    examples,
    variables = {},
    subcommands = [],
  } = command;
  const words = `${parent} ${name}`;
  return [
    `### \`${[words, ...args.map(({ usage }) => usage)].join(" ")}\``,
    `${sentence(summary)}${description ? ` ${prose(description)}` : ""}`,
    ...table("Argument or flag", parameterRows([...args, ...flags])),
    ...table("Variable", Object.entries(variables)),
    ["```sh", ...examples.map(([line, effect]) => `# ${effect}\n${line}`), "```"].join("\n"),
    ...subcommands.flatMap((subcommand) => section(subcommand, words)),
  ];
}

const blocks = [
  "# Commands",
  "`make docs` writes this page from the declarations that `agc --help` also reads.",
  "Results go to standard output, and all else to standard error. The exit code is 0 when all is well, 1 for a difference or a failed check, and 2 for an error.",
  "## Every command",
  ...table("Flag", parameterRows(GLOBAL_FLAGS)),
  ...table("Variable", Object.entries(GLOBAL_VARIABLES)),
  ...Object.entries(GROUPS).flatMap(([heading, commands]) => [
    `## ${heading}`,
    ...commands.flatMap((command) => section(command, "agc")),
  ]),
];
process.stdout.write(`${blocks.join("\n\n")}\n`);

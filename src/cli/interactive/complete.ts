import { boilerplates, openProject, type ProjectOptions, projects, store } from "../../index.js";
import type { Command, Completion, Parameter } from "../command.js";
import { projectOptions } from "../context.js";
import { GLOBAL_FLAGS, type GlobalFlags } from "../flags.js";

export interface Offer {
  readonly word: string;
  readonly help?: string;
}

export interface Offers {
  readonly offers: readonly Offer[];
  /** Paths are for the caller to list, if there is no other offer. */
  readonly paths?: "files" | "folders" | undefined;
  /** Whether the offers are the terms of a suffix. */
  readonly terms?: boolean;
}

/** How far a command line has come. */
interface Position {
  readonly command: Pick<Command, "subcommands" | "arguments">;
  readonly flags: readonly Parameter[];
  /** The values of the flags so far, by their names in camel case. */
  readonly given: Readonly<Record<string, string>>;
  readonly argumentCount: number;
  /** The flag whose value comes next. */
  readonly waiting: Parameter | undefined;
}

const HELP: Parameter = { usage: "-h, --help", help: "show the help" };
const VERSION: Parameter = { usage: "-V, --version", help: "print agc's version" };

/** What the last of these words, which follow `agc`, could become. */
export async function complete(
  words: readonly string[],
  commands: readonly Command[],
  outer: GlobalFlags,
): Promise<Offers> {
  const word = words.at(-1) ?? "";
  const { command, flags, given, argumentCount, waiting } = walk(words.slice(0, -1), commands);
  const options = projectOptions({ ...outer, ...given });
  const [, joined = "", name = ""] = (!waiting && /^((--[\w-]+)=)/.exec(word)) || [];
  let found: Offers;
  if (waiting || joined) found = await valuesOf(waiting ?? findFlag(flags, name), options);
  else if (word.startsWith("-"))
    found = { offers: flags.flatMap((flag) => namesOf(flag).map((word) => ({ word, help: flag.help }))) };
  else if (command.subcommands)
    found = { offers: command.subcommands.map(({ name, summary }) => ({ word: name, help: summary })) };
  else found = await valuesOf(argumentAt(command.arguments ?? [], argumentCount), options);
  // In `prod+eu` each term is completed by itself.
  const lead = found.terms ? (/^.*[+,!]/.exec(word)?.[0] ?? joined) : joined;
  const offers = found.offers.map((offer) => ({ ...offer, word: lead + offer.word }));
  return { ...found, offers: offers.filter((offer) => offer.word.startsWith(word)) };
}

function walk(words: readonly string[], commands: readonly Command[]): Position {
  const help: Command = { name: "help", summary: "show a command's help", examples: [], subcommands: commands };
  let command: Position["command"] = { subcommands: [...commands, help] };
  let flags = [...GLOBAL_FLAGS, HELP, VERSION];
  let waiting: Parameter | undefined;
  let argumentCount = 0;
  const given: Record<string, string> = {};
  for (const word of words) {
    if (waiting) {
      given[keyOf(waiting)] = word;
      waiting = undefined;
    } else if (/^-./.test(word)) {
      const [name = "", value] = word.split(/=(.*)/s);
      const flag = findFlag(flags, name);
      if (flag && value !== undefined) given[keyOf(flag)] = value;
      else if (flag?.usage.includes("<")) waiting = flag;
    } else if (command.subcommands) {
      const chosen = command.subcommands.find(({ name }) => name === word);
      command = chosen ?? { arguments: [{ usage: "[word...]", help: "", complete: "files" }] };
      flags = [...(chosen?.flags ?? []), ...flags.filter((flag) => flag !== VERSION)];
    } else argumentCount++;
  }
  return { command, flags, given, argumentCount, waiting };
}

function namesOf({ usage }: Parameter): string[] {
  return usage.split(/[, ]+/).filter((part) => part.startsWith("-"));
}

function keyOf(flag: Parameter): string {
  return (namesOf(flag).at(-1) ?? "").slice(2).replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
}

function findFlag(flags: readonly Parameter[], name: string): Parameter | undefined {
  return flags.find((flag) => namesOf(flag).includes(name));
}

function argumentAt(parameters: readonly Parameter[], index: number): Parameter | undefined {
  return parameters[index] ?? parameters.find(({ usage }) => usage.includes("..."));
}

async function valuesOf(parameter: Parameter | undefined, options: ProjectOptions): Promise<Offers> {
  const kinds = [parameter?.complete ?? []].flat();
  // A broken project must not spill its errors into the line that is being typed.
  const names = await Promise.all(kinds.map((kind) => namesFor(kind, options).catch(() => [])));
  return {
    offers: [...new Set([...(parameter?.choices ?? []), ...names.flat()])].map((word) => ({ word })),
    paths: kinds.find((kind) => kind === "files" || kind === "folders"),
    terms: kinds.includes("suffixes"),
  };
}

async function namesFor(kind: Completion, options: ProjectOptions): Promise<string[]> {
  if (kind === "environments") return projects.confNames(await openProject(options));
  if (kind === "suffixes") return projects.suffixTerms(await openProject(options));
  if (kind === "builds") return store.listBuilds(await openProject(options)).map(({ id }) => id);
  // A source that is a git URL would be cloned for each key press.
  if (kind === "boilerplates" && !/:|\.git\/?$/.test(process.env.AGC_BOIL ?? "")) {
    return (await boilerplates.list()).map(({ name }) => name);
  }
  return [];
}

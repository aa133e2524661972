import { unmarked } from "./marked.js";
import { type ByEnv, reachOf } from "./suffixes.js";
import { keyLines, keyWriter } from "./yaml-lines.js";

/** The names that a template sees already, and the words of its language. */
const TAKEN =
  "agc conf project env secrets module modules entry entries doc loop self super caller range dict namespace cycler " +
  "joiner lipsum getenv read_file fail ask confirm select true false none null yes no on off y n and or not in is if else";
const LONGEST_NAME = 40;

/** The values of the module's `module.yaml`. Each is given as the YAML text that follows its key. */
export class NamedValues {
  private readonly taken: Set<string>;
  private readonly names = new Map<string, string>();
  private readonly uses = new Map<string, number>();
  private readonly definitions: string[] = [];

  constructor(module: string) {
    this.taken = new Set([...TAKEN.split(" "), module]);
  }

  /** The name for these values: the one that they have already, or the first of `hints` that is free. */
  nameOf(texts: ByEnv<string>, hints: readonly string[]): string {
    const identity = identify(texts, hints);
    let name = this.names.get(identity);
    if (name === undefined) {
      name = this.freeName(hints);
      this.names.set(identity, name);
      this.definitions.push(...keyLines(keyWriter(name), texts, reachOf(texts.keys())));
    }
    return name;
  }

  /** Counts a place where these values could stand as overrides, or be named. */
  note(texts: ByEnv<string>, hints: readonly string[]): void {
    const identity = identify(texts, hints);
    this.uses.set(identity, (this.uses.get(identity) ?? 0) + 1);
  }

  /** Their name, if they have one or stand in so many places that one saves lines. */
  sharedName(texts: ByEnv<string>, hints: readonly string[]): string | undefined {
    const identity = identify(texts, hints);
    const saves = ((this.uses.get(identity) ?? 1) - 1) * (new Set(texts.values()).size - 1) > 1;
    return saves || this.names.has(identity) ? this.nameOf(texts, hints) : undefined;
  }

  get text(): string {
    return unmarked(this.definitions.map((line) => `${line}\n`).join(""));
  }

  private freeName(hints: readonly string[]): string {
    const names = hints.map(snakeCase).filter((name) => /^[a-z]/.test(name));
    const [stem = "value"] = names;
    let name = names.find((one) => !this.taken.has(one)) ?? (this.taken.has(stem) ? undefined : stem);
    for (let number = 2; name === undefined || this.taken.has(name); number++) name = `${stem}_${number}`;
    this.taken.add(name);
    return name;
  }
}

/** Small numbers and switches agree by chance, so those are one value only under one name. */
function identify(texts: ByEnv<string>, [hint = ""]: readonly string[]): string {
  const byChance = [...texts.values()].every((text) =>
    /^ '?(?:[\d.]{0,4}[a-z]{0,2}|true|false|yes|no|on|off|null)'?$/i.test(text),
  );
  return JSON.stringify([byChance && snakeCase(hint), [...texts]]);
}

function snakeCase(text: string): string {
  const words =
    text
      .replace(/(?<=[a-z\d])(?=[A-Z])/g, " ")
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  while (words.length > 1 && (words.join("_").length > LONGEST_NAME || /^\d/.test(words[0] as string))) words.shift();
  return words.join("_").slice(0, LONGEST_NAME);
}

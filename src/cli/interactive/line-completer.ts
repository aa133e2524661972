import { readdirSync } from "node:fs";
import type { Command } from "../command.js";
import type { GlobalFlags } from "../flags.js";
import { complete } from "./complete.js";
import { splitWords } from "./words.js";

/** For readline: what the last word of a line could become, and that word. */
export async function completeLine(
  line: string,
  commands: readonly Command[],
  flags: GlobalFlags,
): Promise<[string[], string]> {
  const typed = /(?:\\.|[^\s\\])*$/.exec(line)?.[0] ?? "";
  try {
    const [word = ""] = splitWords(typed);
    const before = splitWords(line.slice(0, line.length - typed.length));
    const found = await candidates([...(before[0] === "agc" ? before.slice(1) : before), word], commands, flags);
    return [
      found.map((one) => one.replace(/[\s'"\\]/g, "\\$&") + (found.length > 1 || one.endsWith("/") ? "" : " ")),
      typed,
    ];
  } catch {
    // A quote that is still open, or a folder that is not there.
    return [[], typed];
  }
}

async function candidates(
  words: readonly string[],
  commands: readonly Command[],
  flags: GlobalFlags,
): Promise<string[]> {
  const word = words.at(-1) ?? "";
  if (words[0]?.startsWith("/")) return words.length > 1 ? pathsFrom(word, "files") : [];
  const { offers, paths } = await complete(words, commands, flags);
  return offers.length === 0 && paths ? pathsFrom(word, paths) : offers.map((offer) => offer.word);
}

function pathsFrom(word: string, kind: "files" | "folders"): string[] {
  const folder = word.slice(0, word.lastIndexOf("/") + 1);
  return readdirSync(folder || ".", { withFileTypes: true })
    .filter((entry) => (kind === "files" || entry.isDirectory()) && (word !== folder || !entry.name.startsWith(".")))
    .map((entry) => `${folder}${entry.name}${entry.isDirectory() ? "/" : ""}`)
    .filter((path) => path.startsWith(word));
}

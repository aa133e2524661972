import { noteUnquotedKey, type Value, type ValueMap, writeYaml } from "../../data/index.js";
import { marked } from "./marked.js";
import { type ByEnv, overrides, type Reach } from "./suffixes.js";

/** What follows a `key:` or a `-`: the rest of its line, and the lines below it, indented as if it stood at the margin. */
export interface Block {
  readonly head: string;
  readonly below: readonly string[];
}

/** A key as YAML writes it, and as an override does. */
export type KeyWriter = (suffix: string) => string;

/** A value that needs no overrides inside, as the text that follows its key. That also tells it from others. */
export function yamlText(value: Value): string {
  return writeYaml(new Map([["k", value]])).slice("k:".length, -1);
}

export function blockOf(text: string): Block {
  const [head = "", ...below] = text.split("\n");
  return { head, below };
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function under(key: string, { head, below }: Block): string[] {
  return [`${key}:${head}`, ...below];
}

export function keyWriter(key: string, unquoted = false): KeyWriter {
  const map: ValueMap = new Map([[marked(key).replaceAll("@", "@@"), 0]]);
  if (unquoted) noteUnquotedKey(map, key);
  const text = writeYaml(map).slice(0, -": 0\n".length);
  return (suffix) =>
    suffix === "" ? text : text.replace(/(?<=^(["']).*)\1$|(?<!^["'].*)$/s, (quote) => `@${suffix}${quote}`);
}

/** The key of a section. */
export const SECTION: KeyWriter = (suffix) => `"@${suffix}"`;

/** A key and its overrides. */
export function keyLines(key: KeyWriter, texts: ByEnv<string>, reach: Reach): string[] {
  return overrides(texts, reach).flatMap(({ suffix, id = " !delete" }) => under(key(suffix), blockOf(id)));
}

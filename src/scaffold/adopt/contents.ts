// What a file holds, as far as adopting it goes.

import { isUtf8 } from "node:buffer";
import type { BuildFile } from "../../compile/index.js";
import { DEFAULT_RULES, isBlank, nodeValue, parseYaml, readJson, readToml, type Value } from "../../data/index.js";
import { LIMITS, Problems, Source } from "../../diagnostics/index.js";
import { changedValues } from "../../diff/data/files.js";
import { fingerprint } from "../../diff/data/show.js";
import { checkFor } from "../../validate/syntax.js";
import { nonDataIn, noteComments } from "./comments.js";

export function sameBytes(a: BuildFile, b: BuildFile): boolean {
  return Buffer.compare(a.bytes, b.bytes) === 0;
}

/** The text of a file that a template can give. */
export function textOf({ bytes }: BuildFile): string | undefined {
  const fits = bytes.length < LIMITS.sourceBytes / 2 && isUtf8(bytes) && !bytes.includes(0);
  return fits ? Buffer.from(bytes).toString() : undefined;
}

/** The documents of a YAML, JSON or TOML file that can be read. `withComments` is for `commentOn`. */
export function documentsOf(path: string, text: string, withComments = false): Value[] | undefined {
  const source = new Source(path, text);
  return new Problems().attempt(() => {
    if (/\.json$/i.test(path)) return [readJson(source, DEFAULT_RULES)];
    if (/\.toml$/i.test(path)) return [readToml(source)];
    if (!/\.ya?ml$/i.test(path)) return undefined;
    const roots = parseYaml(text, source, DEFAULT_RULES).filter((root) => !isBlank(root));
    const documents = roots.map((root) => nodeValue(root, { rules: DEFAULT_RULES, locator: source }));
    if (withComments) noteComments(text, roots, documents);
    return documents;
  });
}

/** SOPS signs a file's order and comments too, so its bytes must stay. */
export function isEncrypted(documents: readonly Value[]): boolean {
  return documents.some((document) => document instanceof Map && document.has("sops"));
}

/** Whether two files have the same data, with the items of every list in the same order. */
export function sameData(path: string, before: BuildFile, after: BuildFile): boolean {
  const [old, fresh] = [before, after].map((file) => documentsOf(path, textOf(file) ?? "\0"));
  if (!old || !fresh || fingerprint(old) !== fingerprint(fresh)) return false;
  return changedValues({ path, before, after })?.length === 0;
}

/** Whether agc would take this text as an output of that name, without a warning. */
export function isValid(path: string, text: string): boolean {
  const problems = new Problems();
  problems.attempt(() => checkFor(path)?.(new Source(path, text), problems.warn));
  return problems.added === 0;
}

export type Loss = "comments" | "anchors" | "order";

const TOML_TEXT = /"""[\s\S]*?"""|'''[\s\S]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'/g;

/** What a data file has that is not data, layout aside. */
export function lossesOf(path: string, text: string): Loss[] {
  if (/\.toml$/i.test(path)) return text.replace(TOML_TEXT, "").includes("#") ? ["comments"] : [];
  if (/\.json$/i.test(path)) return [];
  return Array.from(nonDataIn(text), ([, token]) => (token.startsWith("#") ? "comments" : "anchors"));
}

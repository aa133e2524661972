import type { Files } from "../../compile/index.js";
import { count } from "../../diagnostics/index.js";
import { textOf } from "./contents.js";
import type { AdoptedFile, Adoption } from "./index.js";
import { linesOf } from "./text-template.js";

type Kind = readonly [words: string, has: (file: AdoptedFile) => boolean];

const MOST_NAMED = 5;

const FORMS: readonly Kind[] = [
  ["data template", ({ form }) => form === "data"],
  ["text template", ({ form }) => form === "words" || form === "lines"],
  ["copied file", ({ form }) => form === "copy"],
];

const LOSSES: readonly Kind[] = [
  ["the comments of", ({ lost }) => lost.includes("comments")],
  ["the anchors (now written out) of", ({ lost }) => lost.includes("anchors")],
  ["each environment's own order of keys in", ({ lost }) => lost.includes("order")],
  ["the indentation and quoting of", ({ form }) => form === "data"],
];

/** What a plan makes of the folders, and what its builds do not keep of them. */
export function adoptionText({ environments, files, adopted, module }: Adoption): string {
  const before = environments.reduce((sum, one) => sum + lineCount(one.files), 0);
  const after = lineCount(new Map([...files].filter(([path]) => path.startsWith(`${module}/`))));
  const found = (kinds: readonly Kind[]) =>
    kinds
      .map(([words, has]) => ({ words, paths: adopted.filter(has).map(({ path }) => path) }))
      .filter(({ paths }) => paths.length > 0);
  const forms = found(FORMS).map(({ words, paths }) => count(paths.length, words));
  return [
    `${count(environments.length, "environment")}: ${environments.map(({ name }) => name).join(", ")}`,
    `${count(before, "line")} become ${after}: ${forms.join(", ") || "no files"}`,
    ...found(LOSSES).map(({ words, paths }) => `not kept in builds: ${words} ${some(paths)}`),
  ].join("\n");
}

function lineCount(files: Files): number {
  return [...files.values()].reduce((sum, file) => sum + linesOf(textOf(file) ?? "").length, 0);
}

function some(paths: readonly string[]): string {
  const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
  return paths.slice(0, MOST_NAMED).join(", ") + more;
}

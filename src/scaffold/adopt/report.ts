import type { Files } from "../../compile/index.js";
import { count } from "../../diagnostics/index.js";
import { textOf } from "./contents.js";
import type { Adoption } from "./index.js";
import { linesOf } from "./text-template.js";

const MOST_NAMED = 5;

/** What a plan makes of the folders, and what it does not keep of them. */
export function adoptionText({ environments, files, adopted, module }: Adoption): string {
  const lines = (some: Files): number =>
    [...some.values()].reduce((sum, file) => sum + linesOf(textOf(file) ?? "").length, 0);
  const before = environments.reduce((sum, one) => sum + lines(one.files), 0);
  const after = lines(new Map([...files].filter(([path]) => path.startsWith(`${module}/`))));
  const kinds = [
    [adopted.filter(({ form }) => form === "data").length, "data template"],
    [adopted.filter(({ form }) => form === "words" || form === "lines").length, "text template"],
    [adopted.filter(({ form }) => form === "copy").length, "copied file"],
  ] as const;
  const lost = (what: string, paths: string[]): string[] => {
    const more = paths.length > MOST_NAMED ? ` and ${paths.length - MOST_NAMED} more` : "";
    return paths.length === 0 ? [] : [`not kept: ${what} ${paths.slice(0, MOST_NAMED).join(", ")}${more}`];
  };
  const pathsWith = (has: (file: Adoption["adopted"][number]) => boolean): string[] =>
    adopted.filter(has).map(({ path }) => path);
  return [
    `${count(environments.length, "environment")}: ${environments.map(({ name }) => name).join(", ")}`,
    `${count(before, "line")} become ${after}: ${kinds.flatMap(([number, noun]) => (number > 0 ? count(number, noun) : [])).join(", ") || "no files"}`,
    ...lost(
      "the comments of",
      pathsWith((file) => file.lost.includes("comments")),
    ),
    ...lost(
      "the anchors (now written out) of",
      pathsWith((file) => file.lost.includes("anchors")),
    ),
    ...lost(
      "the indentation and quoting of",
      pathsWith(({ form }) => form === "data"),
    ),
  ].join("\n");
}

import { readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { REPO } from "./sandbox.js";

export const textOf = (page) => readFileSync(join(REPO, page), "utf8");
export const FENCE = /^(`{3,})([^\n`]*)\n([\s\S]*?)^\1$/gm;
const MARK = "\x1e";

/** A page's examples as steps: a file to write, or a command with the output that a block of this kind shows for it. */
export function stepsOf(page, kind = "console") {
  return [...textOf(page).matchAll(FENCE)].flatMap(([, , info, body]) => {
    const file = /\bfile=(.+)$/.exec(info)?.[1];
    if (file) return [{ file, body }];
    if (info !== kind) return [];
    return body
      .split(/^\$ /m)
      .slice(1)
      .map((turn) => {
        const [command, ...lines] = turn.split("\n");
        return { command, shown: lines.join("\n") };
      });
  });
}

/** One shell runs the whole page, so `cd` and `export` last. */
function scriptOf(steps) {
  const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;
  const lines = steps.map(({ file, body, command }) =>
    file
      ? `mkdir -p ${quoted(dirname(file))}; printf %s ${quoted(body)} > ${quoted(file)}`
      : `${command}\nprintf '${MARK}'`,
  );
  return ["exec 2>&1", ...lines].join("\n");
}

/** A line `...` stands for any lines. */
function fits(output, shown) {
  const pattern = shown
    .trimEnd()
    .split(/^\.\.\.$\n?/m)
    .map((part) => part.replace(/[^\w\s]/g, (char) => (char < "~" ? `\\${char}` : char)));
  return new RegExp(`^${pattern.join("[^]*")}\\s*$`).test(`${output}\n`);
}

/** Runs a page's steps in an empty sandbox, and compares each command's output with what the page shows. */
export function expectAsShown(steps, box) {
  box.write({ "../node_modules/.keep": "" });
  symlinkSync(REPO, box.path("../node_modules/agile-conf"));
  const outputs = box
    .run("bash", ["-c", scriptOf(steps)])
    .out.replaceAll(box.root, "/home/me/shop")
    .split(MARK);
  for (const [index, { command, shown }] of steps.filter((step) => step.command).entries()) {
    const output = outputs[index] ?? "";
    expect.soft(fits(output, shown) ? shown : output, `$ ${command}`).toBe(shown);
  }
}

import { existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { REPO, sandbox } from "./support/sandbox.js";

const MANUAL = readdirSync(join(REPO, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "ARCHITECTURE.md", ...MANUAL.map((name) => `docs/${name}`)];
const textOf = (page) => readFileSync(join(REPO, page), "utf8");
const FENCE = /^(`{3,})([^\n`]*)\n([\s\S]*?)^\1$/gm;
const MARK = "\x1e";

/** A page's examples as steps: a file to write, or a command with the output that the page shows for it. */
function stepsOf(page) {
  return [...textOf(page).matchAll(FENCE)].flatMap(([, , info, body]) => {
    const file = /\bfile=(.+)$/.exec(info)?.[1];
    if (file) return [{ file, body }];
    if (info !== "console") return [];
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

describe.each(PAGES.filter((page) => stepsOf(page).some((step) => step.command)))("%s", (page) => {
  test("its examples give the output that it shows", () => {
    const steps = stepsOf(page);
    const box = sandbox({ "../node_modules/.keep": "" });
    symlinkSync(REPO, box.path("../node_modules/agile-conf"));
    const outputs = box
      .run("bash", ["-c", scriptOf(steps)])
      .out.replaceAll(box.root, "/home/me/shop")
      .split(MARK);
    for (const [index, { command, shown }] of steps.filter((step) => step.command).entries()) {
      const output = outputs[index] ?? "";
      expect.soft(fits(output, shown) ? shown : output, `$ ${command}`).toBe(shown);
    }
  });
});

test("every link leads to a file", () => {
  const broken = PAGES.flatMap((page) =>
    [
      ...textOf(page)
        .replace(FENCE, "")
        .replace(/`[^`\n]*`/g, "")
        .matchAll(/\]\((?!https?:|#)([^)#]+)/g),
    ]
      .filter(([, target]) => !existsSync(join(REPO, dirname(page), target)))
      .map(([, target]) => `${page}: ${target}`),
  );
  expect(broken).toEqual([]);
});

test("the README lists every page", () => {
  expect(PAGES.slice(1).filter((page) => !textOf("README.md").includes(`(${page})`))).toEqual([]);
});

test("the command reference is what `make docs` writes", () => {
  const { out } = sandbox().run(process.execPath, [join(REPO, "scripts/command-reference.mjs")]);
  expect(textOf("docs/commands.md")).toBe(out);
});

test("the committed example is what its sources compile to", () => {
  const box = sandbox();
  const { code, out } = box.agc(
    "-C",
    join(REPO, "boilerplates/single_ec2"),
    "--builds-dir",
    join(REPO, "_builds"),
    "check",
    "--deny-warnings",
  );
  expect(code, out).toBe(0);
});

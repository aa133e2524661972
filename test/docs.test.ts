import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { expectAsShown, FENCE, stepsOf, textOf } from "./support/pages.js";
import { REPO, sandbox } from "./support/sandbox.js";

const MANUAL = readdirSync(join(REPO, "docs"), { recursive: true }).filter((name) => name.endsWith(".md"));
const PAGES = ["README.md", "ARCHITECTURE.md", ...MANUAL.map((name) => `docs/${name}`)];

describe.each(PAGES.filter((page) => stepsOf(page).some((step) => step.command)))("%s", (page) => {
  test("its examples give the output that it shows", () => {
    expectAsShown(stepsOf(page), sandbox());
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

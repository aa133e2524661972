import { expect, test } from "vitest";
import { parse } from "yaml";
import { blocksOf } from "../../support/blocks.js";
import { sandbox } from "../../support/sandbox.js";
import { requireProgram } from "../programs.js";

// test/scaffold/built-in.test.ts holds the boilerplates' jobs to these.
const [GITHUB, GITLAB, MATRIX] = blocksOf("docs/pull-requests.md", "yaml");

async function actionlint(workflow) {
  const lint = await requireProgram("actionlint").createLinter();
  return lint(workflow, "agc.yml").map(({ line, message }) => `${line}: ${message}`);
}

test("actionlint accepts the workflows, and would not with a typo", async () => {
  expect([...(await actionlint(GITHUB)), ...(await actionlint(MATRIX))]).toEqual([]);
  expect(await actionlint(GITHUB.replace("steps.page.", "steps.pag."))).toEqual([expect.stringContaining('"pag"')]);
});

test("shellcheck accepts every step of the jobs", () => {
  const steps = [GITHUB, MATRIX].flatMap((text) => Object.values(parse(text).jobs).flatMap((job) => job.steps));
  const { before_script, script } = parse(GITLAB).agc;
  const scripts = [...steps.flatMap(({ run }) => run ?? []), [...before_script, ...script].join("\n")];
  const files = Object.fromEntries(scripts.map((text, index) => [`${index}.sh`, text]));
  expect(sandbox(files).run("shellcheck", ["--shell=bash", ...Object.keys(files)])).toMatchObject({ code: 0, out: "" });
});

test.each(["single_ec2", "kubernetes", "nginx"])("shellcheck accepts the scripts that %s builds", (name) => {
  const box = sandbox();
  box.ok("create", name, ".");
  box.ok("build", "-e", "prod");
  expect(box.sh("find _builds -name '*.sh' | xargs shellcheck")).toMatchObject({ code: 0, out: "" });
});

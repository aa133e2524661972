import { chmodSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";

export const BOT = "github-actions[bot]";
export const ARTIFACT = "https://github.example.test/shop/config/actions/runs/1/artifacts/2";

/** GitHub, as far as the workflows use it: one pull request, its comments, and a runner. */
export function github(repo, comments = []) {
  const { box } = repo;
  box.write({
    "../comments.json": JSON.stringify(comments.map(([login, body], at) => ({ id: at + 1, user: { login }, body }))),
    "../mocks/gh": `#!/bin/sh\nexec node "${join(import.meta.dirname, "gh.cjs")}" "$@"\n`,
  });
  chmodSync(box.path("../mocks/gh"), 0o755);
  return {
    comments: () => JSON.parse(box.read("../comments.json")).map(({ user, body }) => [user.login, body]),
    /** What a push to `branch` starts. A re-run is given the same event. */
    event: async (branch, { fork = false } = {}) => ({ branch, fork, commit: await repo.merge(branch) }),
    run: (event, workflow = box.read(".github/workflows/agc.yml")) => runFirstJob(repo, event, parse(workflow)),
  };
}

async function runFirstJob(repo, { branch, fork, commit }, workflow) {
  const temp = mkdtempSync(join(repo.box.home, "runner-"));
  const context = new Map([
    ["github.workflow", workflow.name],
    ["github.repository", "shop/config"],
    ["github.token", !fork && workflow.permissions?.["pull-requests"] === "write" ? "may-write" : "may-read"],
    ["github.event.pull_request.number", "7"],
    ["github.event.pull_request.head.repo.full_name", fork ? "fork/config" : "shop/config"],
    ["runner.temp", temp],
  ]);
  const lookUp = (name) => {
    if (!context.has(name)) throw new Error(`the runner has no \`${name}\``);
    return context.get(name);
  };
  const filled = (text) => text.replace(/\$\{\{ (.*?) \}\}/g, (_, name) => lookUp(name));
  const holds = (condition) => new Set(condition.split(" == ").map(lookUp)).size === 1;
  const files = Object.fromEntries(
    ["PATH", "OUTPUT", "STEP_SUMMARY"].map((name) => [`GITHUB_${name}`, join(temp, name)]),
  );
  for (const file of Object.values(files)) writeFileSync(file, "");
  const read = (name) => readFileSync(files[name], "utf8");
  const { shell, "working-directory": folder = "." } = workflow.defaults?.run ?? {};

  const result = { code: 0, log: "" };
  let clone = "";
  for (const step of Object.values(workflow.jobs)[0].steps) {
    if (result.code !== 0 || (step.if && !holds(step.if))) continue;
    if (step.uses?.startsWith("actions/checkout@"))
      clone = await repo.checkOut(commit, step.with?.["fetch-depth"] ?? 1);
    if (step.uses?.startsWith("actions/upload-artifact@")) {
      result.page = readFileSync(filled(step.with.path), "utf8");
      context.set(`steps.${step.id}.outputs.artifact-url`, ARTIFACT);
    }
    if (!step.run) continue;
    const variables = {
      ...files,
      GITHUB_ACTIONS: "true",
      GITHUB_WORKSPACE: clone,
      GITHUB_REPOSITORY: "shop/config",
      GITHUB_HEAD_REF: branch,
      RUNNER_TEMP: temp,
      ...Object.fromEntries(Object.entries(step.env ?? {}).map(([name, value]) => [name, filled(value)])),
    };
    const script = `PATH=${read("GITHUB_PATH").replaceAll("\n", ":")}$PATH\n${filled(step.run)}`;
    const { code, log } = await repo.shell(script, { cwd: join(clone, folder), variables, pipefail: shell === "bash" });
    Object.assign(result, { code, log: result.log + log });
  }
  return { ...result, summary: read("GITHUB_STEP_SUMMARY"), output: read("GITHUB_OUTPUT") };
}

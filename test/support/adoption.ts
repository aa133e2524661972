import { chmodSync } from "node:fs";
import { expect } from "vitest";
import { adoption, compile, findConf, lint, openProject } from "../../src/index.js";
import { sandbox } from "./sandbox.js";

/**
 * Adopts `{environment: {path: content}}` in this process, and expects the project to lint clean. Gives the plan, the
 * project's sources as text, and each environment's build in the form of the input.
 */
export async function adopted(folders, executables = []) {
  const box = sandbox();
  const names = Object.keys(folders);
  for (const [name, files] of Object.entries(folders)) {
    box.write({ [`envs/${name}/.git/HEAD`]: "" });
    for (const [path, content] of Object.entries(files)) box.write({ [`envs/${name}/${path}`]: content });
  }
  for (const path of executables) chmodSync(box.path(`envs/${path}`), 0o755);
  const plan = await adoption.plan(
    names.map((name) => `envs/${name}`),
    { out: "out", cwd: box.root },
  );
  adoption.write(plan);
  const project = await openProject({ root: plan.out });
  const builds = await compile(
    project,
    names.map((name) => findConf(project, name)),
  );
  expect(await lint.find(project)).toEqual([]);
  const inModule = (build) => Array.from(build.files, ([path, file]) => [path.slice("app/".length), file]);
  return {
    plan,
    sources: Object.fromEntries(Array.from(plan.files, ([path, { bytes }]) => [path, Buffer.from(bytes).toString()])),
    built: Object.fromEntries(names.map((name, index) => [name, Object.fromEntries(inModule(builds[index]))])),
  };
}

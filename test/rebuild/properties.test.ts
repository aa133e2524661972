import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { withFault } from "../support/faults.js";
import { REPO, sandbox } from "../support/sandbox.js";
import { apply, stateOf, turn, writeStart } from "./edits.js";

const { library } = createRequire(import.meta.url)(join(REPO, "dist/load.cjs"))("commands").exports;
const { AgcError, allConfs, findConf, openProject, recompile, write } = library;
const seed = Number(process.env.SEED ?? 1);

afterEach(() => vi.unstubAllEnvs());

/** All that `agc build` would print, as data. */
async function build(root, { only, overlays, force }, cache, counts) {
  try {
    const project = await openProject({ cwd: root });
    const builds = await recompile(project, only ? [findConf(project, only)] : allConfs(project), { overlays, cache });
    for (const { files } of builds) for (const file of files.values()) counts[file.storedIn ? "skipped" : "made"]++;
    return { warnings: builds.map(({ warnings }) => warnings), reports: await write(project, builds, { force }) };
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    return error.diagnostics;
  }
}

test("after any changes, a rebuild gives the files, reports, warnings and errors of a cold build", async () => {
  const box = sandbox();
  const counts = { skipped: 0, made: 0 };
  let runs = 0;
  const property = fc.asyncProperty(fc.array(turn, { minLength: 12, maxLength: 12 }), async (turns) => {
    // A new place each time, as Node loads a filter's file only once.
    const [warm, cold, cache] = ["warm", "cold", "cache"].map((name) => box.path(`${++runs}/${name}`));
    vi.stubEnv("XDG_CACHE_HOME", cache);
    for (const root of [warm, cold]) writeStart(root);
    for (const [index, one] of turns.entries()) {
      for (const change of one.changes) apply(change, warm, cache);
      for (const change of one.changes) apply(change, cold, `${cache}-none`);
      for (const [name, value] of Object.entries(one.variables)) vi.stubEnv(name, value);
      // Only outputs that have rested are trusted by their change times.
      if (index % 4 === 2) await sleep(35);
      const told = JSON.stringify(await build(warm, one, true, counts)).replaceAll(warm, cold);
      expect(JSON.parse(told)).toEqual(JSON.parse(JSON.stringify(await build(cold, one, false, {}))));
      expect(stateOf(warm)).toEqual(stateOf(cold));
    }
    for (const folder of [warm, cold, cache]) rmSync(folder, { recursive: true, force: true });
  });
  await fc.assert(property, { seed, numRuns: Number(process.env.RUNS ?? 20), endOnFailure: true });
  expect(counts.skipped).toBeGreaterThan(counts.made / 2);
}, 3_600_000);

test("so does the command, where a build was killed before it", () => {
  const [warm, cold] = [sandbox(), sandbox({}, { AGC_NO_CACHE: "1" })];
  for (const box of [warm, cold]) writeStart(box.root);
  for (const [index, { changes, variables: env }] of fc.sample(turn, { seed, numRuns: 6 }).entries()) {
    const [first, second] = [warm, cold].map((box) => {
      for (const change of changes) apply(change, box.root, join(box.home, ".cache"));
      withFault(box, ["build", "--all", "--force"], "SIGKILL", 2 + index * 3, { env });
      const { code, out, err } = box.run("agc", ["build", "--all", "--force"], { env });
      return { code, out, err, files: stateOf(box.root) };
    });
    expect(first).toEqual(second);
  }
  expect([warm.has("../.cache/agc"), cold.has("../.cache/agc")]).toEqual([true, false]);
});

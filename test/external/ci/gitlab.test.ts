import { expect, test } from "vitest";
import { BOT, gitlab, JOB } from "./gitlab.js";
import { bump, expectPass, MARKER, repository } from "./repository.js";

test("it keeps one note among many others, and a retry of an older commit leaves it", async () => {
  const repo = await repository();
  const others = [[5, `${MARKER}pasted`], ...Array(120).fill([BOT, "coverage"]), [BOT, `> ${MARKER}quoted`]];
  const forge = await gitlab(repo, others);
  const withNote = (text) => [...others, [BOT, expect.stringMatching(`^${MARKER}[^]*${text}`)]];
  await repo.commit("topic", bump("staging", "1.5.0"));
  const first = await forge.pipeline("topic");
  const run = await forge.run(first);
  expectPass(run);
  expect(forge.notes()).toEqual(withNote("1.4.0 -> 1.5.0"));
  expect(forge.notes().at(-1)[1]).toContain(`(${JOB}/artifacts/file/agc-review.html)`);
  expect(forge.notes().at(-1)[1]).not.toMatch(/not traced|agc\.md/i);
  expect(run.page).toContain("web: 1.5.0");

  await repo.commit("topic", bump("staging", "1.6.0"));
  expectPass(await forge.run(await forge.pipeline("topic")));
  expectPass(await forge.run(first));
  expect(forge.notes()).toEqual(withNote("1.4.0 -> 1.6.0"));
});

test.each([false, true])(
  "it shows only this change after main has moved (merged results: %s)",
  async (mergedResults) => {
    const repo = await repository();
    const forge = await gitlab(repo);
    await repo.commit("topic", bump("staging", "1.5.0"));
    await repo.commit("main", bump("dev", "7.0.0"));
    const pipeline = await forge.pipeline("topic", { mergedResults });
    await repo.commit("main", bump("dev", "8.0.0"));
    expectPass(await forge.run(pipeline));
    expect(forge.notes()).toEqual([[BOT, expect.stringContaining("Changes in 1 of 4 environments")]]);
  },
);

test("a fork passes with no token, and is checked against the parent's branch where it can read that", async () => {
  const repo = await repository();
  const forge = await gitlab(repo);
  await repo.commit("topic", bump("staging", "1.5.0"));
  await repo.must("git clone -q --bare . ../fork.git");
  const origin = repo.box.path("../fork.git");
  const pipeline = { ...(await forge.pipeline("topic")), CI_PROJECT_ID: "4", AGC_COMMENT_TOKEN: undefined };
  const run = await forge.run({ ...pipeline, CI_MERGE_REQUEST_PROJECT_URL: repo.box.path("private") }, { origin });
  expectPass(run);
  expect(run.page).toContain("web: 1.5.0");
  expect(forge.notes()).toEqual([]);

  await repo.commit("main", bump("staging", "9.0.0"));
  expect(await forge.run(pipeline, { origin })).toMatchObject({
    code: 1,
    log: expect.stringContaining("staging/2 has other content"),
  });
});

test("in a sub-folder, sources that were not built fail after the note, and so does a bad token", async () => {
  const repo = await repository({ boilerplate: "nginx", folder: "edge" });
  const forge = await gitlab(repo);
  await repo.commit("topic", "agc set -e uat nginx.worker_connections=77");
  const file = repo.box.read("edge/.gitlab-ci.yml").replace("  before_script:\n", "$&    - cd edge\n");
  const pipeline = await forge.pipeline("topic");
  expect(await forge.run(pipeline, { file })).toMatchObject({ code: 1, page: expect.stringContaining("77") });
  expect(forge.notes()).toEqual([[BOT, expect.stringContaining("worker_connections 77")]]);

  const refused = await forge.run({ ...pipeline, AGC_COMMENT_TOKEN: "expired-token" }, { file });
  expect(refused).toMatchObject({ code: 1, log: expect.stringContaining("401 Unauthorized") });
  expect(refused.log).not.toContain("expired-token");
});

import { expect, test } from "vitest";
import { blocksOf } from "../../support/blocks.js";
import { ARTIFACT, BOT, github } from "./github.js";
import { bump, expectPass, MARKER, repository } from "./repository.js";

test("it keeps one comment among many others, and a re-run of an older commit leaves it", async () => {
  const repo = await repository();
  const others = [["someone", `${MARKER}pasted`], ...Array(40).fill([BOT, "coverage"]), [BOT, `> ${MARKER}quoted`]];
  const forge = github(repo, others);
  await repo.commit("topic", bump("staging", "1.5.0"));
  const first = await forge.event("topic");
  const run = await forge.run(first);
  expectPass(run);
  expect(forge.comments()).toEqual([...others, [BOT, MARKER + run.summary]]);
  expect(run.summary).toContain("`web: 1.4.0 -> 1.5.0`");
  expect(run.page).toContain("web: 1.5.0");

  await repo.commit("topic", bump("staging", "1.6.0"));
  const second = await forge.run(await forge.event("topic"));
  expectPass(second);
  expect(second.summary).toContain("`web: 1.4.0 -> 1.6.0`");
  expectPass(await forge.run(first));
  expect(forge.comments()).toEqual([...others, [BOT, MARKER + second.summary]]);
});

test("a re-run shows only this change after main has moved, and fails once main has taken its number", async () => {
  const repo = await repository();
  const forge = github(repo);
  await repo.commit("topic", bump("staging", "1.5.0"));
  await repo.commit("main", bump("dev", "7.0.0"));
  const event = await forge.event("topic");
  await repo.commit("main", bump("dev", "8.0.0"));
  const run = await forge.run(event);
  expectPass(run);
  expect(run.summary).toContain("Changes in 1 of 4 environments");
  expect(run.summary).not.toMatch(/[78]\.0\.0/);

  await repo.commit("main", bump("staging", "9.0.0"));
  const late = await forge.run(event);
  expect(late.code).toBe(1);
  expect(late.log).toContain("staging/2 has other content");
});

test("a fork passes with a summary and a page, and no comment", async () => {
  const repo = await repository({ boilerplate: "single_ec2" });
  const forge = github(repo);
  await repo.commit("topic", "agc set -e uat cfn.volume_gib=16; make release");
  const run = await forge.run(await forge.event("topic", { fork: true }));
  expectPass(run);
  expect([run.summary, run.page]).toEqual(Array(2).fill(expect.stringContaining("VolumeSize")));
  expect(forge.comments()).toEqual([]);
});

test("in a sub-folder, a comment that is cut links to the page, and sources that were not built fail", async () => {
  const repo = await repository({ boilerplate: "nginx", folder: "edge" });
  const forge = github(repo);
  await repo.commit("topic", "seq -f 'deny 10.0.0.0; # rule %g' 9000 > nginx/deny.conf");
  const workflow = repo.box.read("edge/.github/workflows/agc.yml");
  const run = await forge.run(
    await forge.event("topic"),
    workflow.replace("    shell: bash\n", "$&    working-directory: edge\n"),
  );
  const [[, comment]] = forge.comments();
  expect(comment).toContain(`(${ARTIFACT})`);
  expect(comment).not.toContain("rule 8000");
  expect(run.page).toContain("rule 8000");
  expect(run.code).toBe(1);
  expect(run.log).toContain("::error file=edge/conf_prod.yaml");
});

test("a shallow clone fails, and a project that pins no agc is told so", async () => {
  const repo = await repository();
  const forge = github(repo);
  await repo.commit("topic", bump("staging", "1.5.0"));
  const shallow = repo.box.read(".github/workflows/agc.yml").replace("fetch-depth: 0", "fetch-depth: 2");
  expect(await forge.run(await forge.event("topic"), shallow)).toMatchObject({
    code: 2,
    log: expect.stringContaining("git fetch --unshallow origin"),
  });

  await repo.commit("topic", "rm package-lock.json");
  expect(await forge.run(await forge.event("topic"))).toMatchObject({
    code: 1,
    log: "Add agc to package.json, and commit package-lock.json.\n",
  });
});

test("the manual's matrix has the environments that changed, and not those that were removed", async () => {
  const repo = await repository();
  const forge = github(repo);
  await repo.commit("topic", `git rm -r conf_prod-eu.yaml _current/prod-eu; ${bump("staging", "1.5.0")}`);
  const run = await forge.run(await forge.event("topic"), blocksOf("docs/pull-requests.md", "yaml").at(-1));
  expectPass(run);
  expect(run.output).toBe('changed=["staging"]\n');
});

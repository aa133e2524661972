import { chmodSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { blocksOf } from "../../support/blocks.js";
import { expectPass, workplace } from "./repository.js";

/** Runs a boilerplate's README. Each block is a pull request that must pass `make check`, and is then merged. */
async function follow(name, readme = `boilerplates/${name}/README.md`) {
  const place = workplace();
  const { box, shell, must } = place;
  for (const program of ["aws", "kubectl"]) {
    box.write({ [`../mocks/${program}`]: `#!/bin/sh\necho "${program} $*" >> ~/calls\necho {}\n` });
    chmodSync(box.path(`../mocks/${program}`), 0o755);
  }
  box.ok("create", name, ".");
  await must("cp ~/agile-conf-1.0.0.tgz .");
  const [setUp, ...blocks] = blocksOf(readme, "sh");
  const merge = "make check; branch=$(git branch --show-current); git switch main; git merge --ff-only $branch";
  expectPass(await shell([setUp, ...blocks.flatMap((block) => [block, merge])].join("\n")));
  expect(await must("git ls-files")).not.toContain("node_modules");
  return { ...place, calls: () => box.read("../calls").trimEnd().split("\n") };
}

test("kubernetes: an image goes to staging, is promoted and is rolled back", async () => {
  const { box, must, calls } = await follow("kubernetes");
  const imageIn = (folder) => /image: (.*)/.exec(box.read(`${folder}/apps/web/deployment.yaml`))[1];
  expect(
    ["_current/dev", "_current/staging", "_builds/prod/2", "_current/prod", "_current/prod-eu"].map(imageIn),
  ).toEqual([
    "registry.example.com/shop/web:1.4.0",
    "eu.registry.example.com/shop/web:1.5.0",
    "registry.example.com/shop/web:1.5.0",
    "registry.example.com/shop/web:1.3.2",
    "eu.registry.example.com/shop/web:1.3.2",
  ]);
  expect(calls()).toEqual([
    "kubectl --context shop-prod apply --recursive -f cluster -f apps",
    "kubectl --context shop-prod get --raw /openapi/v2",
  ]);
  expect(box.list("_schemas")).toEqual(["cluster.json"]);
  expect(await must("git check-attr linguist-generated _builds/prod/2/apply.sh _current/prod/apply.sh")).toMatch(
    /: set\n.*: unspecified$/,
  );
  await must("node_modules/.bin/agc lint");
});

test("single_ec2: the old stack is removed, and never the one in use", async () => {
  const { box, shell, calls } = await follow("single_ec2");
  for (const number of ["", "2", "2/", "7"])
    expect((await shell(`AGC_CONF=conf_prod.yaml make retire NUMBER=${number}`)).code).toBe(2);
  expect(calls().flatMap((call) => /(\w+)-stack .*--stack-name (\S+)/.exec(call)?.slice(1).join(" ") ?? [])).toEqual([
    "create hello-ec2-prod-1",
    "create hello-ec2-prod-2",
    "delete hello-ec2-prod-1",
  ]);
  expect(["_builds/prod", "_retired/prod"].map((folder) => readdirSync(box.path(folder)))).toEqual([["2"], ["1"]]);
});

test("nginx: a change gives prod its next build", async () => {
  const { box } = await follow("nginx", "boilerplates/nginx/base/README.md");
  expect(box.read("_builds/prod/2/nginx/nginx.conf")).toContain("worker_connections 8192;");
  expect(box.has("_builds/uat/2")).toBe(false);
});

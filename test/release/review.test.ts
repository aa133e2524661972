import { describe, expect, test } from "vitest";
import { allConfs, diff } from "../../src/index.js";
import { conf, released, wordsOf } from "./repository.js";

/** Each comparison with changes, as `before after paths`. */
async function changesSince(box, git = "main") {
  const project = await box.open();
  const comparisons = await diff(project, allConfs(project), { against: { git } });
  return comparisons
    .filter(({ changes }) => changes.length > 0)
    .map(({ before, after, changes }) => `${before.name} ${after.name} ${changes.map(({ path }) => path)}`);
}

async function onBranch() {
  const box = await released();
  await box.ship({ "m/a.tpl": "a2\n" });
  box.git("checkout", "-qb", "work");
  return box;
}

const changed = (box, ref) => JSON.parse(box.ok("list", "--changed", "--git", ref, "--json"));

describe("a review shows", () => {
  test("a rollback as the change that it deploys, and a pin that changes nothing as no change", async () => {
    const box = await onBranch();
    await box.pin();
    expect(await changesSince(box)).toEqual([]);
    await box.rollback();
    expect(await changesSince(box)).toEqual(["prod/2 prod/1 m/a,m/b"]);
    expect(changed(box, "main")).toMatchObject([{ environment: "prod", id: "prod/1", pin: "1" }]);
  });

  test("a renamed environment as one removed and one added, whose fixed path is left to a person", async () => {
    const box = await onBranch();
    box.git("rm", "-q", "conf_uat.yaml");
    box.write({ "conf_qa.yaml": conf("qa", 1) });
    expect(wordsOf((await box.release()).warnings)).toContain("_current/uat` is the fixed path of no conf");
    expect(await changesSince(box)).toEqual(["nothing qa/1 m/a,m/b", "uat/2 nothing m/a,m/b"]);
    expect(changed(box, "main")).toMatchObject([{ environment: "qa" }, { environment: "uat", removed: true }]);
    expect(await box.faults({})).toEqual([]);
    expect(await box.faults()).toEqual(["_current/uat no-conf"]);
    box.sh("rm -r _current/uat; mkdir _retired; mv _builds/uat _retired/");
    expect(await box.faults()).toEqual([]);
    expect(await changesSince(box)).toHaveLength(2);
  });

  test.each([
    ["_builds/prod/2/m/x", "prod/2 prod/2 m/x", ["prod/2 tracked"]],
    ["_current/prod/m/x", "_current/prod _current/prod m/x", ["_current/prod tracked"]],
    ["_current/prod/m/a", "_current/prod _current/prod m/a", ["_current/prod edited"]],
    ["_builds/prod/1/m/a", "prod/1 prod/1 m/a", ["prod/1 released-edited", "prod/1 edited"]],
  ])("a commit of %s by hand, on which check --exact fails", async (path, change, faults) => {
    const box = await onBranch();
    box.write({ [path]: "by hand\n", "_current/prod/state": "never committed\n" });
    box.git("add", path);
    box.git("commit", "-qm", "by hand");
    expect(await changesSince(box)).toEqual([change]);
    expect(await box.faults()).toEqual(faults);
  });

  test("only the branch's own changes with REF...", async () => {
    const box = await onBranch();
    box.git("checkout", "-q", "main");
    await box.ship({ "m/a.tpl": "a3\n" });
    box.git("checkout", "-q", "work");
    expect(await changesSince(box, "main...")).toEqual([]);
    expect(await box.faults()).toEqual([]);
    expect(box.agc("list", "--changed", "--git", "main").err).toContain("`main` is no ancestor of `HEAD`");
  });
});

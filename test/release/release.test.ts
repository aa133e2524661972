import { describe, expect, test } from "vitest";
import { allConfs, compile, write } from "../../src/index.js";
import { conf, refusalOf, released, wordsOf } from "./repository.js";

const movesOf = ({ moves }) => moves.map(({ from, conf, state }) => `${from} ${conf.inUse} ${state}`);

async function build(box, options = {}) {
  const project = await box.open();
  return write(project, await compile(project, allConfs(project)), options);
}

describe("release", () => {
  test("numbers what changed, keeps that number, and takes it back when the change is undone", async () => {
    const before = conf("prod", "'007' # c", "updated: 2020-01-01T00:00:00Z\n");
    const box = await released({ "conf_prod.yaml": before, "m/c.tpl": "{{ conf.updated | default('') }}\n" });
    const forProd = (text) => box.write({ "m/a.tpl": `{{ '${text}' if env == 'prod' else 'a1' }}\n` });
    forProd("a2");
    const plan = await box.release({ now: new Date("2030-02-03T04:05:06Z") });
    expect(movesOf(plan)).toEqual(["prod/007 prod/008 unreleased", "uat/1 uat/1 released"]);
    expect(box.read("conf_prod.yaml")).toBe(conf("prod", "'008' # c", "updated: 2030-02-03T04:05:06Z\n"));
    box.git("checkout", "-qb", "work");
    box.commit();
    forProd("a3");
    expect(movesOf(await box.release())[0]).toBe("prod/008 prod/008 unreleased");
    expect(box.read("_current/prod/m/a")).toBe("a3\n");
    forProd("a1");
    expect((await box.release()).withdrawn).toEqual(["prod/008"]);
    expect(box.has("_builds/prod/008")).toBe(false);
    expect(box.git("diff", "--name-only", "--relative", "main")).toBe("m/a.tpl\n");
  });

  test("--dry-run shows the plan, and writes nothing; a flag chooses environments", async () => {
    const box = await released();
    box.write({ "m/a.tpl": "a2\n" });
    expect(box.ok("release", "-e", "uat", "--dry-run").split("\n")).toEqual([
      "uat/1 -> uat/2: a new build (conf_uat.yaml is edited)",
      "uat/2 -> _builds/uat/2 (dry run): 2 added",
      "  + m/a",
      "  + m/b",
      "uat/2 -> _current/uat (dry run): 2 changed",
      "dry run: nothing was written",
      "",
    ]);
    expect(box.git("status", "--short", ".")).toBe(" M m/a.tpl\n");
  });

  test("without releaseBranch what is committed is released, and --git names another commit", async () => {
    const box = await released({ ".agcrc.yaml": "writeModuleYaml: false\n" });
    await box.ship({ "m/a.tpl": "a2\n" });
    box.write({ "m/a.tpl": "a3\n" });
    expect(movesOf(await box.release({ git: "HEAD^", dryRun: true }))[0]).toBe("prod/2 prod/2 unreleased");
    expect(movesOf(await box.release())[0]).toBe("prod/2 prod/3 unreleased");
  });

  test("a number that is no integer is left to the user", async () => {
    const box = await released({ "conf_prod.yaml": conf("prod", "1.10") });
    box.write({ "m/a.tpl": "a2\n" });
    expect(await refusalOf(box.release())).toContain("`prod/1.10` is used up");
    expect(box.has("_builds/uat/2")).toBe(false);
    box.write({ "conf_prod.yaml": conf("prod", "1.11") });
    expect(movesOf(await box.release())[0]).toBe("prod/1.11 prod/1.11 unreleased");
  });

  test("a retired number is not used again", async () => {
    const box = await released();
    await box.ship({ "m/a.tpl": "a2\n" });
    box.sh("mkdir -p _retired/prod; mv _builds/prod/2 _retired/prod/");
    box.write({ "conf_prod.yaml": conf("prod", 1) });
    expect(movesOf(await box.release())[0]).toBe("prod/1 prod/3 unreleased");
    expect(await box.faults()).toEqual([]);
  });
});

describe("a released build", () => {
  test("is refused by build, shown by watch, overwritten by force, and put back by release", async () => {
    const box = await released();
    box.write({ "m/a.tpl": "a2\n" });
    expect(await refusalOf(build(box))).toContain("`prod/1` is released on `main`");
    const [{ held }] = await build(box, { holdReleased: true });
    expect(held.changes.map(({ path }) => path)).toEqual(["m/a"]);
    expect(box.git("status", "--short", ".")).toBe(" M m/a.tpl\n");
    await build(box, { force: true });
    expect(await box.faults()).toEqual(["prod/1 released-edited", "uat/1 released-edited"]);
    await box.release();
    expect([box.read("_builds/prod/1/m/a"), box.read("_builds/prod/2/m/a")]).toEqual(["a1\n", "a2\n"]);
  });

  test("loses an edit that is not committed only by force", async () => {
    const box = await released();
    box.write({ "_builds/prod/1/m/a": "hotfix\n" });
    expect(await refusalOf(box.release())).toContain("was edited by hand");
    await box.release({ force: true });
    expect(box.git("status", "--short", ".")).toBe("");
  });

  test("comes back after `git revert`, while the environment stays on the build before", async () => {
    const box = await released();
    await box.ship({ "m/a.tpl": "a2\n" });
    box.git("checkout", "-qb", "work");
    box.git("revert", "HEAD");
    expect(await box.faults()).toEqual(["prod/2 released-deleted", "uat/2 released-deleted"]);
    expect(movesOf(await box.release())[0]).toBe("prod/1 prod/1 released");
    expect([box.read("_builds/prod/2/m/a"), box.read("_current/prod/m/a")]).toEqual(["a2\n", "a1\n"]);
  });

  test("is unknown without its branch, and the hint fits the repository", async () => {
    const box = await released();
    box.git("branch", "-m", "master");
    expect(await refusalOf(box.faults())).toMatch(
      /; if you deploy from `master`, set `releaseBranch: master`; or add the remote that has it, and run `git fetch origin /,
    );
    expect(wordsOf((await build(box))[0].warnings)).toContain("git has no branch `main`");
    box.git("branch", "-m", "work");
    expect(await refusalOf(box.release())).toMatch(
      /; in a new repository, create it with `git branch main`; or add the remote .* `git fetch origin /,
    );
  });
});

test("without releaseBranch, build warns when `number` was set back", async () => {
  const box = await released({ ".agcrc.yaml": "" });
  await box.ship({ "m/a.tpl": "a2\n" });
  box.write({ "conf_prod.yaml": conf("prod", 1) });
  const [prod, uat] = await build(box);
  expect(wordsOf(prod.warnings)).toMatch(/a later build, `prod\/2`.*agc rollback -e prod/);
  expect(uat.warnings).toEqual([]);
});

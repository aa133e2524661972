import { describe, expect, test } from "vitest";
import { conf, refusalOf, released, SETTINGS, wordsOf } from "../release/repository.js";

/** Main and the branch `work` have each taken build 2, for a change to another template. */
async function diverged(files = {}) {
  const box = await released(files);
  box.git("checkout", "-qb", "work");
  await box.ship({ "m/b.tpl": "b2 in {{ conf.number }}\n" });
  box.git("checkout", "-q", "main");
  await box.ship({ "m/a.tpl": "a2\n" });
  box.git("checkout", "-q", "work");
  return box;
}

async function expectRenumbered(box) {
  expect(box.outputs("_builds/prod/2")).toBe("a2\nb1 in 2\n");
  expect(box.outputs("_builds/prod/3")).toBe("a2\nb2 in 3\n");
  expect(box.outputs("_current/prod")).toBe("a2\nb2 in 3\n");
  expect(await box.faults()).toEqual([]);
}

describe("after both sides took one number, release restores main's build and renumbers ours", () => {
  test("before any merge", async () => {
    const box = await diverged();
    expect(await box.faults()).toEqual(["prod/2 released-taken", "uat/2 released-taken"]);
    await box.release();
    expect(box.outputs("_builds/prod/2")).toBe("a2\nb1 in 2\n");
    expect(box.outputs("_builds/prod/3")).toBe("a1\nb2 in 3\n");
  });

  test.each(["merge", "rebase"])("in a %s", async (how) => {
    const box = await diverged();
    expect(box.stops(how, "main")).toBe(true);
    await box.release();
    box.git("add", "-A", ".");
    box.git(how, "--continue");
    await expectRenumbered(box);
  });

  test("in a pull into a main that has not been pushed", async () => {
    const box = await diverged();
    box.git("update-ref", "refs/remotes/origin/main", "main");
    box.git("branch", "-M", "main");
    expect(box.stops("merge", "origin/main")).toBe(true);
    await box.release();
    await expectRenumbered(box);
  });

  test("where the confs conflict too, with CRLF", async () => {
    const crlf = (number) => conf("prod", number).replaceAll("\n", "\r\n");
    const box = await diverged({ "conf_prod.yaml": crlf(1) });
    box.git("checkout", "-q", "main");
    await box.ship({ "m/a.tpl": "a3\n" });
    box.git("checkout", "-q", "work");
    box.stops("merge", "main");
    expect(box.read("conf_prod.yaml")).toContain("<<<<<<<");
    await box.release();
    expect(box.read("conf_prod.yaml")).toBe(crlf(4));
    expect(box.outputs("_current/prod")).toBe("a3\nb2 in 4\n");
    expect(await box.faults()).toEqual([]);
  });

  test("without releaseBranch it keeps that of HEAD, says so, and takes the other on request", async () => {
    const box = await diverged({ ".agcrc.yaml": SETTINGS.replace("releaseBranch: main\n", "") });
    box.stops("merge", "main");
    expect(wordsOf((await box.release()).warnings)).toContain("run `agc release --git MERGE_HEAD`");
    await box.release({ git: "MERGE_HEAD" });
    await expectRenumbered(box);
  });

  test("but a conflict in another key of a conf is a person's", async () => {
    const box = await released();
    box.git("branch", "work");
    await box.ship({ "conf_prod.yaml": conf("prod", 1, "size: 1\n") });
    box.git("checkout", "-q", "work");
    await box.ship({ "conf_prod.yaml": conf("prod", 1, "size: 2\n") });
    box.stops("merge", "main");
    expect(await refusalOf(box.release())).toContain("merge conflict");
    expect(box.read("conf_prod.yaml")).toContain("size: 1\n>>>>>>> main");
  });
});

test("what is released is known in a shallow clone after the command that the error gives", async () => {
  const box = await diverged();
  box.git("clone", "-q", "--depth=1", `file://${box.home}`, "../clone");
  const inClone = (script) => box.sh(script, { cwd: box.path("../clone/p") });
  const [, fetch] = /hint: run `(.*)`/.exec(inClone("agc check").err);
  expect(inClone(`${fetch}; agc check`).out).toContain("prod/2 has other content than the build of that number");
});

describe("check names the cause, and gives a fix that works,", () => {
  test("in a clone with core.autocrlf=true", async () => {
    const box = await released();
    box.git("clone", "-q", "-c", "core.autocrlf=true", box.home, "../clone");
    const inClone = (script) => box.sh(script, { cwd: box.path("../clone/p") });
    const { code, out } = inClone("agc check");
    expect([code, out.includes("--force")]).toEqual([1, false]);
    expect(out).toContain("prod/1 has other line ends than agc wrote");
    expect(inClone("agc release").err).toContain("other line ends");
    expect(inClone("git status --short").out).toBe("");
    const [, attributes, checkout] = /put `(.*?)` in .* again with `(.*)`/.exec(out);
    const fix = `echo '${attributes}' > .gitattributes; git add .gitattributes; git commit -qm fix; ${checkout}`;
    expect(inClone(`${fix}; agc check --exact`).code).toBe(0);
  });

  test("for a build committed with core.filemode=false", async () => {
    const box = await released();
    box.git("config", "core.filemode", "false");
    await box.ship({ "m/run.tpl": "#!/bin/sh\n" });
    expect(box.agc("check").err).toContain("git update-index --chmod=+x _builds/prod/2/m/run");
    box.git("clone", "-q", box.home, "../clone");
    const inClone = (script) => box.sh(script, { cwd: box.path("../clone/p") });
    const fix = inClone("agc check").out.split("run:\n")[1];
    expect(fix).toContain("git update-index --chmod=+x _builds/prod/2/m/run");
    expect(inClone(`${fix}git commit -qam fix; agc check --exact`)).toMatchObject({ code: 0, err: "" });
  });
});

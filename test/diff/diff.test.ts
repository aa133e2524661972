import { chmodSync, readdirSync, rmSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { project, sandbox } from "../support/sandbox.js";

const NUMBERED = { "m/a.tpl": "{{ env }} {{ conf.number }}\n" };
const uat = (number) => ({ "conf_uat.yaml": `name: uat\nnumber: ${number}\n` });
const firstLine = (text) => text.split("\n")[0];

function built(numbers, files = NUMBERED) {
  const box = project(files);
  for (const number of numbers) {
    box.write(uat(number));
    box.ok("build");
  }
  return box;
}

test("the old side is the previous build, else the current one, else nothing", () => {
  expect(firstLine(built([]).ok("diff"))).toBe("nothing -> uat/1 (compiled now): 2 files added");
  const box = built([11, 10]);
  expect(box.ok("diff", "--exit-code")).toBe("uat/10 (on disk) -> uat/10 (compiled now): no changes\n");
  box.sh("mkdir -p _retired/uat; cp -r _builds/uat/11 _builds/uat/2; mv _builds/uat/11 _retired/uat/9");
  expect(firstLine(box.ok("diff"))).toBe("uat/9 (retired) -> uat/10 (compiled now): 1 file changed");
  expect(box.agc("diff", "--exit-code").code).toBe(1);
  expect(box.ok("diff", "--pending")).toContain("no changes");
});

test("files that agc did not make never show, with or without a manifest", () => {
  const box = built([1]);
  box.write({ "_builds/uat/1/terraform.tfstate": "hunter2\n", ...uat(2) });
  expect(box.agc("diff")).toEqual({ code: 0, out: expect.not.stringMatching(/tfstate|hunter2|manifest/), err: "" });
  rmSync(box.path("_builds/uat/1/.agc-manifest"));
  const { out, err } = box.agc("diff");
  expect(out).toContain("-uat 1\n+uat 2\n");
  expect(out + err).not.toContain("hunter2");
  expect(err).toContain("terraform.tfstate");
});

test("sides are ids, environments or folders", () => {
  const box = built([1, 2]);
  box.write({ "../prod/m/a": "plain\n" });
  expect(box.ok("diff", "uat/1", "uat/2")).toContain("-uat 1\n+uat 2\n");
  expect(box.ok("diff", "uat", "prod")).toContain("-uat 2\n+prod 1\n");
  expect(box.ok("diff", "_builds/uat/1", "../prod")).toContain("-uat 1\n+plain\n");
  expect(box.ok("diff", "uat/1")).toContain("-uat 1\n+uat 2\n");
  expect(box.fails("diff", "uat", "prdo")).toContain("did you mean `prod`?");
});

test("two folders need no project", () => {
  const box = sandbox({ "a/x.json": '{"k": 1, "l": 2}', "b/x.json": '{"l":2,"k":1}' });
  expect(box.agc("diff", "a", "b", "--exit-code").code).toBe(1);
  expect(box.ok("diff", "a", "b", "--exit-code", "--semantic")).toBe("a (folder) -> b (folder): no changes\n");
});

test("--all does every environment", () => {
  expect(
    built([])
      .ok("diff", "--all", "--stat")
      .match(/^nothing -> \S+/gm),
  ).toHaveLength(3);
});

test.each([
  ["--pending", "--git", "main"],
  ["--all", "uat", "prod"],
  ["--pending", "uat/1"],
  ["--semantic", "--format", "patch"],
  ["--stat", "--format", "patch"],
])("diff %s %s is refused", (...args) => expect(built([]).fails("diff", ...args)).toContain("cannot be used with"));

describe("--git", () => {
  const COMMIT = "git add -A; git commit -qm change";

  test("takes the build that was current then, for a project in a sub-folder", () => {
    const box = built([1, 2], { ...NUMBERED, "m/run é": "#!/bin/sh\n" });
    box.write({ "_builds/uat/2/state": "hunter2\n", "../tmp/.keep": "", ".gitignore": "state\n" });
    box.sh(
      `git init -q -b main ..; ${COMMIT}; git update-ref refs/tags/-old HEAD; echo x > _builds/uat/2/m/b; git mv conf_uat.yaml conf_uat.yml`,
    );
    box.write({ "conf_uat.yml": "name: uat\nnumber: 7\n" });
    const { out } = box.sh("TMPDIR=$HOME/tmp GIT_DIR=$HOME/.git agc diff -e uat --git=-old --stat");
    expect(out).toBe("uat/2 (at -old) -> uat/7 (compiled now): 1 file changed\n m/a | +1 -1\n");
    expect(readdirSync(box.path("../tmp"))).toEqual([".keep"]);
  });

  test("an environment that is new since is compared with nothing, and a mode counts", () => {
    const box = built([1]);
    box.sh(`git init -q -b main; ${COMMIT}`);
    box.write({ "conf_new.yaml": "name: new\nnumber: 1\n" });
    chmodSync(box.path("m/a.tpl"), 0o755);
    const out = box.ok("diff", "--all", "--git", "main");
    expect(out).toContain("nothing -> new/1");
    expect(out).toContain("old mode 100644\nnew mode 100755\n");
  });

  test("a builds folder outside the repository was never committed", () => {
    const box = project({ ...NUMBERED, ".agcrc.yaml": "buildsDir: ../out\n" });
    const { out } = box.sh(`git init -q -b main; ${COMMIT}; agc build -q; TMPDIR=$HOME agc diff --git main`);
    expect(firstLine(out)).toContain("nothing -> uat/1");
  });

  test("an unknown commit and a missing repository are errors", () => {
    const box = built([]);
    expect(box.fails("diff", "--git", "main")).toContain("not a git repository");
    box.sh(`git init -q -b main; ${COMMIT}`);
    for (const ref of ["mian", "--output=x", "main; touch x"])
      expect(box.fails("diff", `--git=${ref}`)).toContain("no commit");
    expect(box.has("x")).toBe(false);
  });
});

test("a side may be a bare number, or an id as the shell completes it", () => {
  expect(firstLine(built([1, 2]).ok("diff", "1", "uat/2/"))).toBe("uat/1 (on disk) -> uat/2 (on disk): 1 file changed");
});

test("`diff A B --no-cache` compiles both sides, and keeps no record", () => {
  const box = project({ "m/a.tpl": "{{ env }}\n" });
  const fresh = box.ok("diff", "uat", "prod", "--no-cache");
  expect(fresh).toContain("+prod");
  expect(box.has("../.cache")).toBe(false);
  expect(box.ok("diff", "uat", "prod")).toBe(fresh);
  expect(box.has("../.cache/agc")).toBe(true);
});

import { expect, test } from "vitest";
import { compareNumbers } from "../../src/store/index.js";
import { project } from "../support/sandbox.js";

const FILES = { "m/a.tpl": "build {{ conf.number }}\n" };

test("retire moves the current build whole, moves the conf on, and says how to undo it", () => {
  const box = project(FILES);
  box.ok("build");
  box.write({ "_builds/uat/1/state": "s" });
  expect(box.ok("retire")).toBe(
    "retired uat/1 to _retired/uat/1\nthe current build is now uat/2\n" +
      "to undo: mv _retired/uat/1 _builds/uat/1, and set number back to 1 in conf_uat.yaml\n",
  );
  expect(box.list("_retired/uat/1")).toEqual([".agc-manifest", "m/a", "m/module.yaml", "state"]);
  expect(box.list("_builds")).toEqual([]);
  expect(box.ok("verify", "uat/1")).toContain("uat/1: ok, 2 files");
});

test("retire takes a number or an id, and moves on only the conf whose current build it was", () => {
  const box = project(FILES);
  box.ok("build", "--all");
  expect(box.ok("next")).toBe("uat/2\n");
  box.ok("retire", "1");
  box.ok("retire", "prod/1");
  expect([box.ok("id"), box.ok("id", "-e", "prod")]).toEqual(["uat/2\n", "prod/2\n"]);
});

test("retire changes nothing when it refuses", () => {
  const box = project({
    "conf_uat.yaml": "name: uat\nnumber: 1.5\n",
    "_builds/uat/1.5/a": "",
    "_builds/uat/1/a": "new",
    "_retired/uat/1/a": "old",
    "_retired/prod/1/a": "",
  });
  const before = box.list("");
  expect(box.fails("retire")).toContain("integer");
  expect(box.fails("retire", "1")).toContain("`_retired/uat/1` already exists");
  expect(box.fails("retire", "7")).toContain("no build `uat/7`");
  expect(box.fails("retire", "-e", "prod")).toMatch(/already retired.*agc next/s);
  expect(box.fails("retire", "..")).toContain("not a build's id");
  expect(box.list("")).toEqual(before);
});

test("list shows every environment and its builds", () => {
  const builds = ["_builds/uat/10", "_builds/uat/9", "_builds/uat/1", "_retired/uat/2", "_builds/old/3"];
  const box = project({
    ...Object.fromEntries(builds.map((folder) => [`${folder}/a`, ""])),
    "conf_prod-2.yaml": "name: prod-2\nnumber: 4\n_skip: true\n",
  });
  expect(box.ok("list").split("\n")).toEqual([
    "ENVIRONMENT       CURRENT               BUILDS  RETIRED",
    "prod              prod/1 (not built)    -       -",
    "prod-2 (skipped)  prod-2/4 (not built)  -       -",
    "uat               uat/1                 1 9 10  2",
    "old (no conf)     -                     3       -",
    "",
  ]);
  expect(JSON.parse(box.ok("list", "--json"))[2]).toEqual({
    environment: "uat",
    conf: "conf_uat.yaml",
    name: "uat",
    number: "1",
    id: "uat/1",
    env: "uat",
    skip: false,
    built: true,
    builds: ["1", "9", "10"],
    retired: ["2"],
  });
});

test("numbers are ordered as versions", () => {
  const ordered = ["1", "1.9", "1.10", "2.0-rc2", "2.0-rc10", "2.0", "2.0.1", "007", "9", "10", "10a", "v9", "v10"];
  expect(ordered.toReversed().sort(compareNumbers)).toEqual(ordered);
  expect(ordered.toSorted().sort(compareNumbers)).toEqual(ordered);
});

test("verify names what differs, and only lists foreign files", () => {
  const box = project(FILES);
  expect(box.agc("verify")).toMatchObject({ code: 1, out: expect.stringContaining("no build") });
  box.ok("build");
  box.write({ "_builds/uat/1/state": "s" });
  expect(box.ok("verify", "1")).toBe("uat/1: ok, 2 files\n  other    state (not made by agc)\n");
  box.sh("cd _builds/uat/1; rm state m/module.yaml; echo x >> m/a");
  expect(box.agc("verify")).toMatchObject({
    code: 1,
    out: "uat/1: differs from its manifest\n  edited   m/a\n  missing  m/module.yaml\n",
  });
});

test("verify needs no project, and knows a build under another's id", () => {
  const box = project(FILES);
  box.ok("build");
  expect(box.sh("cp -r _builds/uat/1 ../copy; cd ..; agc verify copy; cd copy; agc verify").out).toBe(
    "copy: ok, 2 files\n.: ok, 2 files\n",
  );
  box.sh("cp -r _builds/uat/1 _builds/uat/2");
  expect(box.agc("verify", "uat/2")).toMatchObject({ code: 1, out: "uat/2: its manifest is that of uat/1\n" });
  expect(box.agc("verify", "m")).toMatchObject({ code: 1, out: expect.stringContaining("no .agc-manifest") });
  expect(box.fails("verify", "uta/1")).toContain("did you mean `uat/1`?");
});

test("verify takes an environment, or all of them", () => {
  const box = project(FILES);
  box.ok("build", "--all");
  box.write({ "_builds/prod-2/1/m/a": "edited" });
  expect(box.ok("verify", "prod")).toBe("prod/1: ok, 2 files\n");
  expect(box.agc("verify", "--all")).toMatchObject({
    code: 1,
    out: expect.stringMatching(/prod-2\/1: differs[\s\S]*uat\/1: ok/),
  });
});

import { execFile } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { promisify } from "node:util";
import { describe, expect, test } from "vitest";
import { verify, writeBuilds } from "../../src/store/index.js";
import { buildOf } from "../store/builds.js";
import { atEveryChange, changesOf, withFault } from "../support/faults.js";
import { AGC, project } from "../support/sandbox.js";

const B = "_builds/uat/1";
// Between them a file changes, comes, goes, and becomes a folder, and a folder becomes a file.
const OLD = { same: "s", edit: "1", "gone/a": "1", swap: "1" };
const NEW = { same: "s", edit: "2", "came/a": "2", "swap/a": "2" };
const LATER = { same: "s", edit: "3", came: "3" };
const STATE = { state: "not agc's" };

/** A project whose build is exactly `files`. */
function sources(box, files) {
  rmSync(box.path("_script"), { recursive: true, force: true });
  box.write(Object.fromEntries(Object.entries(files).map(([path, text]) => [`_script/${path}`, text])));
  return box;
}

function aboutToRebuild() {
  const box = sources(project(), OLD);
  box.ok("build");
  box.write({ [`${B}/state`]: STATE.state });
  return sources(box, NEW);
}

function contents(box, folder = B) {
  const names = box.list(folder).filter((name) => name !== ".agc-manifest");
  return Object.fromEntries(names.map((name) => [name, box.read(`${folder}/${name}`)]));
}

function outcome(box) {
  const { state, ok } = verify(box.path(B));
  if (state !== "complete") return state;
  expect(ok).toBe(true);
  const isOld = box.read(`${B}/edit`) === OLD.edit;
  expect(contents(box)).toEqual({ ...(isOld ? OLD : NEW), ...STATE });
  return isOld ? "old" : "new";
}

/** Another build, of other sources and with no force, leaves nothing of those before it. */
async function expectRecovery(buildsDir) {
  await writeBuilds([buildOf(LATER)], { buildsDir });
  expect(verify(`${buildsDir}/uat/1`)).toMatchObject({ ok: true, foreign: ["state"] });
  const left = readdirSync(buildsDir, { recursive: true }).map((path) => path.replace("uat/1/", ""));
  expect(left.sort()).toEqual([".agc-manifest", "came", "edit", "same", "state", "uat", "uat/1"]);
}

/** Runs a build with a fault at each change in turn, and gives the outcomes. Each must be one that can be recovered. */
async function outcomesOf(box, args, kind, check = () => {}) {
  const outcomes = [];
  atEveryChange(box, args, kind, (run) => {
    check(run);
    outcomes.push(outcome(box));
    expect(box.run("cp", ["-a", "_builds", `../after-${run.at}`]).code).toBe(0);
  });
  for (const index of outcomes.keys()) await expectRecovery(box.path(`../after-${index + 1}`));
  return [...new Set(outcomes)];
}

/** Only a failure to tidy up, after all the work is done, goes untold. */
function expectPlainError({ code, err, call }, words) {
  if (call.startsWith("rm ") || (code === 0 && call.startsWith("rmdir "))) expect(code).toBe(0);
  else expect({ code, err }).toEqual({ code: 2, err: expect.stringMatching(`^agc: error: cannot .*${words}`) });
}

describe("a rebuild", () => {
  test("killed at any change is the old build, interrupted, or the new one", async () => {
    expect(await outcomesOf(aboutToRebuild(), ["build"], "SIGKILL")).toEqual(["old", "interrupted", "new"]);
  });

  test("that fills the disk at any change says so, and changes nothing if it was a write", async () => {
    const box = aboutToRebuild();
    await outcomesOf(box, ["build"], "ENOSPC", (run) => {
      expectPlainError(run, "no space");
      if (run.call.startsWith("writeFile")) expect(outcome(box)).toBe("old");
      if (run.code === 2) expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
    });
  });

  test("that was forced and killed needs no force again, even if it is killed once more at any change", async () => {
    const box = aboutToRebuild();
    box.write({ [`${B}/edit`]: "by hand", [`${B}/came`]: "foreign" });
    sources(box, { ...NEW, edit: "4", "more/a": "4" }).sh("cp -a _builds ../before");
    const firstRemoval = changesOf(box, ["build", "--force"]).findIndex((call) => call.startsWith("unlink")) + 1;
    box.sh("rm -r _builds; mv ../before _builds");
    withFault(box, ["build", "--force"], "SIGKILL", firstRemoval);
    expect(box.agc("verify")).toMatchObject({ code: 1, out: expect.stringContaining("interrupted") });
    expect(await outcomesOf(sources(box, NEW), ["build"], "SIGKILL")).toEqual(["interrupted", "new"]);
  });

  test.each([
    ["EACCES", "permission denied"],
    ["EROFS", "read-only"],
  ])("in a folder that gives %s changes nothing", (kind, words) => {
    const box = aboutToRebuild();
    expectPlainError({ ...withFault(box, ["build"], kind, 1), call: "mkdir" }, words);
    expect(outcome(box)).toBe("old");
  });

  test.each(["SIGINT", "SIGTERM"])("is finished and tidied before %s ends it", (signal) => {
    const box = aboutToRebuild();
    expect(withFault(box, ["build"], signal, 9).code).toBe(null);
    expect(outcome(box)).toBe("new");
    expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
  });
});

test.each(["SIGKILL", "EIO"])("a first build with %s at any change is there whole or not at all", (kind) => {
  const box = sources(project(), { "d/a": "1" });
  atEveryChange(box, ["build"], kind, () => {
    if (box.has(B)) expect(verify(box.path(B))).toMatchObject({ ok: true, intact: 1 });
    box.ok("build");
    expect(box.list("_builds")).toEqual(["uat/1/.agc-manifest", "uat/1/d/a"]);
    expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
  });
});

test("eight builds at once, after a killed one, never mix", async () => {
  const names = Array.from({ length: 150 }, (_, index) => `m/f${index}.tpl`);
  const box = project({
    ...Object.fromEntries(names.map((name) => [name, "{{ project.v }}"])),
    "project.yaml": "v: 0",
  });
  box.ok("build");
  withFault(box, ["build", "--set", "project.v=killed"], "SIGKILL", 200);
  expect(readdirSync(box.path("_builds"))).toEqual([expect.stringContaining(".agc-lock-"), "uat"]);
  const start = (value) =>
    promisify(execFile)(process.execPath, [AGC, "build", "--set", `project.v=${value}`], {
      cwd: box.root,
      env: box.env,
    });
  await Promise.all([..."abcdefgh"].map(start));
  expect(verify(box.path(B)).ok).toBe(true);
  expect(new Set(names.map((name) => box.read(`${B}/${name.slice(0, -4)}`))).size).toBe(1);
  expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
});

describe.each(["SIGKILL", "ENOSPC"])("with %s at any change", (kind) => {
  const conf = (number) => `name: uat\nnumber: ${number}\n`;

  test("next leaves the old conf or the new one", () => {
    const box = project();
    const before = readdirSync(box.root);
    atEveryChange(box, ["next"], kind, ({ code }) => {
      expect(code === null ? [conf(1), conf(2)] : [conf(code === 0 ? 2 : 1)]).toContain(box.read("conf_uat.yaml"));
      box.ok("next");
      expect(readdirSync(box.root)).toEqual(before);
    });
  });

  test("retire leaves the build whole in one place, and if it fails, where it was", () => {
    const box = aboutToRebuild();
    atEveryChange(box, ["retire"], kind, ({ code }) => {
      const places = [B, "_retired/uat/1"].filter(box.has);
      expect(places).toHaveLength(1);
      expect(contents(box, places[0])).toEqual({ ...OLD, ...STATE });
      if (code === 2) expect(places).toEqual([B]);
      expect(places[0] === B ? [conf(1)] : [conf(1), conf(2)]).toContain(box.read("conf_uat.yaml"));
    });
  });
});

test("retire copies a build to another disk, where it cannot be renamed to", () => {
  const box = aboutToRebuild();
  // The lock and _retired/uat are made first.
  expect(withFault(box, ["retire"], "EXDEV", 3).code).toBe(0);
  expect(contents(box, "_retired/uat/1")).toEqual({ ...OLD, ...STATE });
  expect([box.list("_builds"), readdirSync(box.path("_retired/uat"))]).toEqual([[], ["1"]]);
});

import { chmodSync, mkdirSync, readdirSync, rmSync, statSync, symlinkSync, utimesSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readFolder, verify, writeBuilds } from "../../src/store/index.js";
import { Obstacles } from "../../src/store/obstacles.js";
import { sandbox } from "../support/sandbox.js";
import { buildOf } from "./builds.js";

const B = "_builds/uat/1";

function store(files = {}) {
  const box = sandbox(files);
  const all = (builds, options) => writeBuilds(builds, { buildsDir: box.path("_builds"), ...options });
  return { ...box, all, build: async (files, options) => (await all([buildOf(files)], options))[0] };
}

describe("a rebuild", () => {
  test("reports what it did, keeps foreign files, and touches no file that is the same", async () => {
    const box = store();
    await box.build({ same: "s", edit: "1", "gone/deep/x": "x", "m/gone": "x" });
    box.write({ [`${B}/m/terraform.tfstate`]: "state" });
    utimesSync(box.path(`${B}/same`), 1000, 1000);
    expect(await box.build({ same: "s", edit: "2", "n/new": "n" })).toEqual({
      id: "uat/1",
      folder: box.path(B),
      added: ["n/new"],
      changed: ["edit"],
      removed: ["gone/deep/x", "m/gone"],
      unchanged: 1,
      kept: ["m/terraform.tfstate"],
      madeExecutable: [],
    });
    expect(statSync(box.path(`${B}/same`)).mtimeMs).toBe(1_000_000);
    expect(readdirSync(box.path(B))).toEqual([".agc-manifest", "edit", "m", "n", "same"]);
    expect(readdirSync(box.path("_builds"))).toEqual(["uat"]);
  });

  test("leaves the manifest alone when it says the same", async () => {
    const box = store();
    await box.build({ a: "1", b: "2" });
    utimesSync(box.path(`${B}/.agc-manifest`), 1000, 1000);
    await box.build({ a: "1", b: "2" });
    rmSync(box.path(`${B}/a`));
    expect((await box.build({ a: "1", b: "2" })).added).toEqual(["a"]);
    expect(statSync(box.path(`${B}/.agc-manifest`)).mtimeMs).toBe(1_000_000);
  });

  test("replaces read-only outputs and fixes the executable bit", async () => {
    const box = store();
    await box.build({ locked: "1", run: "#!", plain: "p" });
    for (const [name, mode] of Object.entries({ locked: 0o444, run: 0o640, plain: 0o755 })) {
      chmodSync(box.path(`${B}/${name}`), mode);
    }
    expect((await box.build({ locked: "2", run: "#!", plain: "p" })).changed).toEqual(["locked", "plain", "run"]);
    expect(["run", "plain"].map((name) => statSync(box.path(`${B}/${name}`)).mode & 0o777)).toEqual([0o750, 0o644]);
  });

  test("ends as a fresh build would, whatever was there before", async () => {
    const path = fc.array(fc.constantFrom("a", "A", "b"), { minLength: 1, maxLength: 3 }).map((to) => to.join("/"));
    const clashes = (a, b) => a !== b && `${b}/`.toLowerCase().startsWith(`${a}/`.toLowerCase());
    const files = fc
      .dictionary(path, fc.constantFrom("1", "2", "#!"), { maxKeys: 4 })
      .filter((found) => Object.keys(found).every((a, _, paths) => !paths.some((b) => clashes(a, b))));
    const box = store();
    const tree = (id) => readdirSync(box.path(`_builds/${id}`), { recursive: true }).sort();
    const property = fc.asyncProperty(files, async (next) => {
      rmSync(box.path("_builds/new"), { recursive: true, force: true });
      await box.all([buildOf(next), buildOf(next, "new/1")]);
      expect(tree("uat/1")).toEqual(tree("new/1"));
      expect(readFolder(box.path(B)).files).toEqual(buildOf(next).files);
      expect(verify(box.path(B)).ok).toBe(true);
    });
    await fc.assert(property, { seed: 5, numRuns: 100 });
  });

  test("is refused before it begins if an output's name is too long", async () => {
    const box = store();
    await box.build({ a: "1" });
    await expect(box.build({ a: "2", ["é".repeat(128)]: "2" })).rejects.toThrow("255 bytes");
    expect(box.read(`${B}/a`)).toBe("1");
  });

  test("with dryRun reports and writes nothing", async () => {
    const box = store();
    expect((await box.build({ a: "1" }, { dryRun: true })).added).toEqual(["a"]);
    expect(box.has("_builds")).toBe(false);
  });
});

describe("what agc did not write", () => {
  test("stops every build, with every reason, until forced", async () => {
    const box = store();
    const old = { edited: "1", dropped: "1", "dir/a": "1" };
    await box.all([buildOf(old), buildOf(old, "prod/1"), buildOf(old, "dev/1")]);
    box.write({ [`${B}/edited`]: "x", [`${B}/dir/mine`]: "x", [`${B}/taken`]: "x", [`${B}/file`]: "x" });
    box.write({ "_builds/prod/1/dropped": "x" });
    const next = { edited: "2", dir: "2", taken: "2", "file/a": "2" };
    const builds = ["new/1", "dev/1", "uat/1", "prod/1"].map((id) => buildOf(next, id));
    const error = await box.all(builds).catch((thrown) => thrown);
    expect(error.message.replaceAll(box.path("_builds/"), "").split("\n")).toEqual([
      "`uat/1/edited` was edited by hand, and the build would overwrite it",
      "`uat/1/taken` was not made by agc, and the build would overwrite it",
      "`uat/1/dir/mine` was not made by agc, and is in the way of an output",
      "`uat/1/file` was not made by agc, and is in the way of an output",
      "`prod/1/dropped` was edited by hand, and the build would remove it",
    ]);
    expect(readdirSync(box.path("_builds"))).toEqual(["dev", "prod", "uat"]);
    expect(box.read("_builds/dev/1/edited")).toBe("1");
    await box.all(builds, { force: true });
    expect(box.list(B)).toEqual([".agc-manifest", "dir", "edited", "file/a", "taken"]);
  });

  test("is found where the file system takes two spellings for one name", () => {
    // There `readme` can be opened, while the folder lists only `README`.
    const obstacles = new Obstacles(sandbox({ readme: "" }).root, new Map([["README", "file"]]));
    expect([obstacles.before("readme"), obstacles.before("Readme")]).toEqual([["README"], []]);
  });

  test("is no obstacle where it already has the new bytes", async () => {
    const box = store();
    await box.build({ a: "1" });
    box.write({ [`${B}/a`]: "2", [`${B}/b`]: "2" });
    expect((await box.build({ a: "2", b: "2" })).unchanged).toBe(2);
    expect(verify(box.path(B))).toMatchObject({ ok: true, intact: 2 });
  });

  test("in a folder with no manifest is overwritten only by adoption", async () => {
    const box = store({ [`${B}/a`]: "old", [`${B}/state`]: "s" });
    const { diagnostics } = await box.build({ a: "new" }).catch((thrown) => thrown);
    expect(diagnostics[0].hint).toMatch(/compat: true.*--force/);
    await expect(box.build({ "state/a": "new" }, { adopt: true })).rejects.toThrow("in the way");
    expect(await box.build({ a: "new" }, { adopt: true })).toMatchObject({ changed: ["a"], kept: ["state"] });
    box.write({ [`${B}/a`]: "edit" });
    await expect(box.build({ a: "newer" }, { adopt: true })).rejects.toThrow("edited by hand");
  });
});

describe("nothing leads out of the build", () => {
  test("not a link in place of a file, a folder or the manifest", async () => {
    const box = store({ "out/a": "1" });
    await box.build({ a: "1", "m/a": "1", "n/a": "1" });
    for (const [name, target] of Object.entries({ a: "out/a", m: "out", n: "out", ".agc-manifest": "out/a" })) {
      rmSync(box.path(`${B}/${name}`), { recursive: true });
      symlinkSync(box.path(target), box.path(`${B}/${name}`));
      await expect(box.build({ a: "2", "m/a": "2" })).rejects.toThrow();
    }
    await box.build({ a: "2", "m/a": "2" }, { force: true });
    expect([box.list("out"), box.read("out/a"), box.read(`${B}/m/a`)]).toEqual([["a"], "1", "2"]);
  });

  test.each(["_builds/uat", B])("not a link at %s", async (link) => {
    const box = store({ "out/a": "1" });
    mkdirSync(box.path(`${link}/..`), { recursive: true });
    symlinkSync(box.path("out"), box.path(link));
    await expect(box.build({ a: "2" }, { force: true })).rejects.toThrow("symbolic link");
    expect([box.list("out"), box.read("out/a")]).toEqual([["a"], "1"]);
  });

  test("not a line of the manifest", async () => {
    const box = store({ "_builds/a": "1" });
    await box.build({ a: "1" });
    box.write({ [`${B}/.agc-manifest`]: box.read(`${B}/.agc-manifest`).replace("  a", "  ../../a") });
    await expect(box.build({ b: "1" })).rejects.toThrow("outside the build");
    await box.build({ b: "1" }, { force: true });
    expect(box.read("_builds/a")).toBe("1");
  });

  test.each(["../a", "/a", "a//b", ".agc-manifest", ".agc-manifest/a"])("not an output named %s", async (path) => {
    const box = store();
    await expect(box.build({ [path]: "1" })).rejects.toThrow(path);
    expect(box.has("_builds")).toBe(false);
  });
});

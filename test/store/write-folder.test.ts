import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { replaceFile, writeFolder } from "../../src/store/index.js";
import { sandbox } from "../support/sandbox.js";
import { buildOf } from "./builds.js";

const modeOf = (box, name) => (statSync(box.path(name)).mode & 0o777).toString(8);

test("a file that differs needs force, and until then nothing is written", () => {
  const box = sandbox({ "out/same": "1", "out/other": "old", "out/mine": "m" });
  const { files } = buildOf({ "d/new": "n", same: "1", other: "new" });
  expect(() => writeFolder(files, box.path("out"))).toThrow("other` exists");
  expect(box.list("out")).toEqual(["mine", "other", "same"]);
  writeFolder(files, box.path("out"), { force: true });
  expect(readdirSync(box.path("out"))).toEqual(["d", "mine", "other", "same"]);
  expect(box.read("out/other")).toBe("new");
});

test("a private folder is for the owner only, even one that was there", () => {
  const box = sandbox({ "out/same": "1" });
  writeFolder(buildOf({ same: "1", "d/a": "a", "d/run": "#!" }).files, box.path("out"), { private: true });
  const modes = ["", "same", "d", "d/a", "d/run"].map((name) => modeOf(box, `out/${name}`));
  expect(modes).toEqual(["700", "600", "700", "600", "700"]);
});

test("links lead no write out of the folder", () => {
  const box = sandbox({ "elsewhere/a": "1", "out/x": "" });
  symlinkSync("../elsewhere", box.path("out/d"));
  symlinkSync("../elsewhere/a", box.path("out/a"));
  expect(() => writeFolder(buildOf({ "d/a": "2" }).files, box.path("out"), { force: true })).toThrow("symbolic link");
  writeFolder(buildOf({ a: "2" }).files, box.path("out"), { force: true });
  expect([box.read("elsewhere/a"), box.read("out/a")]).toEqual(["1", "2"]);
});

test("a replaced file keeps its mode, and a link to it stays", () => {
  const box = sandbox({ "real/conf": "old" });
  chmodSync(box.path("real/conf"), 0o464);
  symlinkSync("real/conf", box.path("link"));
  replaceFile(box.path("link"), Buffer.from("new"));
  expect([box.read("real/conf"), modeOf(box, "real/conf")]).toEqual(["new", "464"]);
  expect(lstatSync(box.path("link")).isSymbolicLink()).toBe(true);
  expect(readdirSync(box.path("real"))).toEqual(["conf"]);
});

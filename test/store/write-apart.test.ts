import { rmSync } from "node:fs";
import { expect, test } from "vitest";
import { compile, findConf, openProject, store } from "../../src/index.js";
import { project } from "../support/sandbox.js";

/** `out` holds a build, and a file of someone else's, and then a template is deleted. */
async function afterDeletion() {
  const box = project({ ".agcrc.yaml": "writeModuleYaml: false\n", "m/a.tpl": "a", "m/old/b.tpl": "b" });
  const writeOut = async (options) => {
    const opened = await openProject({ root: box.root });
    const [build] = await compile(opened, [findConf(opened, "uat")]);
    store.writeApart(opened, build, box.path("out"), options);
  };
  await writeOut();
  box.write({ "out/state": "mine" });
  rmSync(box.path("m/old"), { recursive: true });
  return { box, writeOut };
}

test("build --out --force removes the output of a deleted template, and keeps other files", async () => {
  const { box } = await afterDeletion();
  box.ok("build", "--out", "out", "--force");
  expect([box.list("out"), box.has("out/m/old")]).toEqual([[".agc-manifest", "m/a", "state"], false]);
  expect(store.verify(box.path("out")).ok).toBe(true);
});

test("such an output stays in a dry run, for a part of a build, and without force if it was edited", async () => {
  const { box, writeOut } = await afterDeletion();
  await writeOut({ dryRun: true, force: true });
  await writeOut({ partial: true, force: true });
  expect(box.read("out/m/old/b")).toBe("b");
  box.write({ "out/m/old/b": "edited" });
  await expect(writeOut()).rejects.toThrow("was edited by hand");
  expect(box.read("out/m/old/b")).toBe("edited");
});

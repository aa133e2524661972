import { expect, test } from "vitest";
import { ageKey } from "../secrets/fixtures.js";
import { atEveryChange } from "../support/faults.js";
import { project } from "../support/sandbox.js";

const key = await ageKey();
const FILES = { "m/module.yaml": `pw: !secret ${await key.seal('a"b c')}\n`, "m/a.tpl": "{{ pw }}" };

test("after a kill at any point, git sees no secret and the next reveal completes", () => {
  const box = project(FILES, { AGC_AGE_KEY: key.identity });
  box.ok("build");
  box.sh("git init -q .");
  atEveryChange(box, ["reveal", "--out", "out"], "SIGKILL", () => {
    expect(box.run("git", ["grep", "--untracked", "-lF", 'a"b c']).out).toBe("");
    box.ok("reveal", "--out", "out");
    expect(box.list("out")).toEqual([".agc-manifest", ".gitignore", "m/a", "m/module.yaml"]);
  });
});

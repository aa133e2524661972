import { expect, test } from "vitest";
import { atEveryChange } from "../support/faults.js";
import { project } from "../support/sandbox.js";

const FILE = "m/module.yaml";

test("a kill at any write leaves each file old or new, and a second run completes it", () => {
  const files = { [FILE]: ["a: 1\n", "a: 1\na@uat: 2\n"], "project.yaml": ["b: 1\n", "b: 1\nb@uat: 2\n"] };
  const box = project({ [FILE]: files[FILE][0], "project.yaml": files["project.yaml"][0] });
  const names = box.list("");
  const args = ["set", "m.a=2", "project.b=2"];
  atEveryChange(box, args, "SIGKILL", () => {
    for (const [name, texts] of Object.entries(files)) expect(texts).toContain(box.read(name));
    box.ok(...args);
    for (const [name, [, after]] of Object.entries(files)) expect(box.read(name)).toBe(after);
    expect(box.list("")).toEqual(names);
  });
});

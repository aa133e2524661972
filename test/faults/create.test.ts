import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { atEveryChange } from "../support/faults.js";
import { sandbox } from "../support/sandbox.js";

const NEW = { a: "new", "d/b": "new", "e/c": "new" };
const OLD = { a: "old", "d/b": "old", "d/mine": "mine" };
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));
const start = (files) => sandbox({ ...under("../repo/b/base", NEW), ...files }, { AGC_BOIL: "../repo" });
const contents = (box) =>
  Object.fromEntries(
    box.list("out").flatMap((path) => (path.startsWith(".agc-tmp") ? [] : [[path, box.read(`out/${path}`)]])),
  );

test.each(["EIO", "ENOSPC", "EACCES", "SIGKILL"])(
  "after %s at any change, a new folder is whole or not there",
  (kind) => {
    const box = start();
    atEveryChange(box, ["create", "b", "out"], kind, ({ code, err }) => {
      if (box.has("out")) expect(contents(box)).toEqual(NEW);
      if (code === null) return;
      expect(box.has("out")).toBe(code === 0);
      if (code !== 0) expect(err).toContain("cannot write to `out`");
    });
  },
);

test.each(["EIO", "ENOSPC"])("after %s at any change, --force leaves the folder as it was", (kind) => {
  const box = start(under("out", OLD));
  atEveryChange(box, ["create", "b", "out", "--force"], kind, ({ code }) => {
    expect(contents(box)).toEqual(code === 0 ? { ...OLD, ...NEW } : OLD);
    if (code !== 0) expect(readdirSync(box.path("out"))).toEqual(["a", "d"]);
  });
});

test("after a kill at any change, each file is old or new, and --force completes it", () => {
  const box = start(under("out", OLD));
  atEveryChange(box, ["create", "b", "out", "--force"], "SIGKILL", () => {
    for (const path of Object.keys(OLD)) expect([OLD[path], NEW[path]]).toContain(box.read(`out/${path}`));
    box.ok("create", "b", "out", "--force");
    expect(box.list("out")).toEqual(["a", "d/b", "d/mine", "e/c"]);
  });
});

test("a command that fails undoes it all", () => {
  const box = start({
    ...under("out", OLD),
    "../repo/b/config.yml": "before: {Mark: touch mark}\nafter: {Stop: mkdir made; exit 3}",
  });
  expect(box.fails("create", "b", "deep/er/new", "--trust")).toContain("`Stop` failed");
  expect(box.fails("create", "b", "out", "--trust", "--force")).toContain("exited with 3");
  expect(readdirSync(box.root)).toEqual(["out"]);
  expect(readdirSync(box.path("out"))).toEqual(["a", "d"]);
  expect(contents(box)).toEqual(OLD);
});

test("what a failed command moved is not deleted", () => {
  const box = start({ ...under("out", OLD), "../repo/b/config.yml": "after: {Move: mv d/mine moved; false}" });
  box.fails("create", "b", "out", "--trust", "--force");
  expect(box.read("out/moved")).toBe("mine");
});

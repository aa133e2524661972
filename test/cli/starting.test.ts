import { cpSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { getPriority } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { project, REPO } from "../support/sandbox.js";

const FILES = { "web/module.yaml": "port: 80\n", "web/app.yaml.tpl": "port: {{ port }}\n" };

/** A project, and a copy of agc whose parts can be spoiled. */
function withOwnAgc() {
  const box = project(FILES);
  const dist = box.path("../dist");
  cpSync(join(REPO, "dist"), dist, { recursive: true, filter: (path) => !path.endsWith("types") });
  symlinkSync(join(REPO, "node_modules"), box.path("../node_modules"));
  const parts = (pattern) => {
    const names = readdirSync(join(dist, "parts")).filter((name) => pattern.test(name));
    expect(names).not.toEqual([]);
    return names.map((name) => join(dist, "parts", name));
  };
  return { box, parts, run: (...words) => box.run(process.execPath, [join(dist, "agc.cjs"), ...words]) };
}

test.each([false, true])("everyday commands run without the parts that they do not need, compat: %s", (compat) => {
  const { box, parts, run } = withOwnAgc();
  box.write({ ".agcrc.yaml": `compat: ${compat}\n` });
  const remove = (pattern) => {
    for (const path of parts(pattern)) rmSync(path);
  };
  remove(/^(?:commands|features)-/);
  expect(run("build")).toMatchObject({ code: 0, err: "" });
  expect(box.read("_builds/uat/1/web/app.yaml")).toBe(compat ? "port: 80" : "port: 80\n");
  remove(/^build-/);
  expect(run("build")).toEqual({ code: 0, out: "uat/1 -> _builds/uat/1: 2 unchanged\n", err: "" });
  expect(run("build", "--no-cache")).toMatchObject({
    code: 2,
    err: expect.stringMatching(/^agc: error: .*parts.build-.*run it again\n$/),
  });
  remove(/^rebuild-/);
  expect(run("id")).toEqual({ code: 0, out: "uat/1\n", err: "" });
  expect(run("where").code).toBe(0);
});

test("damaged bytecode of the right length is ignored", () => {
  const { parts, run } = withOwnAgc();
  for (const path of parts(/\.v8$/)) writeFileSync(path, readFileSync(path).fill(0xa5, 1000, 90_000));
  expect(run("id")).toEqual({ code: 0, out: "uat/1\n", err: "" });
  expect(run("build").code).toBe(0);
});

test("a program that agc runs has the priority that agc was given", () => {
  const box = project({
    ...FILES,
    ".agcrc.yaml": "validate: {programs: [{files: '*/app.yaml', run: [sh, -c, 'echo nice=$(nice); exit 1']}]}\n",
  });
  expect(box.fails("build")).toContain(`nice=${getPriority()}`);
});

test("a plugin's work before the exit is finished", () => {
  const box = project({
    ...FILES,
    ".agcrc.yaml": "plugins: [late.cjs]\n",
    "late.cjs": 'process.once("beforeExit", () => setTimeout(() => console.log("flushed"), 10));',
  });
  expect(box.ok("build", "-q")).toBe("flushed\n");
});

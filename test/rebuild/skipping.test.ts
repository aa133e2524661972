import { readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { allConfs, openProject, recompile, write } from "../../src/index.js";
import { project } from "../support/sandbox.js";
import { filesIn } from "./edits.js";

afterEach(() => vi.unstubAllEnvs());

const FILES = {
  "_lib/part": "one",
  "a/module.yaml": "port: 80\n",
  "a/out.tpl": "{{ port }}",
  "b/out.tpl": "{{ a.port }}",
  "c/out.tpl": "{% include '_lib/part' %}{{ getenv('WHO', '') }}",
  ".agcrc.yaml": "writeModuleYaml: false\n",
};

/** A project that has been built, and what gives the modules of uat that the next build compiles. */
async function built(files = {}) {
  const box = project({ ...FILES, ...files });
  vi.stubEnv("XDG_CACHE_HOME", box.path("../cache"));
  const compile = async () => {
    const opened = await openProject({ root: box.root });
    return { opened, builds: await recompile(opened, allConfs(opened)) };
  };
  const compiled = async () => {
    const { opened, builds } = await compile();
    await write(opened, builds, { force: true });
    const made = [...builds.at(-1).files].filter(([, file]) => !file.storedIn);
    return made.map(([path]) => path.split("/")[0]).join();
  };
  expect(await compiled()).toBe("a,b,c");
  return { box, compile, compiled };
}

test.each([
  ["nothing", {}, ""],
  ["a template", { "a/out.tpl": "{{ port }}!" }, "a"],
  ["values that another module reads", { "a/module.yaml": "port: 81\n" }, "a,b"],
  ["a partial", { "_lib/part": "two" }, "c"],
  ["a file that now hides a partial", { "c/_lib/part": "two" }, "c,c"],
  ["a file that nothing reads", { "_lib/other": "x" }, ""],
  ["another environment's number", { "conf_prod.yaml": "name: prod\nnumber: 2\n" }, ""],
  ["an output", { "_builds/uat/1/b/out": "81" }, "b"],
  ["the project's values", { "project.yaml": "x: 1\n" }, "a,b,c"],
  ["the set of confs", { "conf_qa.yaml": "name: qa\nnumber: 1\n" }, "a,b,c"],
])("a change to %s", async (_, edits, expected) => {
  const { box, compiled } = await built();
  box.write(edits);
  expect(await compiled()).toBe(expected);
  expect(await compiled()).toBe("");
});

test("a process variable counts for the module that reads it, and its value is not recorded", async () => {
  const { box, compiled } = await built();
  vi.stubEnv("WHO", "hunter2");
  expect(await compiled()).toBe("c");
  const records = filesIn(box.path("../cache")).map((path) => readFileSync(path, "utf8"));
  expect(records.map((text) => [text.includes("WHO"), text.includes("hunter2")])).toEqual(Array(3).fill([true, false]));
});

test("a module that runs the project's own filter is never skipped", async () => {
  const { compiled } = await built({ "filters/x.cjs": "exports.x = () => 1;", "b/out.tpl": "{{ 0 | x }}" });
  expect(await compiled()).toBe("b");
});

test("an output that goes after it was found is made after all", async () => {
  const { box, compile } = await built();
  const { opened, builds } = await compile();
  rmSync(box.path("_builds/uat/1/a"), { recursive: true });
  await write(opened, builds);
  expect(box.read("_builds/uat/1/a/out")).toBe("80");
});

test("a cache folder that cannot be made is no error, and only build and diff use one", () => {
  const box = project({ ...FILES, "../file": "" });
  expect(box.run("agc", ["build"], { env: { XDG_CACHE_HOME: box.path("../file") } })).toMatchObject({
    code: 0,
    err: "",
  });
  box.ok("build", "--no-cache");
  box.ok("check", "-e", "uat");
  expect(box.has("../.cache")).toBe(false);
  box.ok("diff");
  expect(box.has("../.cache/agc")).toBe(true);
});

/** The file of uat's record, as lines. */
function recordOfUat(box) {
  const path = filesIn(box.path("../cache")).find((one) => readFileSync(one, "utf8").includes('"conf_uat.yaml"'));
  return {
    read: () => readFileSync(path, "utf8").split(/(?<=\n)/),
    write: (lines) => writeFileSync(path, lines.join("")),
  };
}

/** With so many more steps, one edit is a small part of the record. */
const IDLE = Object.fromEntries(Array.from({ length: 30 }, (_, index) => [`idle${index}/module.yaml`, "n: 1\n"]));

test("an edit adds a line to the record, until it is long and is written afresh", async () => {
  const { box, compiled } = await built(IDLE);
  const lengths = [];
  for (let edit = 0; edit < 12; edit++) {
    box.write({ "a/out.tpl": `edit ${edit}` });
    expect(await compiled()).toBe("a");
    lengths.push(recordOfUat(box).read().length);
  }
  expect(lengths[0]).toBe(2);
  expect(lengths).toContain(1);
  expect(await compiled()).toBe("");
});

test("a line of the record counts only after the one that it was written after", async () => {
  const { box, compiled } = await built(IDLE);
  const record = recordOfUat(box);
  box.write({ "a/module.yaml": "port: 81\n" });
  expect(await compiled()).toBe("a,b");
  const [first, ofValues] = record.read();
  // A rival that had read only the first line, and that still saw the old values.
  record.write([first]);
  box.write({ "a/module.yaml": "port: 80\n", "b/out.tpl": "{{ a.port }}!" });
  await compiled();
  const [, ofRival] = record.read();
  expect([ofValues, ofRival]).toEqual([expect.stringContaining("values a"), expect.stringContaining("files b")]);

  record.write([first, ofValues, ofRival]);
  box.write({ "a/module.yaml": "port: 81\n" });
  await compiled();
  expect(box.read("_builds/uat/1/b/out")).toBe("81!");
  expect(record.read()).toHaveLength(1);
});

test("a file that is read through a linked folder is read again when the link moves", async () => {
  const { box, compiled } = await built({ "_v/1/part": "one", "_v/2/part": "two" });
  box.write({ "c/out.tpl": "{% include '_now/part' %}" });
  for (const [version, text] of Object.entries({ 1: "one", 2: "two" })) {
    rmSync(box.path("_now"), { force: true });
    symlinkSync(`_v/${version}`, box.path("_now"));
    await compiled();
    expect(box.read("_builds/uat/1/c/out")).toBe(text);
  }
  rmSync(box.path("_now"));
  box.write({ "../outside/part": "two" });
  symlinkSync("../outside", box.path("_now"));
  await expect(compiled()).rejects.toThrow("leads outside the project");
});

import { describe, expect, test } from "vitest";
import { AGC, project, START, sandbox } from "../support/sandbox.js";

describe("the conf", () => {
  test("is named by a flag, else by AGC_CONF, from anywhere in the project", () => {
    const box = project({
      "m/deep/x": "",
      "conf_j.json": '{"name": "j", "number": "007"}',
      "envs/x.yaml": "name: x\nnumber: 1.10",
    });
    const inDeep = (...args) => box.run(process.execPath, [AGC, ...args], { cwd: box.path("m/deep") }).out;
    expect([
      inDeep("id"),
      inDeep("-e", "j", "id"),
      inDeep("id", "--conf", "conf_prod.yaml"),
      box.ok("id", "--conf=envs/x.yaml"),
    ]).toEqual(["uat/1\n", "j/007\n", "prod/1\n", "x/1.10\n"]);
    expect(box.run(process.execPath, [AGC, "-C", "p", "where"], { cwd: box.home }).out).toBe(
      `${box.root}/_builds/uat/1\n`,
    );
  });

  test("is the only one, or else they are listed", () => {
    expect(sandbox({ "conf_a.yml": "name: a\nnumber: 2" }).ok("id")).toBe("a/2\n");
    expect(sandbox(START).fails("id")).toContain("conf_prod.yaml, conf_prod-2.yaml, conf_uat.yaml");
    expect(sandbox().fails("build")).toContain("there is no conf");
    expect(project().fails("id", "-e", "prdo")).toContain("did you mean `prod`?");
  });

  test("`id` and `where` read nothing else", () => {
    const box = project({ "project.yaml": "{{ broken", "conf_prod.yaml": "[", "filters/x.mjs": "throw 1" });
    expect(box.ok("id")).toBe("uat/1\n");
  });

  test.each([
    ["number: 1", "the conf has no `name`"],
    ["name: a/b\nnumber: 1", "conf_uat.yaml:1:7: error: `name` must be safe"],
    ["name: a\nnumber: ..", "conf_uat.yaml:2:9: error: `number` must be safe"],
    ["name: a\nnumber: [1]", "not a list"],
    ["name: a\nnumber: 1\nnumber@prod: 2", "cannot have an `@env` suffix"],
    ["name: a\nnumber: 1\nx: {{ y }}", "this file is not a template"],
  ])("%j is refused", (text, message) => expect(project({ "conf_uat.yaml": text }).fails("build")).toContain(message));

  test("--all passes _skip by, the shards share the rest, and twins are an error", () => {
    const box = project({ "conf_local.yaml": "name: uat\nnumber: 1\n_skip: true" });
    const ids = (...flags) => box.ok("build", "--dry-run", ...flags).match(/^\S+/gm);
    expect(ids("--all")).toEqual(["prod/1", "prod-2/1", "uat/1"]);
    expect([ids("--shard", "1/2"), ids("--all", "--shard", "2/2"), ids("--shard", "4/4")]).toEqual([
      ["prod/1", "uat/1"],
      ["prod-2/1"],
      null,
    ]);
    expect(box.fails("build", "--shard", "3/2")).toContain("I from 1 to N");
    box.write({ "conf_local.yaml": "name: UAT\nnumber: 1" });
    expect(box.fails("build", "--all")).toContain("`conf_local.yaml` and `conf_uat.yaml` both build");
  });
});

test.each([
  [{ "conf_uat.yml": "" }, "two spellings"],
  [{ "project.json": "{}" }, "two spellings"],
  [{ "m/module.yaml": "", "m/module.yml": "" }, "two spellings"],
  [{ "project/a.tpl": "" }, "no module may be named `project`"],
  [{ ".agcrc": "", ".agcrc.json": "{}" }, "both `.agcrc` and `.agcrc.json`"],
  [{ ".agcrc.yaml": "strict: true\nbuildDir: x" }, ".agcrc.yaml:2:1: error: unknown setting `buildDir`"],
  [{ ".agcrc.yaml": "buildDir: x" }, "did you mean `buildsDir`?"],
  [{ ".agcrc.yaml": "trimBlocks: true" }, "it belongs under `templates`"],
  [{ ".agcrc.yaml": "templates: {delimiters: {block: ['<%']}}" }, "`templates.delimiters.block` must be a list of 2"],
  [{ ".agcrc.yaml": "compat: 'true'" }, "`compat` must be a boolean, not text"],
  [{ ".agcrc.yaml": "buildsDir: ." }, "cannot be the project's root"],
  [{ "agc.config.mjs": "export default { compta: true };" }, "agc.config.mjs: error: unknown setting `compta`"],
  [{ "filters/a.mjs": "export const = 1" }, "filters/a.mjs: error: this cannot be loaded"],
  [{ "filters/a.mjs": "export const f = () => 1", "filters/b.mjs": "export const f = () => 2" }, "also exported by"],
])("%j is refused", (files, message) => expect(project(files).fails("build")).toContain(message));

test.each([
  [".agcrc", "buildsDir: out/all"],
  [".agcrc.json", '{"buildsDir": "out/all"}'],
  ["agc.config.mjs", "export default { buildsDir: 'out/all', strict: undefined };"],
  ["package.json", '{"name": "x", "agc": {"buildsDir": "out/all"}}'],
])("settings are found in %s, and the builds folder is never a module", (name, text) => {
  const box = project({ [name]: text, "m/a.tpl": "", "other.yaml": "buildsDir: elsewhere" });
  box.ok("build");
  expect(box.ok("build")).toBe("uat/1 -> out/all/uat/1: 2 unchanged\n");
  expect(box.ok("where", "--config", "other.yaml")).toBe(`${box.root}/elsewhere/uat/1\n`);
  expect(box.ok("where", "--builds-dir", "flag")).toBe(`${box.root}/flag/uat/1\n`);
});

test("`strict: false` and --no-strict make undefined empty", () => {
  const box = project({ "m/a.tpl": "[{{ a.b }}]" });
  expect(box.ok("build", "--no-strict", "--only", "m/a", "--stdout")).toBe("[]");
  box.write({ ".agcrc.yaml": "strict: false" });
  expect(box.ok("build", "--only", "m/a", "--stdout")).toBe("[]");
  expect(box.fails("build", "--strict")).toContain("undefined");
});

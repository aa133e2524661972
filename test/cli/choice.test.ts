import { expect, test } from "vitest";
import { compile, findConf, openProject, projects } from "../../src/index.js";
import { project, sandbox } from "../support/sandbox.js";
import { inspect } from "../support/values.js";

const FILES = {
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
  "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n",
  "conf_old.yaml": "name: old\nnumber: 1\n_labels: [eu]\n_skip: true\n",
  "m/a.tpl": "{{ env }}",
};

async function chosen(choice) {
  return projects.chooseConfs(await openProject({ root: project(FILES).root }), choice).map(({ name }) => name);
}

test.each([
  [{ all: true }, "prod prod-2 uat"],
  [{ select: "prod" }, "prod prod-2"],
  [{ select: "prod+eu" }, "prod-2"],
  [{ select: "!prod" }, "uat"],
  [{ select: "uat,prod+!eu" }, "prod uat"],
  [{ select: "eu", shard: { index: 2, of: 2 } }, "uat"],
  [{ names: ["uat", "old", "uat"] }, "uat old"],
])("%j chooses %s", async (choice, names) => expect((await chosen(choice)).join(" ")).toBe(names));

test.each([
  [{}, "no environment is chosen"],
  [{ select: "old" }, "selects no environment"],
  [{ select: "!prdo" }, "`prdo` is no known environment or label"],
  [{ select: "" }, "is not a suffix"],
])("%j is an error", (choice, message) => expect(chosen(choice)).rejects.toThrow(message));

test("commands that take --all take several names and --select", () => {
  const box = project(FILES);
  box.ok("-e", "uat", "build", "-e", "prod", "--out", "../out");
  expect(box.list("../out").filter((path) => path.endsWith("/a"))).toEqual(["prod/1/m/a", "uat/1/m/a"]);
  box.ok("build", "--select", "eu");
  expect(box.agc("check", "-e", "prod", "-e", "uat").code).toBe(1);
  expect(box.agc("check", "--select", "uat", "--select", "prod-2").code).toBe(0);
  expect(box.ok("next", "--select", "prod")).toBe("prod/2\nprod-2/2\n");
});

test("next moves no conf if it cannot move them all", () => {
  const box = project({ "conf_uat.yaml": "name: uat\nnumber: a\n" });
  box.fails("next", "--all");
  expect(box.read("conf_prod.yaml")).toBe("name: prod\nnumber: 1\n");
});

test.each([
  ["id -e uat -e prod", "`-e` is given twice"],
  ["build --out a --out b", "`--out` is given twice"],
  ["--strict build --no-strict", "cannot be used together"],
  ["diff uat -e uat -e prod", "one environment"],
])("%s drops no flag", (line, message) => expect(project().fails(...line.split(" "))).toContain(message));

test("a conf of any name is taken where it is named, or listed in the settings", () => {
  const box = sandbox({ "project.yaml": "", "prod.yaml": "name: prod\nnumber: 1\n", "m/a.tpl": "x" });
  box.ok("build", "--all", "--conf", "prod.yaml");
  expect(box.sh("AGC_CONF=prod.yaml agc check").code).toBe(0);
  expect(box.ok("list", "--conf", "prod.yaml")).toContain("prod/1");
  box.write({ ".agcrc.yaml": "confs: [prod.yaml]\n" });
  expect(box.ok("check")).toContain("prod/1");
  expect(box.ok("id", "-e", "prod")).toBe("prod/1\n");
});

test("a pin is not inherited, has no suffix, and is no value", async () => {
  const box = project({
    "conf_prod.yaml": "name: prod\nnumber: 3\n_pin: 2\n",
    "conf_uat.yaml": "_extends: conf_prod.yaml\nname: uat\nnumber: 1\n",
    "conf_x.yaml": "name: x\nnumber: 1\n_pin@x: 1\n",
  });
  const opened = await openProject({ root: box.root });
  expect(["prod", "uat"].map((name) => findConf(opened, name).pin)).toEqual(["2", undefined]);
  expect((await inspect(box, "prod", "conf")).value).toEqual({ name: "prod", number: 3 });
  expect(() => findConf(opened, "x")).toThrow("cannot have an `@env` suffix");
});

test("under compat a module's values include from the module first, and _script has no values", async () => {
  const box = project({
    "part.yaml": "from: root\n",
    "m/part.yaml": "from: module\n",
    "m/module.yaml": '{% include "part.yaml" %}\n',
    "_script/module.yaml": "word: set\n",
    "_script/run.tpl": "[{{ word }}]",
  });
  expect((await inspect(box, "uat", "m.from", { compat: true })).value).toBe("module");
  const opened = await openProject({ root: box.root, compat: true });
  const [{ files }] = await compile(opened, [findConf(opened, "uat")]);
  expect(Buffer.from(files.get("run").bytes).toString()).toBe("[]");
});

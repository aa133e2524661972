import { marked } from "marked";
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const FILES = {
  "project.yaml": `same: 1
mode: 0644
mode@prod: "0644"
debug@uat: true
db: {id: 7205759403792793611, id@prod-2: null, zones: [a], zones@prod: [a, b]}
routes: [{path: /, port: 1, port@uat: "@x|y"}]
`,
};

test("a row for each value that differs, and a column for each environment", () => {
  expect(project(FILES).ok("matrix", "project")).toMatchInlineSnapshot(`
    "path                    prod                 prod-2   uat
    project.mode            "0644"               "0644"   0644
    project.db.id           7205759403792793611  null     7205759403792793611
    project.db.zones        [a, b]               [a, b]   [a]
    project.routes[0].port  1                    1        "@x|y"
    project.debug           (unset)              (unset)  true
    "
  `);
});

test("JSON is exact, and leaves out what an environment lacks", () => {
  const box = project(FILES);
  expect(box.ok("matrix", "project.db.id", "--format", "json")).toContain('"uat": 7205759403792793611');
  expect(JSON.parse(box.ok("matrix", "project.debug", "--format", "json"))).toEqual({ "project.debug": { uat: true } });
});

test("Markdown keeps a value in its cell", () => {
  const html = marked.parse(project(FILES).ok("matrix", "project.routes[0]", "--format", "markdown"));
  expect(html).toContain("<td><code>&quot;@x|y&quot;</code></td>");
});

test("many environments share the row of their value", () => {
  const confs = [3, 4, 5, 6].map((n) => [`conf_prod-${n}.yaml`, `name: prod-${n}\nnumber: 1\n`]);
  expect(project({ ...FILES, ...Object.fromEntries(confs) }).ok("matrix", "project.mode")).toMatchInlineSnapshot(`
    "path          value   environments
    project.mode  "0644"  prod, prod-2, prod-3, prod-4, prod-5, prod-6
    project.mode  0644    uat
    "
  `);
});

test("a path that does not differ says so, and one that does not exist is an error", () => {
  const box = project(FILES);
  expect(box.agc("matrix", "project.same")).toEqual({
    code: 0,
    out: "",
    err: expect.stringContaining("no value differs"),
  });
  expect(box.fails("matrix", "project.rotues")).toContain("did you mean `routes`?");
});

test("the values of entries are there, at the paths that `inspect` takes", () => {
  const box = project({
    "m/entries.yaml": ":T: {size: 1, size@prod: 2}\na:T:\nb:T@uat: {size: 3}\n",
    "m/_types/T.txt.tpl": "{{ size }}",
  });
  expect(JSON.parse(box.ok("matrix", "m", "--format", "json"))).toEqual({
    "m.entries.a.size": { prod: 2, "prod-2": 2, uat: 1 },
    "m.entries.b.size": { uat: 3 },
  });
  expect(box.ok("inspect", "m.entries.a.size", "-e", "prod")).toBe("2\n");
  expect(JSON.parse(box.ok("inspect", "m.entries", "--json"))).toEqual({ a: { size: 1 }, b: { size: 3 } });
  expect(box.fails("inspect", "m.entries.b", "-e", "prod")).toContain("`m` has no entry `b`");
});

test("composed entries of one name and type are all there", () => {
  const box = project({
    "m/entries.yaml": "a:Site: {n: 1}\nb:Site: {n: 2}\nc:Site: {n: 3}\n",
    "m/_types/Site/entries.yaml": "log:Job:\n  size: {{ n }}\n  size@prod: 9\n",
    "m/_types/Job.txt.tpl": "{{ size }}",
  });
  const rows = JSON.parse(box.ok("matrix", "m", "--format", "json"));
  expect(Object.values(rows).map(({ uat }) => uat)).toEqual([1, 2, 3]);
  expect(Object.keys(rows).map((path) => box.ok("inspect", path))).toEqual(["1\n", "2\n", "3\n"]);
  expect(Object.keys(JSON.parse(box.ok("inspect", "m.entries", "--json")))).toHaveLength(6);
});

test("the templates of a module without entries play no part", () => {
  const box = project({ "m/module.yaml": "a: 1\na@uat: 2\n", "m/t.tpl": "{#---\nwhen: nope\n---#}\n" });
  expect(JSON.parse(box.ok("matrix", "m", "--format", "json"))).toEqual({ "m.a": { prod: 1, "prod-2": 1, uat: 2 } });
});

test("items that stand at different indexes are set side by side by name", () => {
  const box = project({ "m/module.yaml": "pods: [{name: app, v: 1}]\npods@uat: [{name: log}, {name: app, v: 2}]\n" });
  expect(JSON.parse(box.ok("matrix", "m", "--format", "json"))).toEqual({
    "m.pods": { prod: ["name=app"], "prod-2": ["name=app"], uat: ["name=log", "name=app"] },
    "m.pods[name=app].v": { prod: 1, "prod-2": 1, uat: 2 },
    "m.pods[name=log].name": { uat: "log" },
  });
});

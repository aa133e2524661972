import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { inspect, refused, resolved } from "../support/values.js";

describe("--set and --values", () => {
  test("files come first, then sets in their order, and later layers read the result", () => {
    const box = project({
      "project.yaml": "a: 0\nb: 0\nl: [1]\n",
      "m/module.yaml": "{% if project.a == 2 %}seen: {{ project }}{% endif %}\n",
      "one.yaml": "project: {a: 1, b: 1, b@uat: 7, l: !append [2]}\n",
    });
    const flags = ["--set-string", "project.a=x", "--set", "project.a=2", "--values", "one.yaml"];
    expect(JSON.parse(box.ok("inspect", "m.seen", "--json", ...flags))).toEqual({ a: 2, b: 7, l: [1, 2] });
  });

  test.each([
    ["--set", "project.v=[1, {a: no}]", [1, { a: false }]],
    ["--set", "project.v=007", "007"],
    ["--set", "project.v=a=b", "a=b"],
    ["--set", "project.v=!delete", undefined],
    ["--set", "project.v[1].x=9", [1, { x: 9, y: 2 }]],
    ["--set", "project.v.1.x=9", [1, { x: 9, y: 2 }]],
    ["--set", "project.v=!append [3]", [1, { y: 2 }, 3]],
    ["--set", 'project.v[1]["a.b"]=1', [1, { y: 2, "a.b": 1 }]],
    ["--set", "project.v={me@uat: 1}", { "me@uat": 1 }],
    ["--set-string", "project.v={{ 1 }} #true", "{{ 1 }} #true"],
  ])("%s %s", (flag, text, value) => expect(resolved("v: [1, {y: 2}]\n", flag, text).v).toEqual(value));

  test.each([
    ["projcet.a=1", "did you mean `project`?"],
    ["project.a", "PATH=VALUE"],
    ["project=1", "must be a map"],
    ["project.v[5]=1", "no item 5"],
    ["project.a=x #y", "--set-string"],
    ["project.a=How: so? #1", "--set-string"],
    ...["!pass", "&x y", "%x", ">5", "|", "---"].map((text) => [`project.a=${text}`, "--set-string"]),
    ["project.a=[", "--set-string"],
  ])("--set %s is refused", (text, message) => expect(refused("v: [1]\n", "--set", text)).toContain(message));

  test("setting the conf's number moves the build, and the manifest has names but no values", () => {
    const box = project({ "m/a.tpl": "{{ conf.number }}{{ getenv('WHO') }}" }, { WHO: "someone" });
    box.ok("build", "--set", "conf.number=7", "--set", "m.token=hush");
    expect(box.read("_builds/uat/7/m/a")).toBe("7someone");
    const manifest = box.read("_builds/uat/7/.agc-manifest");
    expect(manifest).toMatch(/m\.token[\s\S]*WHO/);
    expect(manifest).not.toMatch(/hush|someone/);
  });

  test.each(["--json", "--yaml"])("what `inspect %s` prints gives the same values as --values", (format) => {
    const box = project({ "project.yaml": "getty@@prod: 1.10\nt: '{{ '{{' }} x }}'\n", "m/module.yaml": "80: [1]\n" });
    const before = box.ok("inspect", "--json");
    box.write({ [`v.${format.slice(2)}`]: box.ok("inspect", format), "project.yaml": "", "m/module.yaml": "" });
    expect(box.ok("inspect", "--json", "--values", `v.${format.slice(2)}`)).toBe(before);
  });
});

describe("_extends", () => {
  test("inherits all but the name, number, env and _skip, with merge tags", () => {
    const box = project({
      "conf_prod.yaml": "name: prod\nnumber: 9\nenv: prod\n_skip: true\ndb: {a: 1, b: 1}\nl: [1]\ngone: 1\n",
      "conf_uat.yaml": "_extends: conf_prod.yaml\nname: uat\nnumber: 1\ndb: {b: 2}\nl: !append [2]\ngone: !delete\n",
    });
    expect(JSON.parse(box.ok("inspect", "conf", "--json"))).toEqual({
      name: "uat",
      number: 1,
      db: { a: 1, b: 2 },
      l: [1, 2],
    });
  });

  test.each([
    ["conf_uat.yaml", "cycle: conf_uat.yaml -> conf_uat.yaml"],
    ["conf_prd.yaml", "did you mean `conf_prod.yaml`?"],
    ["../outside.yaml", "leads outside"],
  ])("%s is refused", (name, message) => {
    const error = project({
      "conf_uat.yaml": `name: uat\nnumber: 1\n_extends: ${name}\n`,
      "../outside.yaml": "a: 1",
    }).fails("build");
    expect(error).toMatch(/^conf_uat.yaml:3:/);
    expect(error).toContain(message);
  });
});

test.each([
  [
    "project.a=-----BEGIN X-----\nAAA\n\n  BBB\n-----END X-----",
    { a: "-----BEGIN X-----\nAAA\n\n  BBB\n-----END X-----" },
  ],
  ["project.a=5\n", { a: 5 }],
  ["project.a=x: 1\ny: |\n  p\n  q\n", { a: { x: 1, y: "p\nq\n" } }],
  ['project."a.b/c"=x', { "a.b/c": "x" }],
  ["project.'a=b'.c=x", { "a=b": { c: "x" } }],
  ["project.it's=x", { "it's": "x" }],
])("--set %j arrives whole", async (text, value) => {
  expect((await inspect(project(), "uat", "project", { overlays: { set: [{ text }] } })).value).toEqual(value);
});

test.each([
  ['project.a="x\ny"', "would join the lines"],
  ["project.a=[x\ny]", "would join the lines"],
  ["project.a=a#b #c", "as a comment"],
  ["project.a=--- x", "its own syntax"],
  ['project."a.b=x', "takes `PATH=VALUE`"],
])("--set %j is refused", async (text, message) => {
  expect((await inspect(project(), "uat", "project", { overlays: { set: [{ text }] } })).error).toContain(message);
});

test("--set reaches an entry, and refuses a name that is none", () => {
  const box = project({ "m/entries.yaml": "a:Web: {port: 1}\n", "m/_types/Web.txt.tpl": "{{ port }}" });
  expect(box.ok("build", "--set", "m.entries.a.port=5", "--stdout")).toBe("{}\n5");
  expect(box.fails("build", "--set", "m.entries.b.port=5")).toContain("`m` has no entry `b`");
});

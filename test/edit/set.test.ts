import { describe, expect, test } from "vitest";
import { AgcError, edit, findConf, openProject } from "../../src/index.js";
import { project } from "../support/sandbox.js";
import { inspect } from "../support/values.js";

const FILE = "m/module.yaml";
const LABELLED = {
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
  "conf_uat.yaml": "name: uat\nnumber: 1\n_labels: [eu]\n",
};
const choiceOf = (text) =>
  text === "all" ? { all: true } : text[0] === "@" ? { select: text } : { names: text.split(" ") };

/** Makes a plan twice, as the second must find nothing to do. Gives the error, if there is one. */
async function carryOut(box, plan) {
  try {
    const opened = await openProject({ root: box.root });
    await edit.applySet(opened, await plan(opened));
  } catch (error) {
    if (!(error instanceof AgcError)) throw error;
    return error.diagnostics.map(({ message, hint }) => `${message}; ${hint}`).join("\n");
  }
  expect((await plan(await openProject({ root: box.root }))).edits).toEqual([]);
}

const set = (box, choice, text, { asText, force } = {}) =>
  carryOut(box, (opened) => edit.planSet(opened, choiceOf(choice), [{ text, asText }], { force }));
const promote = (box, to, ...paths) =>
  carryOut(box, (opened) => edit.planPromote(opened, findConf(opened, "uat"), to, paths));

describe("set", () => {
  test.each([
    ["a: 1 # c\nb: 2\n", "uat", "m.a=5", "a: 1 # c\na@uat: 5\nb: 2\n"],
    ["a: 1 # c\n", "all", "m.a=1.10", "a: 1.10 # c\n"],
    ["a: 1\na@prod: 2\n", "uat", "m.a=5", "a: 5\na@prod: 2\n"],
    ["a: 1\na@uat: 2\n", "all", "m.a=5", "a: 5\na@uat: 5\n"],
    ["a: 1", "@prod", "m.a=5", "a: 1\na@prod: 5"],
    ["a: 1\n", "@!prod", "m.a=5", "a: 1\na@!prod: 5\n"],
    ["a: 1\n", "uat prod-2", "m.a=5", "a: 1\na@uat,prod-2: 5\n"],
    ["a: 1\na@prod-2: 2\n", "prod", "m.a=5", "a: 1\na@prod-2: 2\na@prod: 5\n"],
    ["a: 1\n", "@prod+!prod-2", "m.a=5", "a: 1\na@prod+!prod-2: 5\n"],
    ["a: 1\na@eu: 2\n", "uat", "m.a=5", "a: 1\na@eu: 2\na@uat+eu: 5\n"],
    ["a@uat,prod: 1\n", "uat", "m.a=5", "a@uat,prod: 1\na@uat+!prod: 5\n"],
    ["a@prod: 1\na@eu: 2\n", "prod-2", "m.a=5", "a@prod: 1\na@eu: 2\na@prod-2+eu: 5\n"],
    ['"@prod":\n  a: 1\n', "prod-2", "m.a=5", '"@prod":\n  a: 1\n  a@prod-2: 5\n'],
    ["d@eu:\n  a: 1\n", "@prod", "m.d.a=5", "d@eu:\n  a: 1\n  a@prod: 5\nd@prod:\n  a: 5\n"],
    ["a: 'x'\n", "uat", "m.a=it's", "a: 'x'\na@uat: 'it''s'\n"],
    ["d: {a: 1, b: 2}\n", "uat prod-2", "m.d.a=x,y", "d: {a: 1, \"a@uat,prod-2\": 'x,y', b: 2}\n"],
    ["d: {\n  a: 1 # c\n}\n", "uat", "m.d.a=5", "d: {\n  a: 1, # c\n  a@uat: 5\n}\n"],
    ["d:\n  a: 1\nz: 0\n", "uat", "m.d.e.f=5", "d:\n  a: 1\n  e@uat:\n    f: 5\nz: 0\n"],
    ["d:\n  a: 1\n  b: 2 # c\n", "all", "m.d={b: 2, c: 3}", "d:\n  b: 2 # c\n  c: 3\n"],
    ["a: 1\n", "uat", "m.a=!delete", "a: 1\na@uat: !delete\n"],
    ["a: 1\na@uat: !delete\n", "uat", "m.a=2", "a: 1\na@uat: 2\n"],
    ["d: {a: 1}\nd@uat: null\n", "uat", "m.d={b: 2}", "d: {a: 1}\nd@uat: !replace {b: 2}\n"],
    ["l: # c\n  - x\nz: 0\n", "all", "m.l=[p, q]", "l: # c\n  - p\n  - q\nz: 0\n"],
    ["l: [x, w]\n", "all", "m.l[-1]=z", "l: [x, z]\n"],
    ["l:\n- x\n- w\n", "uat", "m.l.1=z", "l:\n- x\n- w\nl@uat:\n  - x\n  - z\n"],
    ["l:\n- name: x\n  v: 1\n", "uat", "m.l[0].v=2", "l:\n- name: x\n  v: 1\n  v@uat: 2\n"],
    ["t: | # c\n  x\n\nz: 0\n", "all", "m.t=1", "t: 1 # c\n\nz: 0\n"],
    ["t: |\n  x\nz: 0\n", "uat", "m.t=p\nq\n", "t: |\n  x\nt@uat: |\n  p\n  q\nz: 0\n"],
    ["a: &x 1\nb: *x\n", "all", "m.a=5", "a: &x 1\na@prod,uat: 5\nb: *x\n"],
    ["a: &x {v: 1}\nb: *x\n", "uat", "m.b.v=5", "a: &x {v: 1}\nb: *x\nb@uat:\n  v: 5\n"],
    ["a: &x {v: 1}\nb:\n  <<: *x\n", "all", "m.b.v=5", "a: &x {v: 1}\nb:\n  <<: *x\n  v: 5\n"],
    ["a: 1\nb: {{ module.a }}\n", "all", "m.a=5", "a: 5\nb: {{ module.a }}\n"],
    ["{% if env == 'uat' %}\na: 1\n{% else %}\na: 2\n{% endif %}\n", "uat", "m.a=5", (text) => text.replace("1", "5")],
    ["{% for n in 'pq' %}\n{{ n }}:\n  v: 1\n{% endfor %}\n", "uat", "m.q.v=5", (text) => `${text}q@uat:\n  v: 5\n`],
    ["n: {a.b/c: 1}\n", "all", 'm.n."a.b/c"=2', "n: {a.b/c: 2}\n"],
    ["x@@tty: 1\n", "uat", "m.x@tty=2", "x@@tty: 1\nx@@tty@uat: 2\n"],
  ])("in %j, for %s, %j", async (before, choice, text, after) => {
    const box = project({ ...LABELLED, [FILE]: before });
    expect(await set(box, choice, text)).toBeUndefined();
    expect(box.read(FILE)).toBe(typeof after === "function" ? after(before) : after);
  });

  test.each([
    ["a: 1\n", "prod", "m.a=5", "would also reach `prod-2`; to change both, use `--select prod`"],
    ["a: {{ 1 }}\n", "uat", "m.a=5", "comes from an expression; `--force`"],
    ["a: {% if true %}1{% endif %}\n", "all", "m.a=5", "comes from an expression"],
    ["d: {{ {'a': 1} }}\n", "all", "m.d.a=5", "comes from an expression"],
    ["l: [x, {{ env }}]\n", "uat", "m.l[0]=5", "`m.l` comes from an expression"],
    ["a: 1\n", "uat", "m.a.b=5", "`m.a` is no map"],
    ["l: [1]\n", "uat", "m.l[3]=5", "has no item `3`"],
    ["a: 1\n", "uat", "m.a@uat=5", "a path has no `@env` suffix"],
    ["a: 1\n", "uat", "n.a=5", "there is no layer `n`"],
    ["a: 1\n", "uat", "m.a=x #y", "`--string` takes the value as text"],
    ["a: 1\nb: {{ module.a + 1 }}\n", "uat", "m.a=x", "text"],
    ["a: [\n", "uat", "m.a=1", "invalid YAML"],
  ])("in %j, for %s, %j is refused", async (before, choice, text, message) => {
    const box = project({ [FILE]: before });
    expect(await set(box, choice, text)).toContain(message);
    expect(box.read(FILE)).toBe(before);
  });

  test("--force replaces an expression, and text that looks like one stays text", async () => {
    const box = project({ [FILE]: "a: {{ env }} # c\n" });
    expect(await set(box, "all", "m.a={{ 1 }} {% x", { asText: true, force: true })).toBeUndefined();
    expect((await inspect(box, "uat", "m.a")).value).toBe("{{ 1 }} {% x");
    expect(box.read(FILE)).toMatch(/^a: ".*" # c\n$/);
  });

  test("a conf's value goes into that conf, and does not reach those that extend it", async () => {
    const box = project({
      "conf_uat.yaml": "name: uat\nnumber: 1\nsize: 1\n",
      "conf_qa.yaml": "_extends: conf_uat.yaml\nname: qa\nnumber: 1\n",
    });
    await set(box, "uat", "conf.size=2");
    expect(box.read("conf_uat.yaml")).toBe("name: uat\nnumber: 1\nsize: 1\nsize@uat: 2\n");
    await set(box, "qa", "conf.size=3");
    await set(box, "prod", "conf.size=4");
    const sizes = await Promise.all(["uat", "qa", "prod"].map((env) => inspect(box, env, "conf.size")));
    expect(sizes.map(({ value }) => value)).toEqual([2, 3, 4]);
  });

  test("an entry gets a value of its own, and its defaults stay", async () => {
    const box = project({ "m/entries.yaml": ":Web: {port: 1}\na:Web:\n", "m/_types/Web.txt.tpl": "{{ port }}" });
    await set(box, "all", "m.entries.a.port=2");
    await set(box, "uat", "m.entries.a.port=3");
    expect(box.read("m/entries.yaml")).toBe(":Web: {port: 1}\na:Web:\n  port: 2\n  port@uat: 3\n");
    expect(await set(box, "uat", "m.entries.b.port=3")).toContain("has no entry `b`");
  });

  test("confs with _skip, listed environments and other users of an include do not change", async () => {
    const box = project({
      "conf_prod-old.yaml": "name: prod-old\nnumber: 1\n_skip: true\n",
      ".agcrc.yaml": "environments: [uat-9]\n",
      [FILE]: "a: 1\n",
    });
    await set(box, "@prod", "m.a=2");
    expect(box.read(FILE)).toBe("a: 1\na@prod+!prod-old: 2\n");
    expect(await set(box, "uat", "m.a=3")).toContain("would also reach `uat-9`");
    box.write({
      "base.yaml": "b: 1\n",
      [FILE]: '{% include "base.yaml" %}\n',
      "n/module.yaml": '{% include "base.yaml" %}\n',
    });
    expect(await set(box, "prod-2", "m.b=2")).toBeUndefined();
    expect([box.read("base.yaml"), (await inspect(box, "prod-2", "m.b")).value]).toEqual(["b: 1\n", 2]);
  });

  test("it makes a missing values file, and refuses what a schema does", async () => {
    const box = project({ "m/a.tpl": "x", "m/module.schema.yaml": "properties: {a: {maximum: 5}}\n" });
    expect(await set(box, "uat", "m.a=9")).toContain("must be <= 5");
    await set(box, "uat", "m.a=1");
    expect(box.read(FILE)).toBe("a@uat: 1\n");
  });

  test("the command prints the edit, and --dry-run only that", () => {
    const box = project({ [FILE]: "a: 1\ntag: x\n" });
    const printed = "m/module.yaml:2\n-tag: x\n+tag: '007'\n";
    expect(box.ok("set", "--all", "--string", "m.tag=007", "--dry-run")).toBe(printed);
    expect(box.read(FILE)).toBe("a: 1\ntag: x\n");
    expect(box.agc("set", "--all", "--string", "m.tag=007")).toEqual({
      code: 0,
      out: printed,
      err: "changed prod, prod-2, uat\n",
    });
  });

  test.each([
    ["1234567", ["`m.tag` was text, and is now an integer"]],
    ["", ["`m.tag` was text, and is now null"]],
    ["def456", []],
  ])("it warns when text becomes something else: %j", async (value, warnings) => {
    const opened = await openProject({ root: project({ [FILE]: "tag: abc123\n" }).root });
    const plan = await edit.planSet(opened, { all: true }, [{ text: `m.tag=${value}` }]);
    expect(plan.warnings.map(({ message }) => message)).toEqual(warnings);
  });

  test("a file that changes after the plan is not overwritten", async () => {
    const box = project({ [FILE]: "a: 1\n" });
    const opened = await openProject({ root: box.root });
    const plan = await edit.planSet(opened, { all: true }, [{ text: "m.a=2" }]);
    box.write({ [FILE]: "a: 1\nb: 1\n" });
    await expect(edit.applySet(opened, plan)).rejects.toThrow("changed while agc was working");
    expect(box.read(FILE)).toBe("a: 1\nb: 1\n");
  });
});

describe("promote", () => {
  test("takes the spelling, every environment of the suffix, and each match of *", async () => {
    const box = project({
      [FILE]: "tag: 1.9\ntag@uat: 1.10\nother@uat: 1\n",
      "n/module.yaml": 'tag@uat: "no"\ntag@prod-2: old\n',
      "o/module.yaml": "port: 1\n",
    });
    expect(await promote(box, "prod", "*.tag")).toBeUndefined();
    expect(box.read(FILE)).toBe("tag: 1.10\ntag@uat: 1.10\nother@uat: 1\n");
    expect(box.read("n/module.yaml")).toBe('tag@uat: "no"\ntag@prod-2: "no"\ntag@prod: "no"\n');
  });

  test("takes the paths of the settings, maps key by key, and entries", async () => {
    const box = project({
      ".agcrc.yaml": "promote: [m.vars, '*.entries.*.image']\n",
      [FILE]: "vars: {A: 1, OLD: 1, URL: {{ conf.number }} }\nvars@uat: {A: 0x10, OLD: !delete }\n",
      "n/entries.yaml": "a:Web: {image: v1, image@uat: v2}\n",
      "n/_types/Web.txt.tpl": "{{ image }}",
    });
    expect(await promote(box, "prod-2")).toBeUndefined();
    expect(box.read(FILE)).toContain(
      "vars: {A: 1, A@prod-2: 0x10, OLD: 1, OLD@prod-2: !delete null, URL: {{ conf.number }} }",
    );
    expect(box.read("n/entries.yaml")).toBe("a:Web: {image: v1, image@uat: v2, image@prod-2: v2}\n");
  });

  test.each([
    ["[{name: a, image: x2}, {name: b, image: y2}]", undefined],
    ["[{name: b, image: y2}, {name: a, image: x2}]", "`m.c[0]` is not the same item in `uat` and `prod`"],
    ["[{name: a, image: x2}, {name: b, image: y}, {image: z}]", "`m.c[2]` is not the same item"],
  ])("goes into a list's items only where they are the same: %s", async (own, refusal) => {
    const shared = "[{name: a, image: x}, {name: b, image: y}]";
    const box = project({ [FILE]: `c: ${shared}\nc@uat: ${own}\n` });
    expect(await promote(box, "prod", "m.c.*.image")).toEqual(refusal && expect.stringContaining(refusal));
    expect(box.read(FILE)).toBe(`c: ${refusal ? shared : own}\nc@uat: ${own}\n`);
  });

  test.each([
    [["m.db"], "holds a secret"],
    [["m.url"], "holds a secret"],
    [["secrets.x"], "holds a secret"],
    [["*.imgae"], "has no value at `*.imgae`"],
    [["conf.name"], "cannot be promoted"],
    [[], "nothing to promote"],
  ])("refuses %j", async (paths, message) => {
    const secret = Buffer.from(`age-encryption.org/v1\n--- ${"x".repeat(43)}\n${"x".repeat(32)}`).toString("base64");
    const box = project({ [FILE]: `db@uat: {pw: !secret ${secret}}\nurl@uat: x:{{ module.db.pw }}\n` });
    expect(await promote(box, "prod", ...paths)).toContain(message);
  });
});

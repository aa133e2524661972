import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { refused, resolved } from "../support/values.js";

describe("specificity", () => {
  const yaml = `
host@prod-2: c
host@prod: b
host: a
db: {user@prod-2: deep, user: app, pool: 5}
db@prod: {user: outer, pool: 0}
debug@uat,prod-2: true
"@prod": {replicas: 6}
list: [{a: 1, a@prod: 2}]
`;
  test.each([
    ["uat", { host: "a", db: { user: "app", pool: 5 }, debug: true, list: [{ a: 1 }] }],
    ["prod", { host: "b", db: { user: "outer", pool: 0 }, replicas: 6, list: [{ a: 2 }] }],
    ["prod-2", { host: "c", db: { user: "deep", pool: 0 }, debug: true, replicas: 6, list: [{ a: 2 }] }],
  ])("in %s", (env, values) => expect(resolved(yaml, "-e", env)).toEqual(values));

  test("an override keeps the position of its key, or else stays where it was written", () => {
    const keys = Object.keys(resolved('c@uat: 1\n"@uat": {d: 1, b: 2}\na: 1\nonly@uat: 1\nb: 1\nc: 2\n'));
    expect(keys).toEqual(["d", "a", "only", "b", "c"]);
  });

  test("a deeper, more specific key outlives a map that is replaced or deleted", () => {
    const text = "a: {x: 1, y@prod-2: 2}\na@prod: !replace {z: 3}\nb: {x: 1, y@prod-2: 2}\nb@prod: !delete\n";
    expect(resolved(text, "-e", "prod-2")).toEqual({ a: { y: 2, z: 3 }, b: { y: 2 } });
    expect(resolved(text, "-e", "prod")).toEqual({ a: { z: 3 } });
  });

  test("and an item that a less specific `!merge` changes", () => {
    const text = "l: [{name: a, v@prod-2: 2, w: 0}]\nl@prod: !merge:name [{name: a, v: 1, w: 1}]\n";
    expect(resolved(text, "-e", "prod-2")).toEqual({ l: [{ name: "a", v: 2, w: 1 }] });
  });

  test("documents merge in order, and a suffix still wins over a later plain key", () => {
    expect(resolved("a: 1\nb@uat: 1\nm: {x: 1}\n---\na: 2\nb: 2\nm: {y: 2}\n")).toEqual({
      a: 2,
      b: 1,
      m: { x: 1, y: 2 },
    });
  });

  test.each([
    "db: {user@uat: a}\ndb@uat: {user: b}\n",
    'a@uat: 1\n"@uat": {a: 2}\n',
    "a@uat: 1\na@uat,prod: '1'\n",
    "a@uat: !append [1]\na@prod,uat: !append [2]\n",
    "a@uat: {{ 1 }}\na@prod,uat: {{ 2 }}\n",
    "a: {b@uat: 1}\na@uat: null\n",
  ])("equally specific keys that differ are an error: %j", (text) => {
    const error = refused(text);
    expect(error).toMatch(/project.yaml:2:.*equally specific/);
    expect(error).toContain("project.yaml:1:");
  });

  test("equally specific keys that agree are not", () => {
    expect(resolved("a@uat: {x: 1, y: [1]}\na@uat,prod: {y: [1], z: {{ 3 }}}\n")).toEqual({
      a: { x: 1, y: [1], z: 3 },
    });
  });

  test("`env` in the conf chooses the overrides, and a prefix must end at a dash", () => {
    const box = project({
      "conf_blue.yaml": "name: blue\nnumber: 1\nenv: prod-eu-1\n",
      "conf_production.yaml": "name: production\nnumber: 1\n",
      "project.yaml":
        "a: plain\na@prod: p\na@prod-eu: {{ env }} {{ env.base }} {{ env.suffix }} {{ env == 'prod-eu-1' }}\n",
    });
    expect(box.ok("inspect", "project.a", "-e", "blue")).toBe("prod-eu-1 prod eu-1 true\n");
    expect(box.ok("inspect", "project.a", "-e", "production")).toBe("plain\n");
  });
});

describe("merge tags", () => {
  test("falsy values override like any other", () => {
    const text = "a: 1\na@uat: 0\nb: x\nb@uat: ''\nc: true\nc@uat: false\nd: {x: 1}\nd@uat:\n";
    expect(resolved(text)).toEqual({ a: 0, b: "", c: false, d: null });
  });

  test("they work on and with expressions", () => {
    const text = `
base: {x: 1, l: [1]}
a: {{ project.base }}
a@uat: {y: 2, l: !append {{ [2] }}}
b: {z: 0}
b@uat: {{ project.base }}
c: {z: 0}
c@uat: !replace {{ {"w": 1} }}
`;
    expect(resolved(text)).toMatchObject({ a: { x: 1, y: 2, l: [1, 2] }, b: { z: 0, x: 1 }, c: { w: 1 } });
  });

  test("appends add up, from the least specific", () => {
    expect(
      resolved("l@prod-2: !append [3]\nl@prod: !append [2]\nl: [1]\nnew@prod: !append [1]\n", "-e", "prod-2"),
    ).toEqual({ l: [1, 2, 3], new: [1] });
  });

  test.each([
    ["a: 1\na@uat: !append [2]\n", "project.yaml:2:1: error: `!append` needs a list to extend, not an integer"],
    ["a: !append x\n", "`!append` takes a list, not text"],
    ["a: [{name: x}]\na@uat: !merge:name [{v: 1}]\n", "each item of `!merge:name` needs a `name`"],
    ["a: [!delete 1]\n", "`!delete` removes a key"],
    ['"@uat": [1]\n', "must be a map"],
  ])("%j is refused", (text, message) => expect(refused(text)).toContain(message));

  test("a misspelt one gets a warning", () => {
    expect(project({ "project.yaml": "a: !apend [1]\n" }).agc("build").err).toContain("did you mean `!append`?");
  });
});

describe("suffixes that are no environment", () => {
  test("some are ordinary keys", () => {
    const box = project({
      "project.yaml": 'root@example.com: a\nroot@example.com@uat: b\n"@timestamp": c\ngetty@@uat: d\nx@: e\n',
    });
    const { out, err } = box.agc("inspect", "project", "--json");
    expect([JSON.parse(out), err]).toEqual([
      { "root@example.com": "b", "@timestamp": "c", "getty@uat": "d", "x@": "e" },
      "",
    ]);
  });

  test.each(["host@prdo: 1", '"@prdo": {a: 1}', "host@uat,prodd: 1", "host@PROD: 1", "host@prod2: 1"])(
    "%s is a typo",
    (line) => {
      expect(refused(`${line}\n`)).toMatch(/project.yaml:1:1: error:[\s\S]*did you mean `@prod(-2)?`/);
    },
  );

  test.each([
    ["host @prod: 1", "write `host@prod`"],
    ["host@prod@uat: 1", "write `host@prod,uat` for both"],
  ])("%s would miss its key", (line, hint) => expect(refused(`host: 0\n${line}\n`)).toContain(hint));

  test.each(["staging", "prod-9"])("@%s is dropped with a warning, until the settings list it", (name) => {
    const box = project({ "project.yaml": `host: a\nhost@${name}: b\n` });
    const { out, err } = box.agc("inspect", "project.host");
    expect(out).toBe("a\n");
    expect(err).toMatch(/project.yaml:2:1: warning:[\s\S]*`environments`.*`@@`/);
    box.write({ ".agcrc.yaml": `environments: [${name}-x]\n` });
    expect(box.agc("inspect", "project.host").err).toBe("");
  });

  test("under compat they are ordinary keys, and known ones still override", () => {
    const text = "a@prdo: 1\nb@@c: 2\nd: 1\nd@uat: 2\ne@prod: {{ conf.no.such }}\n";
    expect(resolved(text, "--compat")).toEqual({ "a@prdo": 1, "b@@c": 2, d: 2 });
  });

  test("a missing key's error names the suffixes that have it", () => {
    const box = project({
      "project.yaml": 'db: {}\n"@prod": {db: {replica: x}}\n',
      "m/a.tpl": "{{ project.db.replica }}",
    });
    expect(box.fails("build")).toContain("`replica` is set only for `@prod` (project.yaml:2)");
  });
});

import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const B = "_builds/uat/1/m";

/** The files of the module `m`, by path, with their text. */
function built(files, ...flags) {
  const box = project(files);
  box.ok("build", ...flags);
  return Object.fromEntries(
    box
      .list(B)
      .filter((name) => name !== "module.yaml")
      .map((name) => [name, box.read(`${B}/${name}`)]),
  );
}

describe("values", () => {
  test("are the module's, then :Default, the type's, the :values files' and the entry's own, each resolved first", () => {
    expect(
      built({
        "m/module.yaml": "a: module\nb: module\n",
        "m/entries.yaml": `
:Default: {b: default, c: default, f@uat: default, l: [1], gone: 1}
:T: {c: type, d: type}
x:T: {":values": [more.yaml], e: own, f: own, l: !append [2], gone: !delete }
y:T@prod: {":values": prod.yaml}
`,
        "m/more.yaml": "d: file {{ entry.name }}\ne: file\n",
        "m/prod.yaml": "",
        "m/_types/T.tpl": "{{ [a, b, c, d, e, f, l, gone is defined] }}",
      }),
    ).toEqual({ "T/x": '["module", "default", "type", "file x", "own", "own", [1, 2], false]' });
  });

  test.each([[[]], [["--compat"]]])("`entry` and `entries` describe them (%j)", (flags) => {
    const files = built(
      {
        "m/entries.yaml": ':T:\n  :team: web\n  host: "{{ entry.name }}.test"\nb:T:\n  :tier: 1\n',
        "m/z.entries.yaml": "{% for n in ['a'] %}\n{{ n }}:T:\n{% endfor %}\n",
        "m/_types/T.txt.tpl": "{{ entry.type }} {{ entry.tags | jsonify }} {{ entry.values.host }}",
        "m/index.tpl": "{% for e in entries %}{{ e.name }}={{ e.values.host }};{% endfor %}",
      },
      ...flags,
    );
    expect(files).toEqual({
      "T/a.txt": 'T {"team": "web"} a.test',
      "T/b.txt": 'T {"team": "web", "tier": 1} b.test',
      index: "b=b.test;a=a.test;",
    });
  });
});

test("an entry's values merge over the module's, and `entry.values` stays its own", () => {
  expect(
    built({
      "m/module.yaml": "l: [1]\nx: 1\ndb: {h: 1, p: 2}\n",
      "m/entries.yaml": "a:T:\n  l: !append [2]\n  x: !delete\n  db: {h: {{ entry.name }}}\nb:T:\n",
      "m/_types/T.tpl": "{{ [l, x is defined, db, entry.values.db | default(none)] }}",
    }),
  ).toEqual({ "T/a": '[[1, 2], false, {"h": "a", "p": 2}, {"h": "a"}]', "T/b": '[[1], true, {"h": 1, "p": 2}, null]' });
});

test("a type's folder is mirrored under compat too, and a :values file may hold tags", () => {
  const files = {
    "m/entries.yaml": 'a:T: {":values": v.yaml}',
    "m/v.yaml": ":team: x",
    "m/_types/T/etc/c.tpl": "{{ entry.tags.team }}",
  };
  expect(built(files, "--compat")).toEqual({ "a/etc/c": "x" });
});

describe(":out", () => {
  const types = { "m/_types/T.a.tpl": "{{ entry.name }}a", "m/_types/T.b.tpl": "{{ entry.name }}b\n" };

  test("as text joins in entry order, a line each", () => {
    expect(built({ ...types, "m/entries.yaml": ':T: {":out": all}\ny:T:\nx:T:\n' })).toEqual({
      all: "ya\nyb\nxa\nxb\n",
    });
  });

  test("as a map renames and joins, and may use `entry`", () => {
    const entries = ':T:\n  :out:\n    "{{ entry.name }}.one": "{{ entry.name }}.a"\nx:T:\ny:T:\n';
    expect(built({ ...types, "m/entries.yaml": entries })).toEqual({
      "x.one": "xa",
      "T/x.b": "xb\n",
      "y.one": "ya",
      "T/y.b": "yb\n",
    });
    expect(built({ ...types, "m/entries.yaml": 'x:T: {":out": {both: [T/x.b, x.a]}}' })).toEqual({ both: "xb\nxa" });
  });
});

test("types compose, and see the entry that holds them", () => {
  expect(
    built({
      "m/entries.yaml": "shop:App: {port: 1}\n",
      "_types/App/README": "plain",
      "_types/App/entries.yaml":
        '{{ entry.name }}-db:Db: {of: {{ entry.name }}}\nlog:Db: {of: x, ":out": "{{ entry.name }}.txt"}\n',
      "_types/Db.conf.tpl": "{{ entry.name }} {{ of }} {{ port }}",
    }),
  ).toEqual({ "shop/README": "plain", "shop/Db/shop-db.conf": "shop-db shop 1", "log.txt": "log x 1" });
});

test.each([
  ["x:Wbe:\n", "m/entries.yaml:1:1: error: there is no type `Wbe`"],
  [":Wbe: {a: 1}\n", "did you mean `Web`?"],
  ["x@uat:Web: {a: 1}\n", "write `…:Web@uat`"],
  ["a: 1\n", "m/entries.yaml:1:1: error: `a` is no entry"],
  ["x:Web: [1]\n", "an entry must be a map"],
  ["../../../x:Web: {a: 1}\n", "leaves the build"],
  ['x:Web: {a: 1, ":out": ../../x}\n', "leaves the build"],
  ['x:Web: {a: 1, ":out": {new: old}}\n', "it makes Web/x.txt"],
  ['x:Web: {":values": [no.yaml]}\n', "there is no values file `no.yaml`"],
  ["x:Web: {a: 1}\nX:Web: {a: 1}\n", "two uses of `m/_types/Web.txt.tpl`"],
  ["x:Web: {a: 1}\ny:Web:\n", "while making `m/Web/y.txt` for m/entries.yaml:2:1"],
  ["x:Loop:\n", "limit"],
  ["{% if entry.name %}{% endif %}\n", "m/entries.yaml:1:7: error: `entry` cannot be read"],
])("%j is refused", (entries, message) => {
  const box = project({
    "m/entries.yaml": entries,
    "m/_types/Web.txt.tpl": "{{ a }}",
    "m/_types/Loop/entries.yaml": "x:Loop:",
  });
  expect(box.fails("build")).toContain(message);
});

describe("a part of a build", () => {
  const files = {
    "m/entries.yaml": 'a:T: {":team": web}\nb:T: {":team": [db, ops]}\nc:T:\n',
    "m/_types/T.yaml.tpl": "name: {{ entry.name }}",
    "m/other.txt": "x",
  };

  test("is chosen by tags and globs, and goes to a folder or to standard output", () => {
    const box = project(files);
    box.ok("build", "--tag", "team=ops", "--tag", "team=web", "--out", "../part");
    expect(box.list("../part")).toEqual(["m/T/a.yaml", "m/T/b.yaml"]);
    expect(box.ok("build", "--only", "m/T/[bc].*", "--stdout")).toBe("name: b\n---\nname: c");
    expect(box.ok("build", "--tag", "type=T", "--tag", "name=c", "--stdout")).toBe("name: c");
    expect(box.has("_builds")).toBe(false);
  });

  test("does not become a module when it is written into the project", () => {
    const box = project(files);
    box.ok("build", "--out", "out");
    box.ok("build", "--all", "--out", "more");
    box.ok("build", "--out", "out");
    expect(box.ok("info")).toMatch(/^modules: +m$/m);
  });

  test.each([
    [["--only", "m/*"], "add `--out DIR` or `--stdout`"],
    [["--tag", "team=none", "--stdout"], "no output matches `--tag team=none`"],
    [["--out", "m"], "must not be the project's root, or a module"],
    [["--out", "_builds/uat/1"], "outside the builds folder"],
  ])("%j is refused", (flags, message) => expect(project(files).fails("build", ...flags)).toContain(message));
});

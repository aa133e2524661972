import { describe, expect, test } from "vitest";
import { resolvePath } from "../../src/compile/index.js";
import { toPlain } from "../../src/data/index.js";
import { build, built, data, failure, opened, warnings } from "./support.js";

const setting = (...texts) => ({ overlays: { set: texts.map((text) => ({ text })) } });

describe("`:out`", () => {
  const inFolders = (tags) => ({
    "m/eu/entries.yaml": `a:T: {${tags}}`,
    "m/us/entries.yaml": `b:T: {${tags}}`,
    "m/_types/T.tf.tpl": "{{ entry.name }}",
  });

  test("warns when it joins the entries of two folders, unless a tag says that this is meant", async () => {
    expect(await warnings(inFolders('":out": main.tf'))).toMatch(
      /^m\/us\/entries\.yaml:1.*joined in `m\/main\.tf`.*m\/eu\/entries\.yaml:1.*entry\.folder/s,
    );
    expect(await warnings(inFolders('":out": main.tf, ":join": true'))).toBe("");
    expect(await built(inFolders('":out": main.tf'))).toEqual({ "m/main.tf": "a\nb" });
  });

  test.each([false, true])("knows the entry's folder and each output's ending (compat: %s)", async (compat) => {
    const out = '":out": "{{ entry.folder }}/main.{{ entry.ext }}"';
    const files = {
      ...inFolders(out),
      ".agcrc.yaml": `compat: ${compat}`,
      "m/entries.yaml": `c:T: {${out}}`,
      "m/_types/T.tf.json.tpl": '"{{ entry.folder }} {{ entry | list | join }}"',
    };
    const made = await built(files);
    expect(made).toMatchObject({ "m/main.tf": "c", "m/main.tf.json": '". nametypetagsvalues"' });
    if (!compat) expect(made).toMatchObject({ "m/eu/main.tf": "a", "m/us/main.tf": "b" });
    expect(await warnings(files)).toBe("");
  });

  test.each([
    ["kind: T\nname: {{ entry.name }}", "kind: T\nname: a\n---\nkind: T\nname: b"],
    ["# {{ entry.name }}\nkind: T\n", "# a\nkind: T\n---\n# b\nkind: T\n"],
    ["{ {{- entry.name }}: 1}\n", "{a: 1}\n---\n{b: 1}\n"],
    [data("{{ entry.name }}: 1"), "a: 1\n---\nb: 1\n"],
    ["---\nkind: T\n", "---\nkind: T\n---\nkind: T\n"],
    ["kind: T\n---\n", "kind: T\n---\nkind: T\n---\n"],
    ["{{ entry.name }}:\n  kind: T\n", "a:\n  kind: T\nb:\n  kind: T\n"],
    ["- kind: T\n", "- kind: T\n- kind: T\n"],
  ])("puts `---` between YAML documents, but not between the parts of one: %j", async (template, joined) => {
    const files = { "m/entries.yaml": ":T: {':out': all.yaml}\na:T:\nb:T:\n", "m/_types/T.yaml.tpl": template };
    expect(await built(files)).toEqual({ "m/all.yaml": joined });
  });

  test("an error in a later document is placed on its line", async () => {
    const files = {
      "m/entries.yaml": ":T: {':out': all.yaml}\na:T: {v: 1}\nb:T: {v: '@'}\n",
      "m/_types/T.yaml.tpl": "kind: T\nv: {{ v }}\nlast: 1\n",
    };
    expect(await failure(files)).toMatch(/^m\/_types\/T\.yaml\.tpl:2:4.*m\/all\.yaml:6:4/ms);
  });
});

test("a type may lie in a folder of `_types`", async () => {
  const files = {
    "m/entries.yaml": ":K8/basic: {v: 1}\nsvc:K8/basic:\nweb:K8/one:\n",
    "_types/K8/basic/a.txt.tpl": "{{ v }} {{ entry.type }}",
    "m/_types/K8/one.conf.tpl": "{{ entry.name }}",
  };
  expect(await built(files)).toEqual({ "m/svc/a.txt": "1 K8/basic", "m/K8/one/web.conf": "web" });
  expect(await failure({ ...files, "m/entries.yaml": "a:K8/basci:" })).toContain("did you mean `K8/basic`");
  for (const type of ["../_types/K8", "K8/..", "/K8", "K8/"])
    expect(await failure({ ...files, "m/entries.yaml": `a:${type}:` })).toContain("is no entry");
});

test("a module that has only types says what it lacks", async () => {
  expect(await warnings({ "m/_types/T.tpl": "" })).toMatch(/types but no entries.*m\/entries\.yaml/s);
  expect(await warnings({ "m/_types/T.tpl": "", "m/entries.yaml": "a:T@prod:" })).toBe("");
});

describe("paths to entries", () => {
  const FILES = {
    "m/entries.yaml": "a:App: {n: 1}\nb:App: {n: 2}\nc:App: {n: 3}\nc:Db: {port: 4}\n",
    "m/_types/App/entries.yaml": "db:Db: {port: {{ n }} }",
    "m/_types/Db.tpl": "{{ port }}",
  };
  const at = async (path, options) => toPlain(await resolvePath(...(await opened(FILES)), path, options));

  test("name every entry, by its folder where a name repeats", async () => {
    const [a, b, c] = [1, 2, 3].map((n) => ({ n }));
    const dbs = { "c:Db": { port: 4 }, "a/db": { port: 1 }, "b/db": { port: 2 }, "c/db": { port: 3 } };
    expect(await at("m.entries")).toEqual({ a, b, c, ...dbs });
    expect([await at("m.entries.c/db.port"), await at("m.entries.db.port")]).toEqual([3, 1]);
  });

  test("lead `--set` to the outputs", async () => {
    const options = setting("m.entries.a.n=5", "m.entries.b/db.port=6", "m.entries.c:Db.port=7");
    expect(await built(FILES, "uat", options)).toEqual({
      "m/a/Db/db": "5",
      "m/b/Db/db": "6",
      "m/c/Db/db": "3",
      "m/Db/c": "7",
    });
    expect(await at("m.entries.a/db.port", options)).toBe(5);
  });

  test.each([
    ["m.entries.db.port=5", /several folders.*`a\/db`, `b\/db`, `c\/db`/s],
    ["m.entries.a/bd.port=5", /has no entry `a\/bd`.*did you mean `a\/db`/s],
  ])("refuse `--set %s`", async (text, message) => {
    expect(await failure(FILES, "uat", setting(text))).toMatch(message);
  });
});

describe("globs", () => {
  const FILES = { "m/keep.txt": "", "m/other.txt": "", "m/x.bak": "", "m/sub/keep.txt": "", "m/sub/y.tmp": "" };

  test.each([
    ["['[!k]*.txt']", "keep.txt sub/keep.txt sub/y.tmp x.bak"],
    ["['*.txt', '!keep.txt', '*.{bak,tmp}']", "keep.txt sub/keep.txt"],
    ["['./keep.txt', 'x.bak/', 'sub/', '!sub/y.tmp']", "other.txt x.bak"],
  ])("`_ignores: %s` leaves %s", async (globs, left) => {
    const made = await built({ ...FILES, "m/module.yaml": `_ignores: ${globs}` });
    expect(Object.keys(made).sort()).toEqual(left.split(" ").map((name) => `m/${name}`));
  });

  test("those of a sub-folder or a type are taken from there, and may undo the module's", async () => {
    const made = await built({
      ...FILES,
      "m/module.yaml": "_ignores: ['*.*']",
      "m/sub/module.yaml": "_ignores: !append ['!/keep.txt']",
      "m/entries.yaml": "a:T:",
      "_types/T/module.yaml": "_ignores: [/no]",
      "_types/T/no": "",
      "_types/T/yes": "",
    });
    expect(Object.keys(made).sort()).toEqual(["m/a/yes", "m/sub/keep.txt"]);
  });

  test("`!` in `_executable` takes the bit even from a script", async () => {
    const { files } = await build({ "m/module.yaml": "_executable: ['*.sh', '!b.sh']", "m/a.sh": "", "m/b.sh": "#!x" });
    expect(["m/a.sh", "m/b.sh"].map((path) => files.get(path).executable)).toEqual([true, false]);
  });

  test("`--only` takes negation", async () => {
    const made = await built({ ...FILES, "m/module.yaml": "" }, "uat", { only: ["[!o]*.txt", "!m/sub/*"] });
    expect(Object.keys(made)).toEqual(["m/keep.txt"]);
  });
});

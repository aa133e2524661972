import { describe, expect, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { built, data, failure, warnings } from "./support.js";

const object = (kind, name, more = "") => `kind: ${kind}\nmetadata: {name: ${name}${more}}\n`;
const stream = (...documents) => documents.join("---\n");
const UPSTREAM = stream(
  `${object("Deployment", "web")}containers: [{name: a, image: one}, {name: b}]\n`,
  object("Service", "web"),
  object("Role", "r", ", namespace: one"),
  object("Role", "r", ", namespace: two"),
);
const over = (base, body, header = "") => ({
  "_vendor/up.yaml": base,
  "m/a.yaml.tpl": data(body, `base: _vendor/up.yaml\n${header}`),
});
const patch = async (base, body) =>
  parseAllDocuments((await built(over(base, body)))["m/a.yaml"]).map((document) => document.toJS());
const titles = (documents) => documents.map(({ kind, metadata }) => [kind, ...Object.values(metadata)].join(" "));

describe("a base", () => {
  test("with a key both bare and in quotes is refused, as one value would be lost", async () => {
    expect(await failure(over('a: {1: x, "1": y}\n', ""))).toMatch(
      /up\.yaml:1.*the key `1` both with and without quotes/s,
    );
    expect(await patch('a: {k: x, "k": y}\n', "")).toEqual([{ a: { k: "y" } }]);
  });

  test("with a number after the tag `!` is refused, as readers differ on it", async () => {
    expect(await failure(over("a: ! 12\n", ""))).toMatch(/up\.yaml:1.*after the tag `!`/s);
    expect(await patch("a: ! word\n", "")).toEqual([{ a: "word" }]);
  });

  test("warns of a `!delete` only if it misses a key by a typo", async () => {
    const told = (body) => warnings(over("spec: {replicas: 1, paused: true}\n", body));
    expect(String(await told("spec:\n  replcas: !delete\n"))).toMatch(/no `replcas` to delete.*`replicas`/s);
    expect(await told("spec:\n  replicas: !delete\n  strategy: !delete\n")).toHaveLength(0);
  });

  test("is no template, and keeps what a YAML 1.1 reader sees", async () => {
    const base = `# only a comment\n---\n---\na@prod: "{{ x }}"\nb@@c: !delete x\non: 0644\n"off": "0644"\ny: [y, "y", 1e3, 1_000]
d: &d {k: 1, k: 2}\ne: {<<: *d, _delete: true}\n---\nnull\n---\nlast: |\n  x`;
    expect((await built(over(base, ""), "prod"))["m/a.yaml"]).toBe(
      `a@prod: '{{ x }}'\nb@@c: !delete x\non: 0644\n'off': '0644'\ny:\n  - y\n  - 'y'\n  - 1e3\n  - 1_000
d:\n  k: 2\ne:\n  k: 2\n  _delete: true\n---\nlast: x\n`,
    );
  });

  test("keeps the spelling of a key that a patch spells otherwise", async () => {
    const files = over('"on": {a: 1}\n"80": a\noff: 1\n', 'on: {b: 2}\n80: b\n"off": 2\n81: c\n');
    expect((await built(files))["m/a.yaml"]).toBe("'on':\n  a: 1\n  b: 2\n'80': b\noff: 2\n81: c\n");
  });

  test("warns of a folder that is a kustomization, but not of that file by name", async () => {
    const named = (base) => ({ "_up/kustomization.yaml": "namespace: x", "m/a.yaml.tpl": data("", `base: ${base}`) });
    expect(await warnings(named("_up"))).toMatch(/a\.yaml\.tpl:2:1.*does not run kustomize/);
    expect(await warnings(named("_up/kustomization.yaml"))).toBe("");
  });

  test("keeps its integers in JSON", async () => {
    const files = await built({ "_up.yaml": "[0644, 1_0, '07']", "m/a.json.tpl": data("", "base: _up.yaml") });
    expect(JSON.parse(files["m/a.json"])).toEqual([420, 10, "07"]);
  });

  test("is files and folders, chosen by expressions and overrides, and none of them is copied", async () => {
    const files = {
      "m/module.yaml": "v: 2",
      "m/up/b.json": '{"k": 2}',
      "m/up/a/z.yml": "n: 1",
      "m/up/README.md": "",
      "m/_vendor/2.yaml": "n: 3",
      "m/_vendor/unused.yaml": "n: 0",
      "m/prod.yaml": "n: 4",
      "m/never.yaml": "n: 5",
      "m/copied.txt": "",
      "m/a.yaml.tpl": data("", "base: [up/, '_vendor/{{ v }}.yaml']\nbase@prod: prod.yaml"),
      "m/b.yaml.tpl": data("", "base: never.yaml\nwhen: false"),
    };
    expect(await built(files)).toEqual({ "m/a.yaml": "n: 1\n---\nk: 2\n---\nn: 3\n", "m/copied.txt": "" });
    expect(await built(files, "prod")).toEqual({ "m/a.yaml": "n: 4\n", "m/copied.txt": "" });
  });

  test.each([
    ["base: nope.yaml", /a\.yaml\.tpl:2:1.*no file or folder `nope\.yaml`/],
    ["base: ../../x.yaml", /a\.yaml\.tpl:2:1.*outside the project/],
    ["base: _empty", /a\.yaml\.tpl:2:1.*holds no YAML/],
    ["base: {a: 1}", /a\.yaml\.tpl:2:1.*takes text/],
    ["base: _bad.yaml", /_bad\.yaml:1.*invalid YAML/],
    ["data: false\nbase: _bad.yaml", /a\.yaml\.tpl:2.*need a data template/],
    ["split: {{ doc.kind }}.yaml", /a\.yaml\.tpl:2:8.*in quotes/],
    ["bsae: x", /did you mean `base`/],
  ])("refuses %j", async (header, message) => {
    const files = { "_empty/x.txt": "", "_bad.yaml": "a: 1\n  b: 2", "m/a.yaml.tpl": data("", header) };
    expect(await failure(files)).toMatch(message);
  });
});

test("a merge conflict is an error in a base, and a warning in a copy", async () => {
  const conflict = "a: 1\n<<<<<<< ours\nb: 1\n=======\nb: 2\n>>>>>>> theirs\n";
  expect(await failure(over(conflict, ""))).toMatch(/^_vendor\/up\.yaml:2:1: error: .*merge conflict/);
  expect(await warnings({ "m/module.yaml": "", "m/a.txt": conflict })).toMatch(/^m\/a\.txt:2:1: warning: .*conflict/);
});

describe("a document of the body", () => {
  test("merges into the one of its kind and name", async () => {
    const body = `${object("Deployment", "web", ", namespace: x")}containers: !merge:name [{name: a, image: two}]`;
    const [deployment, service] = await patch(UPSTREAM, body);
    expect(deployment).toEqual({
      kind: "Deployment",
      metadata: { name: "web", namespace: "x" },
      containers: [{ name: "a", image: "two" }, { name: "b" }],
    });
    expect(service).toEqual({ kind: "Service", metadata: { name: "web" } });
  });

  test("goes by namespace and group where a name repeats", async () => {
    const all = await patch(UPSTREAM, `${object("Role", "r", ", namespace: two")}n: 1`);
    expect(all.map(({ n }) => n)).toEqual([undefined, undefined, undefined, 1]);
    const base = stream(`apiVersion: v1\n${object("Service", "s")}`, `apiVersion: a.dev/v1\n${object("Service", "s")}`);
    const services = await patch(base, `apiVersion: a.dev/v1\n${object("Service", "s")}n: 1`);
    expect(services.map(({ n }) => n)).toEqual([undefined, 1]);
  });

  test("merges into the only one", async () => {
    expect(await patch("a: {b: 1, c: 2}\nl: [1]", "a: {b: !delete , d: 3}\n---\nl: !append [2]")).toEqual([
      { a: { c: 2, d: 3 }, l: [1, 2] },
    ]);
  });

  test("merges into all for which `_match` holds, to which a missing key is false", async () => {
    const body = stream(
      "_match: doc.metadata.namespace == 'one' or doc.containers[0].name == 'a'\nmetadata: {x: {{ env.name }} }\n",
      "_match: doc.spec.a.b\n_add: true\nkind: New\nmetadata: {}\n",
    );
    expect(titles(await patch(UPSTREAM, body))).toEqual([
      "Deployment web uat",
      "Service web",
      "Role r one uat",
      "Role r two",
      "New",
    ]);
  });

  test("adds and deletes, by environment", async () => {
    const body = stream(
      "_match: doc.kind == 'Role'\n_delete: true\n",
      `${object("Service", "web")}_delete@prod: true\n`,
      `${object("Deployment", "web", ", namespace: x")}_add: true\n`,
      `${object("Job", "j", ", namespace: x")}_add: true\n`,
      `${object("Job", "j", ", namespace: y")}_add: true\n`,
    );
    expect(titles(await patch(UPSTREAM, body))).toEqual(["Deployment web x", "Service web", "Job j x", "Job j y"]);
    expect(titles(await patch(object("A", "a"), `${object("B", "b")}_add: true`))).toEqual(["A a", "B b"]);
  });

  test("deletes an item of a list", async () => {
    const base = "l: [{name: a}, {name: b}, {name: c, _delete: true}]\n";
    expect(await patch(base, "l: !merge:name [{name: a, _delete: true}, {name: b, _delete: {{ false }} }]")).toEqual([
      { l: [{ name: "b" }, { name: "c", _delete: true }] },
    ]);
  });

  test("reaches the objects of a `kind: List`, which stays a list", async () => {
    const list = "kind: List\nitems:\n- {kind: A, metadata: {name: a}}\n- {kind: B, metadata: {name: b}}\n";
    expect(await patch(list, stream(`${object("A", "a")}n: 1\n`, `${object("B", "b")}_delete: true`))).toEqual([
      { kind: "List", items: [{ kind: "A", metadata: { name: "a" }, n: 1 }] },
    ]);
  });

  test.each([
    [UPSTREAM, object("Deployment", "wbe"), /a\.yaml\.tpl:6.*no `Deployment wbe`.*did you mean `Deployment web`/s],
    [UPSTREAM, object("Role", "r"), /`Role r` 2 times.*namespace `one`.*namespace `two`/s],
    [UPSTREAM, object("Role", "r", ", namespace: three"), /no `Role r` in the namespace `three`/],
    [UPSTREAM, "a: 1", /does not say which document.*Deployment web, Service web/s],
    [UPSTREAM, "_match: doc.kind == 'Servce'", /a\.yaml\.tpl:5.*holds for no document/],
    [UPSTREAM, "_match: dco.kind == 'Service'", /a\.yaml\.tpl:5.*dco/],
    [UPSTREAM, "_match: {kind: Service}", /takes an expression/],
    [UPSTREAM, "_match: doc.kind = 1", /a\.yaml\.tpl:5/],
    [UPSTREAM, `${object("Service", "web")}_delte: true`, /did you mean `_delete`/],
    [UPSTREAM, `${object("Service", "web")}_delete: "false"`, /takes true or false/],
    ["l: [{name: a}]", "l: !merge:name [{name: b, _delete: true}]", /a\.yaml\.tpl:5:17.*meets nothing/],
    [UPSTREAM, `${object("Job", "j")}_add: true\nl: [{name: b, _delete: true}]`, /a\.yaml\.tpl:8:5.*meets nothing/],
    ["l: [{name: a}]", "l: [{name: a, $patch: delete}]", /kustomize's.*_delete: true/s],
    [UPSTREAM, "[1]", /must be a map/],
    [object("A", "web"), object("A", "wbe"), /no `A wbe`/],
    [object("A", "web"), "kind: B", /does not say which/],
    [object("A", "a", ", namespace: x"), `${object("A", "a", ", namespace: y")}_delete: true`, /no `A a` in/],
  ])("is refused where it could change the wrong one (%#)", async (base, body, message) => {
    expect(await failure(over(base, body))).toMatch(message);
  });
});

describe("`split`", () => {
  test("writes a file for each document, in the format of its name", async () => {
    const base = stream(object("A", "a"), "kind: List\nitems: [{kind: B, metadata: {name: b}}]\n");
    const split = "split: \"{{ env }}/{{ doc.metadata.name }}.{{ 'json' if doc.kind == 'B' else 'yaml' }}\"";
    expect(await built(over(base, "", split))).toEqual({
      "m/uat/a.yaml": "kind: A\nmetadata:\n  name: a\n",
      "m/uat/b.json": '{\n  "kind": "B",\n  "metadata": {\n    "name": "b"\n  }\n}\n',
    });
  });

  test.each([
    ["{{ doc.kind }}.yaml", /a\.yaml\.tpl:3.*two documents the file `m\/Role\.yaml`.*up\.yaml:8.*up\.yaml:11/s],
    ["{{ doc.metadata.namespace }}.yaml", /a\.yaml\.tpl:3.*namespace.*for `Deployment web` at/s],
    ["{{ '' }}", /gives no name/],
    ["../../x.yaml", /leaves the build/],
    [
      "{{ 'module' if doc.kind == 'Service' else doc.metadata | join }}{{ doc.metadata.namespace | default }}.yaml",
      /both make `m\/module.yaml`/,
    ],
  ])("refuses %s", async (name, message) => {
    expect(await failure(over(UPSTREAM, "", `split: "${name}"`))).toMatch(message);
  });
});

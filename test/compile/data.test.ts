import { describe, expect, test } from "vitest";
import { ProjectCompiler } from "../../src/compile/index.js";
import { sandbox } from "../support/sandbox.js";
import { built, data, failure, opened, warnings } from "./support.js";

describe("a data template", () => {
  test("writes any value whole, with its order, spelling and tags", async () => {
    const files = await built({
      "m/module.yaml": 'note: "fix #12"\ntag: "1.10"\npem: "a\\nb: c\\n"\nres: {z: 1, a: 0x1F}\n',
      "m/a.yaml.tpl": data(
        "z: {{ note }}\ntag: {{ tag }}\npem: {{ pem }}\nres: {{ res }}\non: 0644\nv: 1.10\nid: !Ref X # gone\n",
      ),
    });
    expect(files["m/a.yaml"]).toBe(
      "z: 'fix #12'\ntag: '1.10'\npem: |\n  a\n  b: c\nres:\n  z: 1\n  a: 0x1F\non: 0644\nv: 1.10\nid: !Ref X\n",
    );
  });

  test("takes overrides and merge tags, and leaves out what is for other environments", async () => {
    const files = {
      "m/a.yaml.tpl": data('n: 1\nn@prod: 6\nl: [a]\nl@prod: !append [b]\n---\n---\n"@prod": {kind: Budget}\n'),
    };
    expect((await built(files))["m/a.yaml"]).toBe("n: 1\nl:\n  - a\n");
    expect((await built(files, "prod"))["m/a.yaml"]).toBe("n: 6\nl:\n  - a\n  - b\n---\nkind: Budget\n");
  });

  test.each([
    ["a.json", "a: {{ x }}\nid: !Ref X", '{\n  "a": "C:\\\\t",\n  "id": {\n    "Ref": "X"\n  }\n}\n'],
    ["a.json", '[1, {"a": "{{ x }}"}]', '[\n  1,\n  {\n    "a": "C:\\\\t"\n  }\n]\n'],
    ["a.json", '{"a": 1e3, // c\n"b@uat": {{ 1 }} }', '{\n  "a": 1e3,\n  "b": 1\n}\n'],
    ["a.json", "[a]", '[\n  "a"\n]\n'],
    ["a.toml", "t: {a: {{ x }} }\nn: 1", 'n = 1\n\n[t]\na = "C:\\\\t"\n'],
    ["a.YML", "- {{ x }}\n---\n{{ x }}\n---\nnull\n", "- C:\\t\n---\nC:\\t\n---\nnull\n"],
    ["a.yaml", "{% for n in [1, 2] %}\n---\nk{{ n }}: {{ n }}\n{% endfor %}", "k1: 1\n---\nk2: 2\n"],
    ["a.yaml", "", ""],
  ])("writes %s from %j", async (name, body, text) => {
    expect((await built({ "m/module.yaml": "x: C:\\t", [`m/${name}.tpl`]: data(body) }))[`m/${name}`]).toBe(text);
  });

  test("is chosen by the globs of a setting, unless its header says otherwise", async () => {
    const files = await built({
      ".agcrc.yaml": "templates: {data: [m/*.json.tpl]}",
      "m/a.json.tpl": "a: 1",
      "m/b.json.tpl": data("[1]", "data: false"),
      "m/rc.tpl": data("a: [1]", "data: toml"),
    });
    expect(files).toMatchObject({ "m/a.json": '{\n  "a": 1\n}\n', "m/b.json": "[1]", "m/rc": "a = [1]\n" });
  });

  test.each(["jinja2", "ansible"])("cannot be broken by a value in the dialect %s either", async (dialect) => {
    const files = await built({
      ".agcrc.yaml": `dialect: ${dialect}`,
      "m/module.yaml": 'x: "a #b"',
      "_a #b/up.yaml": "a: 0",
      "m/a.yaml.tpl": data("a: {{ x }}\non: 0644\nb: 1\nb@uat: 2\n", "base: _{{ x }}"),
    });
    expect(files["m/a.yaml"]).toBe("a: 'a #b'\non: 0644\nb: 2\n");
  });

  test("sees the values of an entry and of a header's output, and reads earlier outputs", async () => {
    const files = await built({
      "m/0.sh": "echo\n",
      "m/entries.yaml": "a:T: {n: 1}",
      "m/_types/T.yaml.tpl": data("{{ entry.name }}: {{ n }}"),
      "m/o.tpl": data("n: {{ n }}\nu: {{ ['0.sh'] | aws_userdata }}", "data: true\noutputs: {x.yaml: {n: 2}}"),
    });
    expect(files["m/T/a.yaml"]).toBe("a: 1\n");
    expect(files["m/x.yaml"]).toMatch(/^n: 2\nu:\n.*echo/s);
  });

  test.each([
    ["a.conf", "a: 1", /a\.conf\.tpl:1:1.*does not say which.*data: yaml/s],
    ["a.json", "a: 1\n---\nb: 2", /a\.json\.tpl:6:1.*holds one document.*`split`/s],
    ["a.json", '"@prod": {a: 1}', /needs a document.*`when`/s],
    ["a.toml", "a = 1", /body of a data template is YAML/],
    ["a.toml", "a: ~", /a\.toml\.tpl:4.*TOML has no null/],
    ["a.yaml", "a: 1\nb: {{ nope }}", /a\.yaml\.tpl:5:7.*nope/],
    ["a.yaml", "a: 1\n{{ nope }}: 2", /a\.yaml\.tpl:5:4.*nope/],
    ["a.yaml", "a: 1\n<<: {{ nope }}", /a\.yaml\.tpl:5:8.*nope/],
    ["a.yaml", "a: 1\na: 2", /a\.yaml\.tpl:5:1.*duplicate key/],
  ])("refuses %s of %j", async (name, body, message) => {
    expect(await failure({ [`m/${name}.tpl`]: data(body) })).toMatch(message);
  });
});

test("a patch with no base gets a warning", async () => {
  expect(await warnings({ "m/a.yaml.tpl": data("kind: A\n_delete: true") })).toMatch(/a\.yaml\.tpl:5:1.*no base/);
});

test("`agc render` takes a data template", () => {
  const box = sandbox({
    "up.yaml": "kind: A\n---\nkind: B\n",
    "a.json.tpl": data("n: {{ n }}\nn@prod: 6"),
    "all.tpl": data("_match: true\nn: {{ n }}", 'base: up.yaml\nsplit: "{{ doc.kind }}.yaml"'),
  });
  expect(box.ok("render", "a.json.tpl", "--set", "n=1", "-e", "prod")).toBe('{\n  "n": 6\n}\n');
  box.ok("render", "all.tpl", "--set", "n=1", "--out", "out");
  expect([box.list("out"), box.read("out/B.yaml")]).toEqual([["A.yaml", "B.yaml"], "kind: B\nn: 1\n"]);
});

describe("the trace of a data template", () => {
  const FILES = {
    "m/module.yaml": "tag: v1\nres:\n  cpu: 1\n  mem: 2\n",
    "_vendor/up.yaml": "kind: A\nres:\n  disk: 3\nlist:\n  - name: a\n  - name: b\n",
  };
  const BODY = 'image: "x:{{ tag }}"\nres: {{ res }}\nlist: !merge:name\n  - name: b\n    n: 1\n    n@uat: 2\n';

  /** For each line of an output: its text, where that comes from, and where the value that it prints does. */
  async function traced(name) {
    const [project, conf] = await opened({ ...FILES, [`m/${name}.tpl`]: data(BODY, "base: _vendor/up.yaml") });
    const compiler = (await ProjectCompiler.open(project)).start(conf);
    compiler.compileFolder("m");
    const { jobs, file } = compiler.renderer.outputs.get(`m/${name}`);
    const trace = compiler.renderer.traceOutput(jobs);
    expect(trace.text).toBe(Buffer.from(file.bytes).toString());
    const at = (place) => (place ? ` ${place.file.replace(/.*\/|\..*/g, "")}:${place.line}` : "");
    return Array.from(trace.text.matchAll(/^.*\w/gm), ({ 0: line, index }) => {
      const { place, cell } = trace.at(index + line.length - 1);
      return `${line.match(/[\w:]*\w/g).join(" ")} <-${at(place)}${at(cell?.place) === at(place) ? "" : at(cell?.place)}`;
    });
  }

  test.each(["a.yaml", "a.json", "a.toml"])("leads from each line of %s to its source and its value", async (name) => {
    expect(await traced(name)).toEqual(
      expect.arrayContaining([
        "kind A <- up:1",
        "res <- up:2",
        "disk 3 <- up:3",
        "cpu 1 <- a:5 module:3",
        "mem 2 <- a:5 module:4",
        "name a <- up:5",
        "n 2 <- a:9",
        "image x:v1 <- a:4 module:1",
      ]),
    );
  });
});

import { symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { adoption } from "../../src/index.js";
import { adopted } from "../support/adoption.js";
import { sandbox } from "../support/sandbox.js";

const DATA = "{#---\ndata: true\n---#}\n";
const each = (names, files) => Object.fromEntries(names.split(" ").map((name, index) => [name, files(name, index)]));
const textOf = ({ bytes }) => Buffer.from(bytes).toString();

describe("data", () => {
  test("overrides have the shortest suffixes that name what they mean", async () => {
    const values = {
      qa: [1, "a"],
      "load-gpu": [1, "a"],
      "load-non-gpu": [1, "b"],
      "prod-eu": [6, "a"],
      "prod-us": [6, "a"],
    };
    const { sources } = await adopted(
      each(Object.keys(values).join(" "), (name) => ({
        "a.yaml": `replicas: ${values[name][0]}\nkind: ${values[name][1]}\nhost: ${name}.test\n`,
      })),
    );
    expect(sources["app/a.yaml.tpl"]).toBe(
      `${DATA}replicas: 1\nreplicas@prod: 6\nkind: a\nkind@load-non-gpu: b\nhost: {{ env.name }}.test\n`,
    );
  });

  test("a prefix takes no value that only a few of its environments have", async () => {
    const zones = ["x", "x", "x", "a", "a", "b", "c", "d"];
    const { sources } = await adopted(
      each("dev qa uat prod-1 prod-2 prod-3 prod-4 prod-5", (_, index) => ({
        "a.json": `{"zone": "${zones[index]}"}`,
      })),
    );
    expect(sources["app/a.json.tpl"]).toContain("zone@prod-1,prod-2: a\n");
  });

  test("list items are paired by name, and one that only some have is a section", async () => {
    const { sources } = await adopted({
      dev: { "a.yaml": "env: [{name: DEBUG, value: a}, {name: TTL, value: b}]" },
      prod: { "a.yaml": "env: [{name: TTL, value: c}]" },
    });
    expect(sources["app/a.yaml.tpl"]).toBe(
      `${DATA}env:\n  - "@dev":\n      name: DEBUG\n      value: a\n  - name: TTL\n    value: b\n    value@prod: c\n`,
    );
  });

  test("a tag that several images share is one value", async () => {
    const { sources } = await adopted(
      each("dev qa prod", (_, index) => ({
        "web.yaml": `image: shop/web:1.${8 + index}\n`,
        "job.yaml": `image: shop/job:1.${8 + index}\n`,
      })),
    );
    expect(sources["app/web.yaml.tpl"]).toBe(`${DATA}image: shop/web:{{ image_tag }}\n`);
    expect(sources["app/module.yaml"]).toContain("image_tag@prod: '1.10'\n");
  });

  test("tags, spelling, and what looks like a template stay as they are", async () => {
    const text = (name) =>
      `bucket: !Sub $\{Stack}-${name}\nmode: 0644\nversion: 1.10\non: yes\nroot@prod: x\nalert: '{{ $labels.job }}'\n`;
    const { built, sources } = await adopted(each("dev prod", (name) => ({ "a.yaml": text(name) })));
    expect(textOf(built.prod["a.yaml"])).toBe(text("prod"));
    expect(sources["app/a.yaml.tpl"]).toContain("-{{ env.name }}\n");
  });

  test("comments that the environments agree on stay in the template", async () => {
    const text = (name) => `# Like {{ x }}\nn: ${name.length} # for ${name}\nl:\n  # first\n  - a: 1 # one\n`;
    const { sources } = await adopted(each("dev prod", (name) => ({ "a.yaml": text(name) })));
    expect(sources["app/a.yaml.tpl"]).toBe(
      `${DATA}# Like {{ '{{ x }}' }}\nn: 3\nn@prod: 4\nl:\n  # first\n  - a: 1 # one\n`,
    );
  });

  test("it says what the builds do not keep", async () => {
    const { plan } = await adopted({
      dev: { "a.yaml": "a: &x 1\nb: *x\n", "b.toml": "a = 1 # why\n", "c.json": '{"a": 1, "b": "#"}' },
      prod: { "a.yaml": "a: 2\nb: '# &'\n", "b.toml": "a = 2\n", "c.json": '{"b": "#", "a": 1}' },
    });
    expect(adoption.text(plan).split("\n").slice(2)).toEqual([
      "not kept in builds: the comments of b.toml",
      "not kept in builds: the anchors (now written out) of a.yaml",
      "not kept in builds: each environment's own order of keys in c.json",
      "not kept in builds: the indentation and quoting of a.yaml, b.toml, c.json",
    ]);
  });

  test.each([
    ["a byte-order mark", "a.yaml", "\ufeffa: 1\r\nb: N\r\n"],
    ["a key twice", "a.yaml", "a: 1\na: N\n"],
    ["a Go template", "a.yaml", "a: {{ .Values.a }}\nb: N\n"],
    ["agc's own tags", "a.yaml", "a: !secret x\nb: !delete y\nc: N\n"],
    ["agc's own keys", "a.json", '{"_delete": true, "b": N}'],
    ["only text", "a.yml", "some\nwords N\n"],
    ["SOPS's signature", "a.yaml", "a:   ENC[N]\nsops: {mac: x}\n"],
    ["comments", "a.json", '// c\n{"a": N}\n'],
  ])("a file with %s keeps its bytes", async (_, path, text) => {
    const folders = each("dev prod", (_name, index) => ({ [path]: text.replace(/\bN\b/, index) }));
    const { built } = await adopted(folders);
    for (const name of ["dev", "prod"]) expect(textOf(built[name][path])).toBe(folders[name][path]);
  });
});

describe("other files", () => {
  test("words that differ are values, named for what they set", async () => {
    const { sources } = await adopted({
      dev: { "a.conf": 'url = pg://app@db1.test:5432/x\nzones = ["a"]\nworkers 1;\nname dev;\ndebug on;\n' },
      prod: { "a.conf": 'url = pg://app@db2.test:6432/x\nzones = ["a", "b"]\nworkers -1;\nname prod;\n' },
    });
    expect(sources["app/a.conf.tpl"].split("\n")).toEqual([
      "url = pg://app@{{ url_host }}.test:{{ url_port }}/x",
      "zones = {{ zones }}",
      "workers {{ workers }};",
      "name {{ env.name }};",
      "{% if env.name == 'dev' %}",
      "debug on;",
      "{% endif %}",
      "",
    ]);
    expect(sources["app/module.yaml"]).toContain("workers: 1\nworkers@prod: -1\n");
  });

  test("a file that all share is copied, and one that only some have gets `when`", async () => {
    const { sources } = await adopted(
      each("dev prod-eu prod-us", (name) => ({
        "a.yaml": "a:   {{ b }} # c",
        ...(name !== "dev" && { "b.txt": "b" }),
      })),
    );
    expect(sources["app/a.yaml"]).toBe("a:   {{ b }} # c");
    expect(sources["app/b.txt.tpl"]).toBe("{#---\nwhen: env.base == 'prod'\n---#}\nb");
  });

  test("binary files that differ come back", async () => {
    const { built } = await adopted(each("dev prod", (_, index) => ({ "a.bin": Buffer.from([0, 255, index]) })));
    expect([[...built.dev["a.bin"].bytes], [...built.prod["a.bin"].bytes]]).toEqual([
      [0, 255, 0],
      [0, 255, 1],
    ]);
  });
});

describe("the command", () => {
  const FOLDERS = { "envs/dev/a.yaml": "a: 1\n", "envs/prod/a.yaml": "a: 2\n" };

  test("takes names for the environments and the module, and a dry run writes nothing", () => {
    const box = sandbox(FOLDERS);
    const args = ["adopt", "qa=envs/dev", "envs/prod/", "--out", "new", "--module", "web"];
    box.ok(...args, "--dry-run");
    expect(box.has("new")).toBe(false);
    box.ok(...args);
    box.ok("-C", "new", "build", "--all");
    expect(box.read("new/_builds/qa/1/web/a.yaml")).toBe("a: 1\n");
    expect(box.has("new/_builds/qa/1/web/module.yaml")).toBe(false);
  });

  test.each([
    [["envs/dev", "envs/none"], "new", "there is no folder `envs/none`"],
    [["envs/dev", "DEV=envs/prod"], "new", "would both be the environment"],
    [["a,b=envs/dev"], "new", "`a,b` cannot be the name of an environment"],
    [["envs/dev"], "envs/prod", "`envs/prod` exists, and is not an empty folder"],
    [["envs/dev"], "envs/dev/new", "the project cannot lie inside `envs/dev`"],
    [["linked"], "new", "`linked/b.yaml` is a link"],
  ])("refuses %j into %s", async (folders, out, message) => {
    const box = sandbox({ ...FOLDERS, "linked/a.yaml": "" });
    symlinkSync("a.yaml", box.path("linked/b.yaml"));
    await expect(adoption.plan(folders, { out, cwd: box.root })).rejects.toThrow(message);
  });
});

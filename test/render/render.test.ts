import { describe, expect, test } from "vitest";
import { openProject, render } from "../../src/index.js";
import { AGC, sandbox } from "../support/sandbox.js";

const pipe = (box, input, ...args) => box.run(process.execPath, [AGC, ...args], { input });

describe("values", () => {
  test("later wins: the setting, variables, files in each format, --set", () => {
    const box = sandbox(
      {
        ".agcrc.yaml": "values: {a: 1.10, b: setting, c: setting}",
        "v.json": '{"c": "{{ json }}", "d": "json"}',
        "v.toml": 'd = "toml"\ne = "toml"\nbig = 7205759403792793611',
        ".env": '# note\nexport e="dot\\nenv" # why\nf=007\n',
        "t.j2": "{{ [a, b, c, d, e, f, g, big] }}",
      },
      { b: "variable" },
    );
    expect(box.ok("render", "t.j2", "--env-vars", "-f", "v.json", "-f", "v.toml", "-f", ".env", "--set", "g=1")).toBe(
      '[1.10, "variable", "{{ json }}", "toml", "dot\\nenv", "007", 1, 7205759403792793611]',
    );
  });

  test("a YAML file reads its own keys as they end up, and earlier values in statements too", () => {
    const box = sandbox({
      "a.yaml": "zones: [a, b]\nurl: x://{{ host }}\n",
      "b.yaml":
        "host: one\nall: {{ zones | jsonify }}\n{% for n in range(zones | length) %}\nk{{ n }}: {{ host }}\n{% endfor %}\n",
    });
    expect(JSON.parse(box.ok("resolve", "a.yaml", "b.yaml", "--set", "host=two", "--json"))).toEqual({
      zones: ["a", "b"],
      url: "x://two",
      host: "two",
      all: ["a", "b"],
      k0: "two",
      k1: "two",
    });
    box.write({ "b.yaml": "host: one\n{% if host %}{% endif %}\n" });
    expect(box.fails("resolve", "b.yaml")).toContain("b.yaml:2:7: error: this is a cycle");
  });

  test("-e drops other environments in silence; without it suffixes stay", () => {
    const box = sandbox({ "v.yaml": 'a: 1\na@prod: 2\na@qa: 3\n"@qa": {b: 1}\n"@timestamp": t\n' });
    expect(box.agc("resolve", "v.yaml", "-e", "prod-7")).toEqual({ code: 0, out: "a: 2\n'@timestamp': t\n", err: "" });
    expect(box.ok("resolve", "v.yaml")).toBe("a: 1\na@prod: 2\na@qa: 3\n'@qa':\n  b: 1\n'@timestamp': t\n");
  });

  test("keys that only look like overrides outlive -e, and merge tags outlive its absence", () => {
    const box = sandbox({
      "v.yaml": 'p: {"@timestamp": {type: date}, "@uat": {a: 1}}\n',
      "v.json": '{"@context": {}, "react@18": 1, "h": 1, "h@prod": 2, "h@uat": 3}',
      "tags.yaml": "d@prod: !delete\nl@prod: !append [1]\n",
    });
    const values = JSON.parse(box.ok("resolve", "v.yaml", "v.json", "-e", "prod", "--json"));
    expect(values).toEqual({ p: { "@timestamp": { type: "date" } }, "@context": {}, "react@18": 1, h: 2 });
    expect(box.ok("resolve", "tags.yaml")).toBe("d@prod: !delete ''\nl@prod: !append\n  - 1\n");
  });

  test("TOML keeps the spelling of floats and times, and the last of a name in .env wins", () => {
    const toml =
      'v = 1.10 # 2.50\nl = [1e-3, "a = 1.50"]\nat = 2031-04-09T07:32:00.123456Z\ns = """\r\na\r\nb"""\n[1.10]\n';
    const box = sandbox({ "v.toml": toml, "A.ENV": "e=1\ne=2\n", "t.tpl": "{{ v }} {{ l }} {{ at }} {{ s }} {{ e }}" });
    expect(box.ok("render", "t.tpl", "-f", "v.toml", "-f", "A.ENV")).toBe(
      '1.10 [1e-3, "a = 1.50"] 2031-04-09T07:32:00.123456Z a\nb 2',
    );
  });

  test("TOML keeps the order of keys that are numbers, wherever they stand", () => {
    const toml = `mode = 0o644
n = [1_000, +1.50, -inf, 2031-04-09 07:32:00, true]
l = [ # ] \u2028 ]
  {b = 1, 2 = [{z = 0, 1 = 0}], "1" = {}},
  [[0x1F], '[x]'],
]
__proto__ . 7.'a.b' = """"=""""
[ports.443]
b = 1
80 = 2
[[ports.80]]
"" = 1
`;
    expect(sandbox({ "v.toml": toml }).ok("convert", "v.toml", "--to", "yaml")).toBe(`mode: 420
'n':
  - 1000
  - +1.50
  - -.inf
  - 2031-04-09 07:32:00
  - true
l:
  - b: 1
    '2':
      - z: 0
        '1': 0
    '1': {}
  - - - 0x1F
    - '[x]'
__proto__:
  '7':
    a.b: '"="'
ports:
  '443':
    b: 1
    '80': 2
  '80':
    - '': 1
`);
  });

  test("`default:` and the environment's section are merged", () => {
    const box = sandbox({
      "v.yaml": "default:\n  url: {{ host }}:{{ port }}\n  port: 1\nlive: {host: a}\ndev: {host: {{ nope }}}\n",
    });
    expect(box.ok("resolve", "v.yaml", "-e", "live")).toBe("url: a:1\nport: 1\nhost: a\n");
  });

  test("an environment with no section takes `default:`", () => {
    const box = sandbox({
      "v.yaml": "default: {host: a}\nproduction: {host: b}\n",
      "w.yaml": "default: {a: 1}\nb: 2\n",
    });
    expect(box.agc("resolve", "v.yaml", "-e", "staging")).toEqual({ code: 0, out: "host: a\n", err: "" });
    expect(box.agc("resolve", "v.yaml", "-e", "prodution").err).toContain("did you mean `production`?");
    expect(box.ok("resolve", "w.yaml", "-e", "staging")).toBe("default:\n  a: 1\nb: 2\n");
  });

  test("standard input is the template or the values", () => {
    const box = sandbox({ "t.tpl": "{{ a }}" });
    expect(pipe(box, "{{ a }}!", "render", "-", "--set", "a=1").out).toBe("1!");
    expect(pipe(box, "a: 2", "render", "t.tpl", "-f", "-").out).toBe("2");
    expect(pipe(box, "x\n{{ a }}", "render", "-").err).toMatch(/^<stdin>:2:4: error/);
    expect(box.sh("agc render t.tpl -f <(echo 'a: 3')").out).toBe("3");
  });

  test.each([
    ["v.env", "a=1\nnot an assignment\n", "v.env:2:1: error: expected `NAME=value`"],
    ["v.env", 'a="open\n', "v.env:1:3: error: this quote must close"],
    ["v.toml", "a = 1\nb = \n", "v.toml:2:"],
    ["v.json", '{"a": 1\n"b": 2}', "v.json:2:1: error: invalid JSON: comma expected"],
    ["v.yaml", "- 1\n", "v.yaml:1:1: error: a values file must be a map"],
  ])("%s %j is refused in place", (name, text, message) =>
    expect(sandbox({ [name]: text }).fails("resolve", name)).toContain(message),
  );
});

test("a filter or test may have Ansible's full name", () => {
  const box = sandbox({
    t: "{{ [1] | ansible.builtin.to_json }} {{ ['ab', 'b'] | select('ansible.builtin.match', 'a') }}",
  });
  expect(box.ok("render", "t")).toBe('[1] ["ab"]');
});

describe("outputs", () => {
  test("the name that `--out` gives says what must parse", () => {
    const box = sandbox({ "t.j2": "a: b: c\n" });
    expect(box.fails("render", "t.j2", "--out", "o.yaml")).toMatch(/^t.j2:1:.*`o.yaml` comes out as invalid YAML/);
    expect(box.has("o.yaml")).toBe(false);
    expect(box.ok("render", "t.j2", "--out", "/dev/stdout")).toBe("a: b: c\n");
  });

  test("`newlineSequence` sets the line ends of a template's own text", () => {
    const box = sandbox({ ".agcrc.yaml": 'templates: {newlineSequence: "\\r\\n"}', "t.j2": "a\n{{ b }}\r\n" });
    expect(box.ok("render", "t.j2", "--set-string", "b=1\n2")).toBe("a\r\n1\n2\r\n");
  });

  test("a file that exists needs --force", () => {
    const box = sandbox({ "t.tpl": "new", out: "old" });
    expect(box.fails("render", "t.tpl", "--out", "out")).toContain("--force");
    expect(box.read("out")).toBe("old");
    box.ok("render", "t.tpl", "--out", "out", "--force");
    expect(box.read("out")).toBe("new");
  });

  test("a folder is mirrored as a module is", () => {
    const box = sandbox({
      "t/module.yaml": "a: own\nb: own\n",
      "t/{{ a }}.conf.j2": "{{ b }}{% include 'lib' %}{{ 'x' | shout }}",
      "t/entries.yaml": "x:T:",
      "t/_types/T.txt.tmpl": "{{ entry.name }}",
      "t/sub/copy": "{{ a }}",
      "../inc/lib": "!",
      "../f/f.cjs": "module.exports = { shout: (text) => text.toUpperCase() };",
    });
    box.ok("render", "t", "--set", "b=set", "-I", "../inc", "--filters", "../f", "--out", "out");
    expect(box.list("out")).toEqual(["T/x.txt", "own.conf", "sub/copy"]);
    expect(box.read("out/own.conf")).toBe("set!X");
    expect(box.ok("render", "t", "--set", "b=1", "-I", "../inc", "--filters", "../f")).toBe("{{ a }}\nx\n1!X");
  });

  test("a folder's sub-folders are mirrored under --compat too, and filters that are not loaded are named", () => {
    const box = sandbox({
      "t/sub/a.j2": "{{ 1 | one }}",
      "f/a.cjs": 'module.exports = require("./lib/one.cjs");',
      "f/lib/one.cjs": "exports.one = () => 'one';",
      "f/b.py": "",
      "f/more/c.js": "",
    });
    const { err } = box.agc("render", "t", "--compat", "--filters", "f", "--out", "out");
    expect(box.read("out/sub/a")).toBe("one");
    expect(err.match(/^\S+(?=: warning)/gm)).toEqual(["f/b.py", "f/more"]);
  });

  test("entries are printed, chosen by tag, and resolved with their defaults", () => {
    const box = sandbox({ "t/_types/Site.yaml.tpl": "{{ host }}: {{ port }}" });
    expect(box.agc("render", "t").err).toMatch(/gives no file[\s\S]*`t\/entries.yaml`, which is missing/);
    const entries =
      ':Default: {port: 80, port@prod: 443}\n:Site:\n  host: "{{ entry.name }}.test"\na:Site: {:team: web}\nb:Site:\n';
    box.write({ "t/entries.yaml": entries, "in.yaml": entries });
    expect(box.ok("render", "t")).toBe("a.test: 80\n---\nb.test: 80");
    expect(box.ok("render", "t", "--tag", "team=web", "-e", "prod")).toBe("a.test: 443");
    for (const args of [["t"], ["in.yaml", "--entries"]]) {
      expect(JSON.parse(box.ok("resolve", ...args, "-e", "prod", "--json"))).toEqual({
        "a:Site": { ":team": "web", port: 443, host: "a.test" },
        "b:Site": { port: 443, host: "b.test" },
      });
    }
  });

  test("a folder's values read themselves, and its earlier output is left out", () => {
    const box = sandbox({ "module.yaml": "a: 1\nb: {{ module.a }}\n", "x.tpl": "{{ b }}" });
    for (const _ of [1, 2]) box.ok("render", ".", "--out", "out", "--force");
    expect([box.list("out"), box.read("out/x")]).toEqual([["x"], "1"]);
  });

  test("a template outside the working folder reads beside itself", () => {
    expect(sandbox({ "../t/a.j2": "{% include 'b' %}", "../t/b": "near" }).ok("render", "../t/a.j2")).toBe("near");
  });
});

test("a form in a loop asks at each turn, and a second form of the same name does not", async () => {
  const { root } = sandbox({ t: '{% for _ in "ab" %}{{ ask("port") + 1 }} {% endfor %}{{ ask("port") }}' });
  const replies = ["80", "443"];
  const { files } = await render(await openProject({ root }), `${root}/t`, { ask: async () => replies.shift() });
  expect(Buffer.from(files.get("t").bytes).toString()).toBe("81 444 80");
});

describe("forms without a terminal", () => {
  const form =
    "{{ ask('name', 'Name?', default='app') }} {{ confirm('ci', 'CI?', default=false) }} {{ select('size', 'Size?', [1, 2]) + 1 }}";

  test("take --set, then their defaults", () => {
    expect(sandbox({ "t.tpl": form }).ok("render", "t.tpl", "--set", "size=2", "--set", "ci=yes")).toBe("app true 3");
  });

  test("fail with no answer, or a wrong one", () => {
    const box = sandbox({ "t.tpl": form });
    expect(box.fails("render", "t.tpl")).toMatch(/^t.tpl:1:.*`size` has no answer[\s\S]*--set size=/);
    expect(box.fails("render", "t.tpl", "--set", "size=3")).toContain("must be one of 1, 2");
  });
});

describe("convert", () => {
  test("changes nothing but the format", () => {
    const box = sandbox({ "a.yaml": "z@prod: '{{ x }}'\nv: 1.50\nid: 7205759403792793611\nm: {mode: 0644}\n" });
    box.ok("convert", "a.yaml", "--to", "json", "--save");
    expect(box.read("a.json")).toBe(
      '{\n  "z@prod": "{{ x }}",\n  "v": 1.50,\n  "id": 7205759403792793611,\n  "m": {\n    "mode": "0644"\n  }\n}\n',
    );
    box.ok("convert", "a.json", "--to", "toml", "--save");
    expect(box.ok("convert", "a.toml", "--to", "yaml")).toBe(
      "z@prod: '{{ x }}'\nv: 1.50\nid: 7205759403792793611\nm:\n  mode: '0644'\n",
    );
    expect(box.fails("convert", "a.toml", "--to", "yaml", "--save")).toContain("--force");
  });

  test("keeps every document", () => {
    expect(JSON.parse(sandbox({ "a.yaml": "a: 1\n---\na: 2\n" }).ok("convert", "a.yaml", "--to", "json"))).toEqual([
      { a: 1 },
      { a: 2 },
    ]);
  });
});

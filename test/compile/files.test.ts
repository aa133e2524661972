import { chmodSync, statSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const B = "_builds/uat/1";
const made = (box) => box.list(B).filter((name) => name !== ".agc-manifest");

describe("what a module gives", () => {
  test("nothing that an editor or a file manager has left", () => {
    const backups = [".DS_Store", "Thumbs.db", ".module.yaml.swp", "a.tpl~", "#a.tpl#"];
    const box = project({
      "m/a.tpl": "",
      "m/.keep": "",
      ...Object.fromEntries(backups.map((name) => [`m/${name}`, ""])),
    });
    symlinkSync("user@host.123", box.path("m/.#a.tpl"));
    box.ok("build");
    expect(made(box)).toEqual(["m/.keep", "m/a", "m/module.yaml"]);
  });

  test("templates, copies, mirrored folders and its values, and no source of values", () => {
    const box = project({
      "m/module.yaml": "z: 1.10\na: [0644]\n_ignores: ['*.bak', drafts/]\n",
      "m/module.schema.json": "{}",
      "m/a.txt.tpl": "{{ z }}",
      "m/.env.tpl": "",
      "m/plain.txt": "{{ z }}",
      "m/deep/old.bak": "",
      "m/deep/er/b.tpl": "",
      "m/drafts/x": "",
      "m/_partials/p.tpl": "{{ nope }}",
      "only/deep/c.tpl": "",
      "_script/up.sh.tpl": "{{ m.z }}{{ own }}",
      "_script/module.yaml": "own: x",
      "_other/d.tpl": "",
      "docs/notes.md": "",
      "filters/none.txt": "",
    });
    expect(box.agc("build").err).toBe("skipped docs/: no module.yaml, entries file or template\n");
    expect(made(box)).toEqual([
      "m/.env",
      "m/a.txt",
      "m/deep/er/b",
      "m/module.yaml",
      "m/plain.txt",
      "only/deep/c",
      "only/module.yaml",
      "up.sh",
    ]);
    expect(box.read(`${B}/m/module.yaml`)).toBe("_ignores:\n- '*.bak'\n- drafts/\na:\n- 0644\nz: 1.10\n");
    expect([box.read(`${B}/m/plain.txt`), box.read(`${B}/up.sh`)]).toEqual(["{{ z }}", "1.10x"]);
  });

  test("the settings choose the endings, and may leave module.yaml out", () => {
    const box = project({
      ".agcrc.yaml": "writeModuleYaml: false\ntemplates: {extensions: [j2]}\n",
      "m/a.j2": "{{ 1 }}",
      "m/b.tpl": "{{ 1 }}",
    });
    box.ok("build");
    expect(made(box)).toEqual(["m/a", "m/b.tpl"]);
  });

  test("a sub-folder's `_ignores` start there, and a misspelt one gets a warning", () => {
    const box = project({
      "m/module.yaml": "_ignore: [x]",
      "m/s/module.yaml": "_ignores: [x/*.txt]",
      "m/s/x/a.txt": "",
    });
    expect(box.agc("build").err).toMatch(/^m\/module.yaml:1:1: warning:[\s\S]*did you mean `_ignores`/);
    expect(made(box)).toEqual(["m/module.yaml"]);
  });

  test("under compat sub-folders are left out", () => {
    const box = project({ "m/a.tpl": "", "m/sub/b.tpl": "" });
    box.ok("build", "--compat");
    expect(made(box)).toEqual(["m/a", "m/module.yaml"]);
  });

  test("a sub-folder's values are merged over its parent's, for it alone", () => {
    const show = "{{ log }} {{ gone is defined }} {{ file | default('') }}";
    const box = project({
      "m/module.yaml": "log: {level: info, to: [a]}\ngone: 1\n",
      "m/sub/module.yaml": "log: {level: debug, to: !append [b]}\ngone: !delete\nfile: {{ module.log.level }}.log\n",
      "m/sub/in/x.tpl": show,
      "m/z.tpl": show,
    });
    box.ok("build");
    expect(box.read(`${B}/m/sub/in/x`)).toBe('{"level": "debug", "to": ["a", "b"]} false debug.log');
    expect(box.read(`${B}/m/z`)).toBe('{"level": "info", "to": ["a"]} true ');
  });

  test("an output is executable by its source, its first line or a glob", () => {
    const box = project({
      "project.yaml": "_executable: ['m/p*']",
      "m/module.yaml": "_executable: [bin/*]",
      ...Object.fromEntries(["m/mode.tpl", "m/plain", "m/bin/x.tpl", "m/not.tpl"].map((name) => [name, ""])),
      "m/bang.tpl": "{{ '#!' }}/bin/sh",
    });
    chmodSync(box.path("m/mode.tpl"), 0o755);
    box.ok("build");
    expect(made(box).filter((name) => statSync(box.path(`${B}/${name}`)).mode & 0o100)).toEqual([
      "m/bang",
      "m/bin/x",
      "m/mode",
      "m/plain",
    ]);
  });

  test("what one template does to a list is not seen by the next", () => {
    const box = project({
      "m/module.yaml": "l: [1]",
      "m/a.tpl": "{% do l.append(2) %}{{ l }}{{ module.l }}",
      "m/b.tpl": "{{ l }}",
    });
    box.ok("build");
    expect([box.read(`${B}/m/a`), box.read(`${B}/m/b`)]).toEqual(["[1, 2][1, 2]", "[1]"]);
  });

  test("the bytes are the same in another folder, locale and time zone", () => {
    const files = {
      "m/module.yaml": "b: 2031-04-09\nÄ: 1\na: 1\nZ: 1000.5",
      "m/a.tpl": "{{ module | dictsort }} {{ 'iI' | upper }}",
    };
    const manifests = [{}, { TZ: "Asia/Tokyo", LC_ALL: "tr_TR.UTF-8" }].map((variables) => {
      const box = project(files, variables);
      box.ok("build");
      return box.read(`${B}/.agc-manifest`);
    });
    expect(manifests[0]).toBe(manifests[1]);
  });
});

describe("names", () => {
  test("may hold expressions, and one that comes out empty leaves its file or folder out", () => {
    const box = project({
      "m/{{ env }}/{{ conf.number }}.txt.tpl": "",
      "m/{{ 'alerts' if env == 'prod' }}/a": "",
      "m/{% if false %}x{% endif %}.tpl": "",
    });
    box.ok("build");
    expect(made(box)).toEqual(["m/module.yaml", "m/uat/1.txt"]);
  });

  test.each([
    [{ "m/module.yaml": "p: ../../x", "m/{{ p }}.tpl": "" }, "leaves the build"],
    [{ "m/module.yaml": "p: /x", "m/{{ p }}.tpl": "" }, "leaves the build"],
    [{ "m/A.tpl": "", "m/a": "" }, "`m/A.tpl` and `m/a` make `m/A` and `m/a`"],
    [{ "m/A/x.tpl": "", "m/a/y": "" }, "cannot both exist"],
    [{ "m/a.tpl": "", "m/a/b": "" }, "cannot both exist"],
    [{ "m/module.yaml.tpl": "" }, "writeModuleYaml: false"],
    [{ "m/a.tpl": "", "_script/m/a": "" }, "both make `m/a`"],
    [{ "_script/.agc-manifest": "" }, "agc's own name"],
    [{ "m/{{ nope }}.tpl": "" }, "m/{{ nope }}.tpl: error: `nope` is undefined"],
  ])("%j is refused", (files, message) => expect(project(files).fails("build")).toContain(message));
});

describe("headers", () => {
  test.each(['"when": false', "when : no"])("%s gives no file", (line) => {
    const box = project({ "m/x.tpl": `{#---\n${line}\n---#}\n` });
    box.ok("build");
    expect(made(box)).toEqual(["m/module.yaml"]);
  });

  test("an output's values merge over the module's, and its overrides may stand anywhere", () => {
    const header = "{#---\noutputs: {a: {l: !append [2]}}\nwhen: true\noutputs@uat: {a: {db: {h: 2}}}\n---#}\n";
    const box = project({ "m/module.yaml": "l: [1]\ndb: {h: 1, p: 1}", "m/x.tpl": `${header}{{ l }} {{ db }}` });
    expect(box.ok("build", "--only", "m/a", "--stdout")).toBe('[1, 2] {"h": 2, "p": 1}');
  });

  test("give many outputs with their own values and delimiters", () => {
    const box = project({
      "m/module.yaml": "sites: [a, b]\nport: 0\n",
      "m/x.tpl": `{#---
outputs:
{% for site in sites %}
  {{ site }}/conf: {port: {{ loop.index }}, port@prod: 9}
{% endfor %}
delimiters: {variable: ["[[", "]]"], block: ["{%", "%}"]}
when: env != "prod-2"
---#}
[[ port ]] {{ x }}
`,
    });
    box.ok("build", "--all");
    expect([box.read(`${B}/m/b/conf`), box.read("_builds/prod/1/m/a/conf")]).toEqual(["2 {{ x }}\n", "9 {{ x }}\n"]);
    expect(box.has("_builds/prod-2/1/m/a")).toBe(false);
  });

  test.each([
    ["{#---\nwehn: true\n---#}\n", "m/x.tpl:2:1: error: unknown header key `wehn`"],
    ["{#---\n# why\nwhen: env.bsae\n---#}\n", "m/x.tpl:3:7: error:"],
    ["{#---\noutputs: {a: {{ nope }}}\n---#}\n", "m/x.tpl:2:17: error: `nope`"],
    ["{#---\nwhen: true\n---#}\n{{ nope }}", "m/x.tpl:4:4: error: `nope`"],
    ["{#---\nWhen: false\n---#}\n", "did you mean `when`?"],
    ["{#---\nwhen:false\n---#}\n", "must be a map"],
    ["{#--- when: false ---#}\n", "a line of their own"],
    ["{#---\nwhen: true\n#}\n", "must end with"],
  ])("%j is refused in place", (text, message) =>
    expect(project({ "m/x.tpl": text }).fails("build")).toContain(message),
  );
});

describe("reading other files", () => {
  test("aws_userdata reads a copied file whatever its name, but no template that comes later", () => {
    const box = project({ "m/a.tpl": '{{ [_BUILD_DST_FOLDER, "z.sh"] | aws_userdata }}', "m/z.sh": "hi\n" });
    box.ok("build");
    expect(JSON.parse(box.read(`${B}/m/a`))).toEqual({ "Fn::Base64": { "Fn::Join": ["", ["hi\n"]] } });
    box.sh("mv m/z.sh m/z.sh.tpl");
    expect(box.fails("build")).toMatch(/^m\/a.tpl:1:.*`m\/z.sh` is rendered later/);
  });

  test("includes are found beside, in the module, in the root, then in includePaths", () => {
    const box = project({
      ".agcrc.yaml": "templates: {includePaths: [../lib]}",
      "m/sub/a.tpl": "{% for n in 'abcd' %}{% include '_' ~ n %}{% endfor %}{{ read_file('_d') }}",
      ...{ "m/sub/_a": "1", "m/_a": "x", "m/_b": "2", _b: "x", _c: "3", "../lib/_c": "x", "../lib/_d": "4" },
    });
    box.ok("build");
    expect(box.read(`${B}/m/sub/a`)).toBe("12344");
  });

  test.each([
    ["{% include '../../outside' %}", undefined],
    ["{% include '../../outside' ignore missing %}", undefined],
    ["{{ read_file('/etc/hostname') }}", undefined],
    ["{% include '_link' %}", "_link"],
  ])("%s stays inside", (text, link) => {
    const box = project({ "m/a.tpl": text, "../outside": "hidden" });
    if (link) symlinkSync("../outside", box.path(link));
    expect(box.fails("build")).toMatch(/^m\/a.tpl:1:.*leads outside the project/);
  });

  test("links inside the project are followed, but not out of it or in a circle", () => {
    const box = project({ "m/a.tpl": "", "_shared/b.tpl": "{{ 1 }}", "../out/x": "" });
    symlinkSync("../_shared", box.path("m/shared"));
    box.ok("build");
    expect(box.read(`${B}/m/shared/b`)).toBe("1");
    symlinkSync("../../out", box.path("m/out"));
    symlinkSync(".", box.path("m/self"));
    expect(box.fails("build")).toMatch(/m\/out: error: this leads outside[\s\S]*m\/self: error: this link leads back/);
  });
});

describe("outputs must parse", () => {
  test.each([
    ["a.json", '{\n{% for n in [1, 2] %}\n"k{{ n }}": 1,\n{% endfor %}\n}\n', "m/a.json.tpl:5:1", "m/a.json:7:1"],
    ["a.yaml", "{# note #}{{ 'a: 1\\n' }}\nb: {{ 'x: y' }}\n", "m/a.yaml.tpl:2:", "m/a.yaml:3:"],
    ["a.yml", "a: 1\na: 2\n", "m/a.yml.tpl:2:1", "duplicate key `a`"],
    ["a.yaml", "a: *none\n", "m/a.yaml.tpl:1:4", "no anchor"],
    ["a.toml", "a = 1\nb = {{ 'text' }}\n", "m/a.toml.tpl:2:", "invalid TOML"],
    ["a.xml", "<a>\n<b>{{ 'x < y' }}</b>\n</a>\n", "m/a.xml.tpl:2:", "invalid XML"],
  ])("%s: %j", (name, text, place, detail) => {
    const box = project({ [`m/${name}.tpl`]: text });
    const error = box.fails("build");
    expect(error.slice(0, place.length)).toBe(place);
    expect(error).toContain(detail);
    box.write({ ".agcrc.yaml": `validate: {exclude: [${name}]}` });
    box.ok("build");
  });

  test("foreign tags, many documents and another tool's braces are fine, and copies are not checked", () => {
    const box = project({ "m/a.yaml.tpl": "a: !Ref b\n---\n{% raw %}c: {{ d }}{% endraw %}\n---\n", "m/b.json": "{" });
    box.ok("build");
    expect(made(box)).toContain("m/a.yaml");
  });
});

describe("errors", () => {
  test("never show what follows `!secret`", () => {
    expect(project({ "project.yaml": "a: !secret hunter2: x\n" }).fails("build")).toMatch(/^ {4}1 \| a: !secret …$/m);
  });

  test.each([
    ["{{ .Values.x }}", "{% raw %}"],
    ["{{resolve:ssm:x}}", "{% raw %}"],
    ["{{ my-app.port }}", "modules['my-app']"],
  ])("%s gets a hint", (text, hint) => expect(project({ "my-app/a.tpl": text }).fails("build")).toContain(hint));

  test("have the place, the line, a caret and a hint", () => {
    const box = project({ "m/module.yaml": "subnet_id: {uat: a}\n", "m/a.tpl": 'x\n  "{{ subnet_id[conf.name] }}"\n' });
    expect(
      box.fails("build", "-e", "prod"),
    ).toBe(`m/a.tpl:2:7: error: \`subnet_id[conf.name]\` is undefined: \`subnet_id\` has no \`prod\`
    2 |   "{{ subnet_id[conf.name] }}"
      |       ^
`);
  });

  test("of all files and environments come together, each once, and nothing is written", () => {
    const box = project({
      "a/module.yaml": "x@prod: {{ one }}\ny@prod: {{ two }}\n",
      "b/b.tpl": "{{ three if env == 'prod' }}{{ a.y if env == 'prod-2' }}",
    });
    const lines = box
      .fails("build", "--all")
      .split("\n")
      .filter((line) => /error:|^ {2}in /.test(line));
    expect(lines.map((line) => line.replace(/: error:.*/, ""))).toEqual([
      "a/module.yaml:1:12",
      "  in prod, prod-2",
      "a/module.yaml:2:12",
      "  in prod, prod-2",
      "b/b.tpl:1:4",
      "  in prod",
    ]);
    expect(box.has("_builds")).toBe(false);
  });

  test("`NO` in JSON is a warning at the line that has it", () => {
    const box = project({
      "m/module.yaml": "a: no\ncountry: NO\n",
      "m/a.tpl": "{{ country }} {{ [a, country] | jsonify }}",
    });
    expect(box.agc("build").err.match(/.*warning.*/g)).toEqual([
      "m/module.yaml:2:10: warning: `NO` is written as the boolean false",
    ]);
  });
});

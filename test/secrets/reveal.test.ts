import { mkdirSync, rmSync, statSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { project } from "../support/sandbox.js";
import { ageKey, revealed } from "./fixtures.js";

const [key, other] = [await ageKey(), await ageKey()];
const VALUES = `pw: !secret ${await key.seal('a"b c')}\npw@prod: !secret ${await other.seal("prod")}\n`;
const start = (files = {}) =>
  project({ "m/module.yaml": VALUES, "m/a.tpl": "{{ pw }}", ...files }, { AGC_AGE_KEY: key.identity });
const mode = (box, path) => statSync(box.path(path)).mode & 0o777;

test("filters act on the real value, and only this environment's key is needed", () => {
  const box = start({ "m/a.tpl": "{{ pw | b64encode }} {{ pw | jsonify }} {{ pw | quote }}" });
  expect(revealed(box, "m/a")).toBe(`YSJiIGM= "a\\"b c" 'a"b c'`);
  box.ok("build", "-e", "prod");
  expect(box.fails("reveal", "-e", "prod")).toMatch(/^m\/module.yaml:2:1: error: none of your age keys opens this/);
  expect(box.has("_revealed/prod")).toBe(false);
});

const OFF = `${VALUES}blank: !secret ${await key.seal("")}\nflag: !secret ${await key.seal("false")}\n`;

test.each([
  ["{% if blank %}auth on{% endif %}", "1:7", "this condition takes another branch"],
  ["pw={{ pw }}\n{% if not blank %}auth off\n{% endif %}", "2:7", "this condition takes another branch"],
  ["{{ pw }} {{ 'tls' if flag | bool else 'plain' }}", "1:22", "this condition takes another branch"],
  ["{% for one in [pw] if one | regex_search('z') %}z{% endfor %}", "1:15", "this loop has another number of turns"],
  ["{% for word in pw.split(' ') %}{{ word }}{% endfor %}", "1:16", "this loop has another number of turns"],
  ["{{ pw | regex_search('z') | ternary('a', 'b') }}", "1:29", "this condition takes another branch"],
  ["{{ pw | regex_search('z') is none }}", "1:30", "this test has another result"],
  ["{{ blank | default('x', true) }}", "1:12", "this default is taken otherwise"],
  ["{{ blank or 'x' }}", "1:4", "this `or` takes another branch"],
  ["{{ {'false': 1}.get(flag, pw) }}", "1:4", "this default is taken otherwise"],
  ["key={{ pw | regex_search('z') }}", "1:13", "this filter has another outcome (null or false)"],
  ["{{ pw | ipaddr }}", "1:9", "this filter has another outcome (null or false)"],
  ["{{ pw | int(5) }}", "1:9", "this default is taken otherwise"],
  ["{{ [pw] | map('float') | join }}", "1:11", "this default is taken otherwise"],
  ["{{ [blank] | map('default', 'x', true) | join }}", "1:14", "this default is taken otherwise"],
  ["{{ [blank, pw] | select | join(',') }}", "1:18", "this filter drops another number of items"],
  ["{{ pw.split(' ') | length }}", "1:1", "this prints something else"],
])("another way than was reviewed gets a warning: %j", (template, place, message) => {
  const box = start({ "m/module.yaml": OFF, "m/a.tpl": template });
  box.ok("build");
  const { code, err } = box.agc("reveal");
  expect(err.match(/^\S.*/gm)).toEqual([
    `m/a.tpl:${place}: warning: with the real secrets ${message} than in the reviewed build`,
  ]);
  expect(code).toBe(0);
});

test("filters that take the reviewed way get no warning", async () => {
  const template = "{{ port | int(5) }} {{ [port, pw] | select | join }} {{ pw.split(' ') | map('upper') | join }}";
  const box = start({ "m/module.yaml": `${VALUES}port: !secret ${await key.seal("80")}`, "m/a.tpl": template });
  box.ok("build");
  expect(box.agc("reveal")).toMatchObject({ code: 0, err: "" });
});

test("a warning goes to a branch in a values file, and to one on what a values file made of a secret", () => {
  const values = `${OFF}found: {{ module.pw | regex_search('z') }}\nmode: {{ 'a' if module.blank else 'b' }}\n`;
  const box = start({ "m/module.yaml": values, "m/a.tpl": "\n{% if found %}z{% endif %}" });
  box.ok("build");
  expect(box.agc("reveal").err.match(/^\S+(?=: warning)/gm)).toEqual([
    "m/module.yaml:6:17",
    "m/a.tpl:2:7",
    "m/module.yaml:5:23",
  ]);
});

test.each([
  ["m/a.tpl", "{#---\nwhen: pw | regex_search('z')\n---#}\n", "a secret decides whether there is a file `m/a`"],
  ["m/b.yaml.tpl", "a: 1\n{% if blank %}auth: on\n{% endif %}", "`m/b.yaml` has other data than was reviewed"],
  ["m/b.json.tpl", '{"tls": {{ "1" if flag | bool else "0" }} }', "`m/b.json` has other data than was reviewed"],
])("a secret that changes the files or their data stops it: %s %j", (path, template, message) => {
  const box = start({ "m/module.yaml": OFF, [path]: template });
  box.ok("build");
  expect(box.fails("reveal")).toContain(message);
  expect(box.has("_revealed")).toBe(false);
});

test.each(["abc #def", "&abc", "012345", "x\nadmin: true"])("a reader would not get the secret %j", async (text) => {
  const values = `pw: !secret ${await key.seal(text)}`;
  const box = start({ "m/module.yaml": values, "m/b.yaml.tpl": "user: a\npassword: {{ pw }}\n" });
  box.ok("build");
  const errors = box.fails("reveal");
  expect(errors).toMatch(/^m\/b.yaml.tpl:2:11: error: a reader of `m\/b.yaml` would not get this secret as it is/);
  expect(errors).not.toMatch(/abc|2345|5349|admin/);
  expect(box.has("_revealed")).toBe(false);
});

test.each([
  ["abc #def", 2],
  ["x\nadmin: true", 2],
  ["a b", 0],
])("the secret %j in a block of YAML that is indented into place gives exit %d", async (text, code) => {
  const values = `pw: !secret ${await key.seal(text)}\nblock: |\n  a: {{ module.pw }}\n  b: {{ module.pw | jsonify }}\n`;
  const box = start({ "m/module.yaml": values, "m/b.yaml.tpl": "top:\n  {{ block | indent(2) }}" });
  box.ok("build");
  expect(box.agc("reveal").code).toBe(code);
  box.write({ "m/b.yaml.tpl": "top: |\n  {{ block | indent(2) }}" });
  expect(parse(revealed(box, "m/b.yaml")).top).toBe(`a: ${text}\nb: ${JSON.stringify(text)}\n`);
});

test("`safe` lets a secret bring structure, and writers and `indent` keep it whole", async () => {
  const template = [
    "top:\n  {{ pw | safe | indent(2) }}",
    "read:\n  {{ pw | from_yaml | yamlify }}",
    "block: |-\n  {{ pw | indent(2) }}",
    "lines: {{ pw.split('\\n') | jsonify }}",
    "inner: |\n  {{ {'url': 'x-' ~ pw} | yamlify }}\n",
  ].join("\n");
  const box = start({ "m/module.yaml": `pw: !secret ${await key.seal("a: 1\nb: 2")}`, "m/b.yaml.tpl": template });
  expect(parse(revealed(box, "m/b.yaml"))).toEqual({
    top: { a: 1, b: 2 },
    read: { a: 1, b: 2 },
    block: "a: 1\nb: 2",
    lines: ["a: 1", "b: 2"],
    inner: "url: |-\n  x-a: 1\n  b: 2\n",
  });
  box.write({ "m/b.yaml.tpl": "block: |-\n  {{ pw | indent(4) }}\n" });
  box.ok("build");
  expect(box.fails("reveal")).toContain("would not get this secret");
});

test("an empty or false secret may still be printed and filtered, and a true one tested", () => {
  const template = "{{ ('a' ~ blank) | quote }} {{ blank | jsonify }} {{ flag | upper }}\n{% if pw %}on{% endif %}";
  expect(revealed(start({ "m/module.yaml": OFF, "m/a.tpl": template }), "m/a")).toBe('a "" FALSE\non');
});

test("the result is for its owner only, and git does not see it", () => {
  const box = start({ "_script/run.sh.tpl": "#!/bin/sh\n", "_script/.gitignore": "!*\n" });
  revealed(box, "m/a");
  box.ok("reveal", "--out", "out");
  const paths = ["_revealed", "_revealed/uat", "_revealed/uat/1/m", "_revealed/uat/1/run.sh", "out", "out/m/a"];
  expect(paths.map((path) => mode(box, path))).toEqual([0o700, 0o700, 0o700, 0o700, 0o700, 0o600]);
  expect(box.sh("git init -q . && git add -A && git ls-files").out).not.toMatch(/_revealed|out\//);
});

test("a revealed folder inside the project never becomes a source", () => {
  const box = start();
  box.ok("build");
  box.ok("reveal", "--out", "out");
  box.ok("reveal", "--out", "m/out");
  expect(box.agc("check", "-e", "uat").code).toBe(0);
});

test("a build that is missing, stale or edited is not revealed", () => {
  const box = start();
  expect(box.agc("reveal")).toMatchObject({ code: 1, err: expect.stringContaining("missing") });
  box.ok("build");
  box.write({ "m/a.tpl": "{{ pw }}!" });
  expect(box.agc("reveal")).toMatchObject({ code: 1, err: expect.stringContaining("stale") });
  box.ok("build");
  box.write({ "_builds/uat/1/m/a": "edited" });
  expect(box.agc("reveal")).toMatchObject({ code: 1, err: expect.stringContaining("edited") });
  expect(box.has("_revealed")).toBe(false);
});

test("files that the build no longer has go, and those of other tools stay", () => {
  const box = start({ "m/old/b.tpl": "{{ pw }}" });
  revealed(box, "m/old/b");
  box.write({ "_revealed/uat/1/m/terraform.tfstate": "{}" });
  rmSync(box.path("m/old"), { recursive: true });
  revealed(box, "m/a");
  expect(box.list("_revealed/uat/1/m")).toEqual(["a", "module.yaml", "terraform.tfstate"]);
  expect(box.has("_revealed/uat/1/m/old")).toBe(false);
});

test("nothing goes into the builds folder, by name or by a link", () => {
  const box = start();
  box.ok("build");
  const before = box.list("_builds");
  symlinkSync("_builds", box.path("_link"));
  for (const out of ["_builds/x", "_builds/uat/1", "_link/new/x", "_retired/x", "."]) {
    expect(box.fails("reveal", "--out", out)).toContain("builds folder");
  }
  mkdirSync(box.path("_revealed"));
  symlinkSync("../_builds/uat", box.path("_revealed/uat"));
  expect(box.fails("reveal")).toContain("builds folder");
  expect(box.fails("reveal", "--out", "m")).toContain("holds other files");
  expect(box.list("_builds")).toEqual(before);
});

test("`_BUILD_DST_FOLDER` is the revealed folder", () => {
  const box = start({ "m/b.tpl": '{{ _BUILD_DST_FOLDER }} {{ [_BUILD_DST_FOLDER, "a"] | aws_userdata }}' });
  expect(revealed(box, "m/b")).toContain(`${box.path("_revealed/uat/1/m")} `);
  expect(box.read("_revealed/uat/1/m/b")).toContain('a\\"b c');
});

test("--git reveals the build of a commit, even of an environment that is gone", async () => {
  const box = start({ "m/b.tpl": "{{ _BUILD_DST_FOLDER }}" });
  box.ok("build");
  box.sh("git init -q . && git add -A && git commit -qm one && git tag one");
  box.write({ "m/module.yaml": `pw: !secret ${await key.seal("new")}`, "conf_uat.yaml": "name: uat\nnumber: 2\n" });
  box.sh("git commit -qam two");
  expect(box.agc("reveal", "--git", "HEAD")).toMatchObject({ code: 1, err: expect.stringContaining("at `HEAD`") });
  box.ok("reveal", "--git", "one");
  expect(box.read("_revealed/uat/1/m/a")).toBe('a"b c');
  box.sh("rm -r conf_uat.yaml _builds");
  box.ok("reveal", "--git", "one", "-e", "uat", "--out", "../old");
  expect(box.read("../old/m/a")).toBe('a"b c');
});

test("a pinned build is revealed from the commit that made it", async () => {
  const box = start();
  box.ok("build");
  box.sh("git init -q . && git add -A && git commit -qm one");
  box.write({ "m/module.yaml": `pw: !secret ${await key.seal("new")}`, "conf_uat.yaml": "name: uat\nnumber: 2\n" });
  box.ok("build");
  box.write({ "conf_uat.yaml": "name: uat\nnumber: 2\n_pin: 1\n" });
  expect(box.ok("reveal")).toContain("uat/1 ->");
  expect(box.read("_revealed/uat/1/m/a")).toBe('a"b c');
  box.sh("git add -A && git commit -qm pinned");
  box.ok("reveal", "--git", "HEAD", "--out", "../out");
  expect(box.read("../out/m/a")).toBe('a"b c');
});

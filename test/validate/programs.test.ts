import { chmodSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { diagnose, said } from "./support.js";

const settings = (run, files = "*.sh") => ({
  ".agcrc.json": JSON.stringify({ validate: { programs: [{ files, run }] } }),
});
const FILES = { "m/module.yaml": "\nx: one", "m/a b.sh.tpl": "{# a\nnote #}first\necho {{ x }}\n", "m/c.sh": "c\n" };
const printing = (text) => ({ ...FILES, ...settings(["sh", "-c", 'printf "$0"; exit 1', text]) });
const RUN = { programs: true };

test.each([
  ["m/a b.sh:2: bad", ["m/a b.sh.tpl:3: `sh` fails: bad"]],
  ["./m/a b.sh:2:6: bad", ["m/module.yaml:2: `sh` fails: bad"]],
  ["m/a b.sh:1:1: one\\nm/c.sh:1: two\\n", ["m/a b.sh.tpl:2: `sh` fails: one", "m/c.sh:1: `sh` fails: two"]],
  ["\\nIn m/a b.sh line 2:\\necho one\\n^-- bad\\n", ["m/a b.sh.tpl:3: `sh` fails: bad"]],
  ["Checking\\nm/c.sh:1: bad", ["m/c.sh:1: `sh` fails: bad"]],
  ['  File "m/c.sh", line 1\\n    c\\n    ^\\nError: bad', ["m/c.sh:1: `sh` fails: Error: bad"]],
  ["2030/01/31 12:00:00 [emerg] 12#12: bad in ./m/c.sh:1", ["m/c.sh:1: `sh` fails: [emerg] bad"]],
  [
    "m/a b.sh\\n  1:1   one\\n  2:6   two\\n\\nm/c.sh\\n  1:1   three",
    ["m/a b.sh.tpl:2: `sh` fails: one", "m/module.yaml:2: `sh` fails: two", "m/c.sh:1: `sh` fails: three"],
  ],
  ["m/c.sh:1", ["m/c.sh:1: `sh` exits with 1"]],
  ["one\\nm/a b.sh:1:1\\n\\ntwo\\nm/c.sh:1:1\\n", ["m/a b.sh.tpl:2: `sh` fails: one", "m/c.sh:1: `sh` fails: two"]],
  ["\\033[1mm/c.sh:99:99:\\033[0m bad", ["m/c.sh:1: `sh` fails: bad"]],
  ["m/c.sh is bad", ["m/c.sh: `sh` exits with 1"]],
  ["other/m/c.sh:1: bad", [".agcrc.json:1: `sh` exits with 1"]],
  [" ", [".agcrc.json:1: `sh` exits with 1"]],
])("a program that prints %j", async (text, failures) => {
  expect(await said(printing(text), ["uat"], RUN)).toEqual(failures);
});

test("what names no output is shown as it was printed", async () => {
  const [{ notes }] = await diagnose(printing("no licence"), ["uat"], RUN);
  expect(notes).toEqual([{ message: "it prints:\nno licence" }]);
});

test("a full path into the scratch copy is traced too", async () => {
  const files = { ...FILES, ...settings(["sh", "-c", 'echo "$PWD/$2:1: bad"; exit 1', "-"]) };
  expect(await said(files, ["uat"], RUN)).toEqual(["m/c.sh:1: `sh` fails: bad"]);
});

test("a missing program is an error, and one that matches nothing does not run", async () => {
  expect(await said({ ...FILES, ...settings(["no-such-program"]) }, ["uat"], RUN)).toEqual([
    ".agcrc.json:1: there is no program `no-such-program` (install it, or put it on the PATH)",
  ]);
  expect(await said({ ...FILES, ...settings(["false"], "*.none") }, ["uat"], RUN)).toEqual([]);
});

test("build and check run a script of the project in a copy of the whole build, with no shell", () => {
  const script = '#!/bin/sh\ncat "$1" m/module.yaml > "$HOME/ran"; shift; printf "[%s]" "$@" >> "$HOME/ran"; rm -r m\n';
  const box = project({
    ...FILES,
    ...settings(["_tools/run", "_tools/config", "$(x) *", "m"]),
    "_tools/run": script,
    "_tools/config": "config\n",
    "../tmp/.keep": "",
  });
  chmodSync(box.path("_tools/run"), 0o755);
  box.env.TMPDIR = box.path("../tmp");
  box.ok("build");
  expect(box.read("../ran")).toBe("config\nx: one\n[$(x) *][m][m/a b.sh][m/c.sh]");
  expect(box.read("_builds/uat/1/m/c.sh")).toBe("c\n");
  expect(readdirSync(box.path("../tmp"))).toEqual([".keep"]);

  box.write({ "_tools/run": "#!/bin/sh\necho m/c.sh:1: bad; exit 3\n" });
  expect(box.fails("build")).toContain("m/c.sh:1:1: error: `_tools/run` fails: bad");
  expect(box.agc("check", "-e", "uat").err).toContain("fails: bad");
  expect(box.agc("diff").err).not.toContain("bad");
});

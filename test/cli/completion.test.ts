import { expect, test } from "vitest";
import { splitWords } from "../../src/cli/interactive/words.js";
import { project } from "../support/sandbox.js";

const FILES = {
  "_builds/uat/9/a": "",
  "_retired/uat/10/a": "",
  "conf_prod-2.yaml": "name: prod-2\nnumber: 1\n_labels: [eu]\n",
  "other/conf_dev.yaml": "",
  ".agcrc.yaml": "plugins: [plugin.mjs]",
  "plugin.mjs": 'export const commands = [{ name: "db:push", flags: [{ usage: "--now", help: "" }], run() {} }];',
};

test.each([
  [["bu"], "- build"],
  [["-e", "uat", "help", "wa"], "- watch"],
  [["build", "--dr"], "- --dry-run"],
  [["build", "-e", "pr"], "- prod prod-2"],
  [["build", "--env", "=", "u"], "- uat"],
  [["-C", "other", "id", "-e", ""], "- dev"],
  [["verify", ""], "folders uat/9 uat/10 prod prod-2 uat"],
  [["diff", "--stat", "uat/9", "u"], "folders uat/9 uat/10 uat"],
  [["diff", "--format", "ma"], "- markdown"],
  [["create", "single"], "- single_ec2"],
  [["build", "--select", ""], "- prod prod-2 uat eu"],
  [["check", "--select", "=", "prod+!e"], "- prod+!eu"],
  [["render", ""], "files"],
  [["db", ":", "p"], "- push"],
  [["db", ":", "push", "--n"], "- --now --no-compat --no-strict --no-input"],
])("bash's words %j are offered %s", (words, offers) => {
  expect(project(FILES).ok("completion", "bash", "--", ...words)).toBe(`${offers.replaceAll(" ", "\n")}\n`);
});

test("commands are offered in a project whose settings are broken", () => {
  const box = project({ ".agcrc.yaml": "[" });
  expect(box.agc("completion", "bash", "--", "bu")).toEqual({ code: 0, out: "-\nbuild\n", err: "" });
});

test("the shell reads lines from a pipe, goes on after an error, and exits with the worst code", () => {
  const box = project();
  const input = "id\nuse prod\nagc id\nuse nope\n/agc id | tr a-z A-Z\nid -e prod-2\nexit\nid\n";
  expect(box.sh("agc shell", { input })).toEqual({
    code: 2,
    out: "uat/1\nprod/1\nPROD/1\nprod-2/1\n",
    err: expect.stringContaining("conf_nope.yaml"),
  });
});

test("the shell keeps what `/cd` and `/export` change, and lets a line overrule its flags", () => {
  const box = project({ "../other/conf_dev.yaml": "name: dev\nnumber: 7\n", "m/a.tpl": "" }, { AGC_CONF: "" });
  const input = "use prod\n/cd m\nid --no-compat\n/export A=../../other\n/cd $A\nid\n/basename $PWD\n";
  expect(box.sh("agc shell --compat", { input })).toEqual({ code: 0, out: "prod/1\ndev/7\nother\n", err: "" });
});

test("a program on the PATH is found by several words, and gives its own help", () => {
  const box = project({ "../bin/agc-repo-create": '#!/bin/sh\necho "create $*"\n' });
  box.sh("chmod +x ../bin/agc-repo-create");
  expect(box.sh("agc repo create x -y; agc help repo create").out).toBe("create x -y\ncreate --help\n");
  expect(box.fails("repo")).toContain("did you mean `repo create`?");
  expect(box.ok("--help")).toMatch(/repo-create +run agc-repo-create/);
});

test("the shell splits words as sh does", () => {
  expect(splitWords(`a  b='c d'"e \\" \\n" f\\ g '' $HOME`)).toEqual(["a", 'b=c de " \\n', "f g", "", "$HOME"]);
  expect(() => splitWords("a 'b")).toThrow("not closed");
});

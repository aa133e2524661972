import { expect, test } from "vitest";
import { splitWords } from "../../src/cli/interactive/words.js";
import { project } from "../support/sandbox.js";

const FILES = {
  "_builds/uat/9/a": "",
  "_retired/uat/10/a": "",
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

test("the shell splits words as sh does", () => {
  expect(splitWords(`a  b='c d'"e \\" \\n" f\\ g '' $HOME`)).toEqual(["a", 'b=c de " \\n', "f g", "", "$HOME"]);
  expect(() => splitWords("a 'b")).toThrow("not closed");
});

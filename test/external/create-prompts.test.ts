import { expect, test } from "vitest";
import { terminal } from "../support/pty.js";
import { sandbox } from "../support/sandbox.js";

const RECIPE = {
  "repo/svc/boilerplate.yaml": `params:
  name: {prompt: Its name?, default: app}
  ci: {prompt: With CI?, type: yesno, default: no}
  host: {prompt: Which host?, type: select, list: [github, gitlab], condition: ci=yes}
after: {Mark: "touch %{name}.done"}
`,
  "repo/svc/base/a": "%{name} %{ci} %{host}",
};

function start(line, files = {}) {
  const box = sandbox({ ...RECIPE, ...files }, { AGC_BOIL: "repo" });
  const shell = terminal(box);
  shell.enter(`${line}; echo "exit $?"`);
  return { box, shell };
}

test("it asks for each parameter, then shows the commands and runs them after a yes", async () => {
  const { box, shell } = start("agc create svc out");
  await shell.see("Its name?");
  shell.enter("my shop");
  await shell.see("With CI?");
  shell.type("y");
  await shell.see("Which host?");
  shell.press("Down", "Enter");
  expect(await shell.see("Run as shown?")).toContain("$ touch 'my shop'.done");
  shell.type("y");
  await shell.see("exit 0");
  expect(box.list("out")).toEqual(["a", "my shop.done"]);
  expect(box.read("out/a")).toBe("my shop yes gitlab");
});

test("Enter takes the default, which for the commands is no", async () => {
  const { box, shell } = start("agc create svc out ci=no");
  await shell.see("Its name?");
  shell.press("Enter");
  await shell.see("Run as shown?");
  shell.press("Enter");
  expect(await shell.see("exit 0")).toContain("skipped 1 command");
  expect(box.list("out")).toEqual(["a"]);
  expect(box.read("out/a")).toBe("app no ");
});

test("Ctrl-C at a question or in a command leaves nothing", async () => {
  const { box, shell } = start("agc create svc out", {
    "repo/slow/config.yml": "after: {Wait: echo in $0; sleep 60}",
    "repo/slow/base/a": "",
  });
  await shell.see("Its name?");
  shell.press("C-c");
  await shell.see("exit 2");
  shell.enter('agc create slow out --trust; echo "then $?"');
  await shell.see("in sh");
  shell.press("C-c");
  await shell.see("then 2");
  expect(box.has("out")).toBe(false);
});

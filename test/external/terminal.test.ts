import { describe, expect, test } from "vitest";
import { terminal } from "../support/pty.js";
import { project, START, sandbox } from "../support/sandbox.js";

const FILES = { "m/a.tpl": "{{ env }}\n", "_builds/prod/41/a": "", "template.j2": "" };

async function running(box, line, ready) {
  const tty = terminal(box);
  await tty.see(/\$$/);
  tty.enter(line);
  await tty.see(ready);
  return tty;
}

async function expectCompletions(tty) {
  for (const [typed, completed] of [
    ["agc bui", "agc build"],
    ["agc build --dry", "agc build --dry-run"],
    ["agc id -e u", "agc id -e uat"],
    ["agc id --env=u", "agc id --env=uat"],
    ["agc check --select prod+u", "agc check --select prod\\+uat"],
    ["agc rollb", "agc rollback"],
    ["agc verify prod/", "agc verify prod/41"],
    ["agc render templ", "agc render template.j2"],
  ]) {
    tty.type(typed);
    tty.press("Tab");
    await tty.see(new RegExp(`${completed}$`));
    tty.press("C-u");
  }
}

test.each([
  ["bash", 'eval "$(agc completion bash)"; PS1="bash> "'],
  ["zsh", `zsh -f -c 'agc completion zsh; echo "PS1=zsh\\>"' > ../.zshrc; ZDOTDIR=$HOME zsh -d`],
  [
    "fish",
    `fish -N -P -C 'agc completion fish | source; set fish_autosuggestion_enabled 0; function fish_prompt; echo "fish> "; end'`,
  ],
])("%s completes commands, flags, environments, ids and files", async (name, start) => {
  await expectCompletions(await running(project(FILES), start, new RegExp(`${name}>$`)));
});

describe("agc shell", () => {
  test("completes", async () => {
    await expectCompletions(await running(project(FILES), "agc shell", "agc uat>"));
  });

  test("switches, runs shell commands, outlives errors and Ctrl-C, and remembers", async () => {
    const box = sandbox({ ...START, ...FILES });
    const tty = await running(box, "agc shell", /agc>$/);
    tty.type("us\tu\t");
    await tty.see(/use uat$/);
    for (const [line, wanted] of [
      ["", /agc uat>$/],
      ["bui", /\+ m\/module.yaml\nagc uat>$/],
      ["/cat $(agc where)/m/a", /\nuat\nagc uat>$/],
      ["biuld", /did you mean `build`\?\nagc uat>$/],
      [" id --quiet", /\nuat\/1\nagc uat>$/],
      ["watch", /done in \d+ ms$/],
    ]) {
      tty.enter(line);
      await tty.see(wanted);
    }
    tty.press("C-c");
    await tty.see(/agc uat>$/);
    tty.type("half a line");
    tty.press("C-c", "C-d");
    await tty.see(/\$$/);
    expect(box.read("../agc-home/history")).toBe("use uat \nbui\n/cat $(agc where)/m/a\nbiuld\nwatch\n");

    tty.enter("agc shell");
    await tty.see(/agc>$/);
    tty.press("Up", "Up");
    await tty.see(/agc> biuld$/);
  });
});

test("watch shows a change, and Ctrl-C ends it", async () => {
  const box = project(FILES);
  const tty = await running(box, "agc watch; echo exit $?", "done in");
  box.write({ "m/a.tpl": "new" });
  await tty.see(/changed: m\/a.tpl\n.*\n {2}~ m\/a\n/);
  tty.press("C-c");
  await tty.see("exit 0");
});

test("with several confs a menu asks which, and the result can still be piped", async () => {
  const tty = await running(sandbox(START), "echo got $(agc id)", "conf_uat.yaml");
  tty.press("Down", "Enter");
  await tty.see("got prod-2/1");
});

test("a unique prefix names a command, and another lists what it could be", async () => {
  const tty = await running(project(), "agc whe; agc re", "did you mean");
  expect(tty.screen()).toMatch(/_builds\/uat\/1\n.*\n.*`retire`/);
});

describe("render", () => {
  test("asks for an undefined value", async () => {
    const tty = await running(sandbox({ t: "port={{ port }}\n" }), "agc render t", /port.*│/s);
    tty.enter("8080");
    await tty.see("port=8080");
  });

  test("fills in a form, but for what --set has answered", async () => {
    const form = `{{ ask("a", "Name?", default="x") }} {{ confirm("b", "Sure?") }} {{ select("c", "Size?", ["s", "m"]) }} {{ ask("d", "Never?") }}\n`;
    const tty = await running(sandbox({ form }), "agc render form --set d=given", "Name?");
    tty.press("Enter");
    await tty.see("Sure?");
    tty.press("y");
    await tty.see("Size?");
    tty.press("Down", "Enter");
    expect(await tty.see("x true m given")).not.toContain("Never?");
  });

  test("writes nothing when a question is cancelled, and asks nothing with --no-input", async () => {
    const box = sandbox({ t: '{{ ask("a", "Name?") }}' });
    const tty = await running(box, "agc render t -o out; echo exit $?", "Name?");
    tty.press("C-c");
    await tty.see("exit 2");
    expect(box.has("out")).toBe(false);
    tty.enter("agc render t --no-input");
    await tty.see("no answer and no default");
  });
});

import { chmodSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { GROUPS } from "../../src/cli/commands/index.js";
import { project, sandbox } from "../support/sandbox.js";

describe("help and mistakes", () => {
  const commands = Object.values(GROUPS).flat();

  test("every command has examples, and the overview lists them all", () => {
    const overview = sandbox().ok("--help");
    for (const command of commands) expect(overview).toMatch(new RegExp(`^  ${command.name} `, "m"));
    for (const command of commands.flatMap((one) => [one, ...(one.subcommands ?? [])]))
      expect(command.examples).not.toEqual([]);
  });

  test("a command's help has its examples and variables", () => {
    const box = sandbox({ ".agcrc.yaml": "broken: [" });
    expect(box.ok("build", "--help")).toMatch(/--dry-run[\s\S]*Examples:\n {2}agc build[\s\S]*AGC_CONF/);
    expect(box.ok("help", "build")).toBe(box.ok("build", "--help"));
    expect(box.ok("-V")).toBe(box.ok("--version"));
    expect(box.ok("--version")).toMatch(/^\d+\.\d+\.\d+\n$/);
  });

  test.each([
    [["biuld"], "did you mean `build`?"],
    [["insp"], "did you mean `inspect`?"],
    [["build", "--dryrun"], "did you mean --dry-run?"],
    [["help", "biuld"], "did you mean `build`?"],
    [["id", "extra"], "too many arguments"],
    [["build", "prod"], "put `-e` before its name"],
    [["render", "t.tpl", "port=80"], "write `--set port=…`"],
    [["render", "t.tpl", "values.yaml"], "put `-f` before it"],
    [["--set", "project.a=1", "build"], "flags go after its name"],
    [["build", "--all", "-e", "uat"], "cannot be used together"],
    [["-C", "nowhere", "id"], "there is no folder `nowhere`"],
    [[], "Usage: agc"],
  ])("%j exits 2, and prints no result", (args, message) => {
    const { code, out, err } = project().agc(...args);
    expect([code, out]).toEqual([2, ""]);
    expect(err).toContain(message);
  });
});

describe("streams", () => {
  test("a closed pipe is no error", () => {
    const box = sandbox({ "t.tpl": "{{ 'line\\n' * 10**6 }}" });
    expect(box.sh("agc render t.tpl | head -1")).toEqual({ code: 0, out: "line\n", err: "" });
  });

  test("a slow reader gets everything", () => {
    expect(sandbox({ "t.tpl": "{{ 'x' * 10**6 }}" }).sh("agc render t.tpl | (sleep 1; wc -c)").out.trim()).toBe(
      "1000000",
    );
  });

  test("--quiet leaves only errors, and a stack needs --verbose", () => {
    const box = project({ "project.yaml": "a@staging: 1", "m/a.tpl": "", "docs/x": "" });
    expect(box.agc("build", "--quiet")).toEqual({ code: 0, out: "", err: "" });
    box.write({ "filters/f.mjs": "throw new Error('boom');" });
    expect(box.fails("build")).not.toMatch(/^\s+at /m);
    expect(box.fails("build", "--verbose")).toMatch(/^\s+at .*f\.mjs/m);
  });

  test("build says what it added, changed and removed", () => {
    const box = project({ "m/a": "1", "m/b": "1", "m/c.tpl": "" });
    box.ok("build");
    box.sh("echo 2 > m/a; mv m/b m/d");
    const report = ": 1 added, 1 changed, 1 removed, 2 unchanged\n  ~ m/a\n  - m/b\n  + m/d\n";
    expect(box.ok("build", "--dry-run")).toBe(`uat/1 -> _builds/uat/1 (dry run)${report}`);
    expect(box.ok("build")).toBe(`uat/1 -> _builds/uat/1${report}`);
  });
});

test("inspect prints each layer sorted, or one value bare", () => {
  const box = project({ "project.yaml": "z: 1.10\na: [{v: no, k: null}]", "m/a.tpl": "" });
  expect(box.ok("inspect")).toBe(
    "with [conf=conf_uat.yaml]\n[conf]\nname: uat\nnumber: 1\n\n\n[project]\na:\n- k: null\n  v: no\nz: 1.10\n\n\n[m]\n{}\n\n\n",
  );
  expect([box.ok("inspect", "project.z"), box.ok("inspect", "project.a[0].v")]).toEqual(["1.10\n", "no\n"]);
  expect(box.fails("inspect", "project.a[1]")).toContain("`project.a` has no item 1");
});

test("info says what is in use", () => {
  const box = project({ ".agcrc": "compat: true", "m/a.tpl": "" });
  expect(box.ok("info")).toMatch(
    new RegExp(`conf: +conf_uat.yaml[^]*root: +${box.root}\n[^]*settings: +.agcrc\nmode: +compat\nmodules: +m\n`),
  );
});

test("`using` sets the conf for one command, and keeps its words", () => {
  const script = `eval "$(agc shortcut)"; using prod agc id; using prod printf '<%s>' 'a  b' '$x'; agc id`;
  expect(project().sh(script).out).toBe("prod/1\n<a  b><$x>uat/1\n");
});

describe("plugins", () => {
  test("a module adds commands, filters, tests and globals", () => {
    const box = project({
      ".agcrc.yaml": "plugins: [./_tools/plugin.mjs]",
      "_tools/plugin.mjs": `
        export const filters = { twice: (n) => n * 2 };
        export const tests = { big: (n) => n > 9 };
        export const globals = { team: "ops" };
        export const commands = [{
          name: "hello", summary: "greet", examples: [["agc hello you", "greet you"]],
          arguments: [{ usage: "<who>", help: "whom" }], flags: [{ usage: "--loud", help: "shout" }],
          async run({ args, flags, conf, terminal }) { terminal.write([args, flags.loud, (await conf()).id].join()); return 1; },
        }];`,
      "m/a.tpl": "{{ 6 | twice is big }} {{ team }}",
    });
    expect(box.agc("hello", "you", "--loud", "-e", "prod")).toEqual({ code: 1, out: "you,true,prod/1", err: "" });
    expect(box.ok("--help")).toMatch(/Plugins:\n {2}hello +greet/);
    expect(box.ok("build", "--only", "m/a", "--stdout")).toBe("true ops");
  });

  test("`agc foo` runs agc-foo with the project in its environment", () => {
    const box = project({
      "../bin/agc-foo": '#!/bin/sh\nprintf "%s\\n" "$AGC_ROOT" "$AGC_CONF" "$AGC_BUILD_DIR" "$@"\nexit 3\n',
    });
    chmodSync(box.path("../bin/agc-foo"), 0o755);
    const { code, out } = box.agc("-e", "prod", "foo", "a b", "--verbose", "-x");
    expect([code, out.replaceAll(box.root, "")]).toEqual([
      3,
      "\n/conf_prod.yaml\n/_builds/prod/1\na b\n--verbose\n-x\n",
    ]);
  });
});

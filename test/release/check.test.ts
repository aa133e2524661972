import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const FILES = { "m/module.yaml": "size: 1\n", "m/a.tpl": "size={{ size }}\n", "m/run": "#!/bin/sh\n" };
const B = "_builds/uat/1";

function built(files = {}) {
  const box = project({ ...FILES, ...files });
  box.ok("build");
  return box;
}

test.each([
  ["rm -r _builds", "uat/1 is missing", ""],
  ["echo 'size: 2' > m/module.yaml", "uat/1 is stale", ""],
  ["rm m/run", "deleted file mode", ""],
  [`echo x >> ${B}/m/a`, "uat/1: m/a was edited by hand", " --force"],
  [`rm ${B}/m/a; ln -s run ${B}/m/a`, "uat/1: m/a is missing", " --force"],
  [`rm ${B}/m/a`, "uat/1: m/a is missing", ""],
  [`chmod -x ${B}/m/run`, "uat/1: m/run lacks its executable bit", ""],
  [`rm ${B}/.agc-manifest`, "uat/1 has no manifest", ""],
  [`echo '<<<<<<< HEAD' >> ${B}/.agc-manifest`, "uat/1 has a damaged manifest", " --force"],
  [`echo '# interrupted' >> ${B}/.agc-manifest`, "uat/1 is interrupted", ""],
  [`cp -r ${B} _builds/uat/2; printf 'name: uat\\nnumber: 2' > conf_uat.yaml`, "uat/2 has a stale manifest", ""],
  [`echo x | tee m/a.tpl > ${B}/m/a`, "uat/1 has a stale manifest", ""],
  [`echo hunter2 > ${B}/m/new; echo x > m/new`, "uat/1: m/new was not made by agc", " --force"],
])("after `%s` it fails, and its command fixes the build", (damage, finding, force) => {
  const box = built();
  expect(box.sh(damage).code).toBe(0);
  const { code, out } = box.agc("check", "-e", "uat");
  expect([code, out]).toEqual([1, expect.stringContaining(finding)]);
  expect(out).not.toContain("hunter2");
  const command = out.trimEnd().split("\n").at(-1).trim();
  expect(command).toBe(`agc build -e uat${force}`);
  expect(box.sh(`${command}; agc check -e uat`).code).toBe(0);
});

test("it takes every environment despite AGC_CONF, but no skipped one, and writes nothing", () => {
  const box = built({ "conf_local.yaml": "name: local\nnumber: 1\n_skip: true\n" });
  const before = box.list("");
  const { code, out } = box.agc("check");
  expect([code, out.match(/agc build.*/g)]).toEqual([1, ["agc build -e prod", "agc build -e prod-2"]]);
  expect(out).toContain("+size=1\n");
  expect(box.list("")).toEqual(before);
  expect(box.ok("check", "--shard", "3/3")).toBe("uat/1 is up to date\n");
});

test("foreign files are only listed, and a gained executable bit is no fault", () => {
  const box = built();
  box.sh(`echo hunter2 > ${B}/state; chmod +x ${B}/m/a; chmod 500 ${B}/m/run`);
  expect(box.ok("check", "-e", "uat")).toBe("uat/1 is up to date\nuat/1: state was not made by agc\n");
});

test("the command is quoted, and keeps the options that chose the project", () => {
  const box = project({ ...FILES, "conf_it's a.yaml": "name: a\nnumber: 1\n" });
  const check = `cd ..; agc check -C p -e "it's a" --builds-dir 'my out' --compat`;
  const command = box.sh(check).out.trimEnd().split("\n").at(-1);
  expect(command).toBe(`  agc build -e 'it'\\''s a' -C p --builds-dir 'my out' --compat`);
  expect(box.sh(`(cd ..; ${command}); ${check}`).code).toBe(0);
});

test("a build that is stale without its inputs is explained as that", () => {
  const box = project({ ...FILES, "m/b.tpl": "{{ getenv('TAG', 'none') }}", "v.yaml": "m: {more: 1}" });
  const inputs = "-e uat --set m.size=2 --values v.yaml";
  expect(box.sh(`export TAG=x; agc build ${inputs}; agc check ${inputs}`).code).toBe(0);
  expect(box.agc("check", "-e", "uat").out).toContain('built with `--values v.yaml`, `--set m.size`, `getenv("TAG")`');
  box.write({ "m/c.tpl": "{{ more }}" });
  expect(box.fails("check", "-e", "uat")).toContain("`uat/1` was built with `--values v.yaml`");
});

test("an input that changes nothing is no fault", () => {
  expect(project(FILES).sh("agc build --set m.size=1; agc check -e uat").code).toBe(0);
});

test("--deny-warnings fails on a warning", () => {
  const box = built({ "project.yaml": "host@staging: a\n" });
  expect(box.agc("check", "-e", "uat")).toMatchObject({ code: 0, err: expect.stringContaining("warning") });
  expect(box.agc("check", "-e", "uat", "--deny-warnings").code).toBe(1);
});

test("on GitHub, errors are annotations, with paths from the top of the repository", () => {
  const box = built();
  const annotations = () => box.sh("GITHUB_ACTIONS=true agc check -e uat").err.match(/^::.*/gm);
  box.sh(`git init -q ..; echo x >> ${B}/m/a`);
  expect(annotations()).toEqual([
    `::error file=p/${B}/m/a,line=2,title=agc::uat/1: m/a was edited by hand%0Ahint: run \`agc build -e uat --force\``,
  ]);
  box.write({ "m/a,b:%.tpl": "\n{{ fail('100%\\n::stop') }}" });
  expect(annotations()).toEqual([
    expect.stringMatching(/^::error file=p\/m\/a%2Cb%3A%25.tpl,line=2,col=\d+,title=agc::.*100%25%0A::stop/),
  ]);
  expect(box.agc("check", "-e", "uat").err).not.toContain("::error");
});

test("the command that fixes a build keeps the flags that turn a setting off", () => {
  const box = project({ ".agcrc.yaml": "compat: true\n", "m/a.tpl": "x" });
  expect(box.agc("check", "-e", "uat", "--no-compat").out).toContain("agc build -e uat --no-compat\n");
});

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { sandbox } from "../support/sandbox.js";

const commit = (box, folder) => box.sh(`cd ${folder} && git init -q . && git add -A && git commit -qm change`);

test("the flag wins over AGC_BOIL, and that over what is installed and built in", () => {
  const box = sandbox({ "flag/a/f": "", "variable/b/f": "", "variable/.git/HEAD": "", "variable/README": "" });
  expect(box.ok("create", "--list")).toBe("kubernetes\nnginx\nsingle_ec2\n");
  box.ok("boilerplate", "new", "nginx");
  expect(box.ok("create", "--list")).toBe("nginx\nkubernetes\nsingle_ec2\n");
  expect(box.ok("create", "nginx", "out")).toContain(`using boilerplate: ${box.home}/agc-home/boilerplates/nginx`);
  box.ok("build", "-C", "out");

  box.env.AGC_BOIL = "variable";
  expect(box.ok("create", "--list")).toBe("b\n");
  expect(box.ok("info")).toContain(`boilerplates: ${box.path("variable")}\n`);
  expect(box.ok("create", "--list", "--bo-repo", "flag")).toBe("a\n");
  expect(box.fails("create", "nginx", "two")).toContain("there are b");
  expect(box.fails("create", "--list", "--bo_repo=nowhere")).toContain("there is no folder of boilerplates");
});

test("a git URL is cloned for the one run", () => {
  const box = sandbox({ "repo/svc/a": "one", "tmp/.keep": "" });
  commit(box, "repo");
  box.env.TMPDIR = box.path("tmp");
  const url = `file://${box.path("repo")}`;
  expect(box.ok("create", "svc", "out", `--bo_repo=${url}`)).toContain(`using boilerplate: ${url}/svc\n`);
  expect(box.list("out")).toEqual(["a"]);
  expect(box.fails("create", "svc", "two", `--bo_repo=${url}-gone`)).toContain("cannot clone");
  expect(readdirSync(box.path("tmp"))).toEqual([".keep"]);
});

test("a boilerplate is installed, described, updated and uninstalled", () => {
  const box = sandbox({
    "repo/base/a": "one",
    "repo/config.yml": "params: {ci: {prompt: CI?, type: yesno, default: no}}",
  });
  commit(box, "repo");
  box.ok("boilerplate", "install", "svc", "repo");
  expect(box.fails("boilerplate", "install", "svc", "repo")).toContain("installed already");
  expect(box.ok("boilerplate", "list")).toMatch(/^svc +\S+agc-home\/boilerplates\/svc\n/);
  expect(box.ok("boilerplate", "info", "svc")).toContain("param:  ci (yesno, default no): CI?\n");
  expect(box.ok("boilerplate", "update")).toBe("svc is up to date\n");

  box.write({ "repo/base/a": "two" });
  commit(box, "repo");
  expect(box.ok("boilerplate", "update", "svc")).toBe("updated svc\n");
  box.ok("create", "svc", "out");
  expect(box.read("out/a")).toBe("two");

  box.ok("boilerplate", "uninstall", "svc");
  expect(readdirSync(`${box.home}/agc-home/boilerplates`)).toEqual([]);
});

test("a name is never a path, and a URL never an option or a command", () => {
  const box = sandbox({ "repo/a": "" });
  commit(box, "repo");
  for (const name of ["../x", "a/b", "..", ".x", box.path("x")]) {
    expect(box.fails("boilerplate", "install", name, "repo")).toContain("cannot be the name");
  }
  for (const name of ["..", "../../p", "."])
    expect(box.fails("boilerplate", "uninstall", name)).toContain("is installed");
  expect(box.fails("boilerplate", "install", "--", "x", "--upload-pack=touch ran")).toContain("cannot start with `-`");
  expect(box.fails("boilerplate", "install", "x", "ext::touch ran")).toContain("cannot clone");
  expect(readdirSync(box.root)).toEqual(["repo"]);
  expect(box.has("../agc-home")).toBe(false);
});

test("rigs in AGC_BOIL are updated where they are, and a collection lists its own", () => {
  const box = sandbox({ "repo/web/base/a": "one", "repo/db/base/a": "" }, { AGC_BOIL: "rigs" });
  commit(box, "repo");
  box.sh("git clone -q repo rigs/team");
  expect(box.ok("boilerplate", "list", "team")).toMatch(/^team\/db +\S+rigs\/team\/db\nteam\/web +\S+\n$/);
  box.write({ "repo/web/base/a": "two" });
  commit(box, "repo");
  expect(box.ok("boilerplate", "update")).toBe("updated team\n");
  expect(box.read("rigs/team/web/base/a")).toBe("two");
  expect(box.ok("boilerplate", "update", "team/web")).toBe("team/web is up to date\n");
  expect(box.ok("boilerplate", "list", "team/web")).toMatch(/^team\/web +\S+rigs\/team\/web\n$/);
  expect(box.fails("boilerplate", "uninstall", "team")).toContain("`AGC_BOIL` has it");
});

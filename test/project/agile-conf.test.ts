import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const old = (files) => project({ ".agcrc.yaml": "compat: true\n", ...files });

test("Python 2's methods of maps work", () => {
  const box = old({
    "m/module.yaml": "d: {a: 1}",
    "m/a.tpl":
      "{% for k, v in d.iteritems() %}{{ k }}={{ v }}{% endfor %} {{ d.has_key('a') }} {{ d.itervalues() | list }}",
  });
  expect(box.ok("build", "--only", "m/a", "--stdout")).toBe("a=1 True [1]");
});

test("aws_userdata reads a relative path from the root", () => {
  const box = old({ "_lib/raw.sh": "  hi\n", "m/a.tpl": '{{ ["_lib", "raw.sh"] | aws_userdata }}' });
  expect(JSON.parse(box.ok("build", "--only", "m/a", "--stdout"))["Fn::Base64"]["Fn::Join"][1]).toEqual(["hi\n"]);
});

test("a conf's `env` may be a map of variables, and a comment may have rules of dashes", () => {
  const box = old({
    "conf_uat.yaml": "name: uat\nnumber: 1\nenv: {A: 1}\n",
    "m/a.tpl": "{#---\nThe first server.\n---#}\n{{ conf.env.A }} {{ env }}",
  });
  expect(box.ok("build", "--only", "m/a", "--stdout")).toBe("1 uat");
});

test("a script that a Makefile has made executable stays so", () => {
  const box = old({ "_script/up.sh.tpl": "echo up" });
  box.sh("agc build; chmod 0500 _builds/uat/1/up.sh");
  expect(box.ok("build")).toContain(": 1 unchanged");
  expect(statSync(box.path("_builds/uat/1/up.sh")).mode & 0o777).toBe(0o500);
});

test("--no-compat shows what dropping the setting would change", () => {
  const box = old({ "m/a.tpl": "{{ true }}" });
  box.ok("build");
  expect(box.ok("diff", "--no-compat")).toMatch(/^-True\n[\s\S]*^\+true$/m);
});

test("an error of the default mode points to `compat` only in a project that looks like agile_conf's", () => {
  const box = project({ "m/a.tpl": "{{ missing }}" });
  expect(box.fails("build")).not.toContain("compat");
  box.write({ "_builds/uat/0/m/a": "" });
  expect(box.fails("build")).toContain("`compat: true`");
  expect(box.fails("build", "--compat", "--strict")).not.toContain("compat");
});

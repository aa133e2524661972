import { chmodSync, rmSync } from "node:fs";
import { expect, test } from "vitest";
import { data } from "../compile/support.js";
import { project } from "../support/sandbox.js";
import { BIN } from "./programs.js";

const map = (key) => `apiVersion: v1\nkind: ConfigMap\nmetadata: {name: x}\ndata: {${key}: "{{ .Values.port }}"}\n`;

test("helm runs again only when the chart, its values or helm itself has changed", () => {
  const logging = `#!/bin/sh\ntouch "$HOME/ran"\nexec ${BIN}/helm "$@"\n`;
  const box = project({
    "../bin/helm": logging,
    "_c/Chart.yaml": "apiVersion: v2\nname: c\nversion: 1.0.0\n",
    "_c/templates/a.yaml": map("a"),
    "m/module.yaml": "port: 80\n",
    "m/a.yaml.tpl": data("", "helm:\n  chart: _c\n  values: {port: {{ port }} }"),
    "other/x.tpl": "1",
  });
  chmodSync(box.path("../bin/helm"), 0o755);
  const runsHelmAfter = (edits) => {
    box.write(edits);
    rmSync(box.path("../ran"), { force: true });
    box.ok("build", "--all");
    return box.has("../ran");
  };
  expect(runsHelmAfter({})).toBe(true);
  expect(runsHelmAfter({})).toBe(false);
  expect(runsHelmAfter({ "other/x.tpl": "2" })).toBe(false);
  expect(runsHelmAfter({ "m/module.yaml": "port: 81\n" })).toBe(true);
  expect(runsHelmAfter({ "_c/templates/a.yaml": map("b") })).toBe(true);
  expect(runsHelmAfter({ "_c/values.yaml": "unused: 1\n" })).toBe(true);
  expect(runsHelmAfter({ "../bin/helm": `${logging}# another version\n` })).toBe(true);
  expect(runsHelmAfter({})).toBe(false);
  expect(box.read("_builds/uat/1/m/a.yaml")).toMatch(/b: ['"]81/);
});

import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";
import { said } from "./support.js";

const VALUES = "m/module.yaml";
const warned = (files, env = "prod") => said({ "m/a.tpl": "", ...files }, [env]);

test.each([
  [{ [VALUES]: "replicas: 1\nreplcas@prod: 6" }, `${VALUES}:2`],
  [{ [VALUES]: "replicas: 1\nReplicas@prod: {{ conf.number }}" }, `${VALUES}:2`],
  [{ [VALUES]: "replicas@uat: 1\nreplcas@prod: 6" }, `${VALUES}:2`],
  [{ [VALUES]: "replicas: {a: 1}\nreplcas@prod: {a: 2}" }, `${VALUES}:2`],
  [{ [VALUES]: "replicas: 1\nreplcas@prod: !delete" }, `${VALUES}:2`],
  [{ [VALUES]: 'replicas: 1\n"@prod":\n  replcas: 6' }, `${VALUES}:3`],
  [{ [VALUES]: "web: {replicas: 1}\nweb@prod:\n  replcas: 6", "m/a.tpl": "{{ web.replicas }} replcas" }, `${VALUES}:3`],
  [{ "project.yaml": "replicas: 1\nreplcas@prod: 6" }, "project.yaml:2"],
  [{ [VALUES]: "replicas: 1", "m/sub/module.yaml": "replcas@prod: 6", "m/sub/b.tpl": "" }, "m/sub/module.yaml:1"],
  [{ [VALUES]: "replicas: 1", "m/entries.yaml": "a:T:\n  replcas@prod: 6", "m/_types/T.tpl": "" }, "m/entries.yaml:2"],
])("%j warns", async (files, place) => {
  expect(await warned(files)).toEqual([expect.stringMatching(`^${place}: warning .*did you mean .replicas.`)]);
});

const TWINS = "node1: a\nnode2@prod: b\n";

test.each([
  { [VALUES]: "node1: a\nnode2: a\nnode2@prod: b" },
  { [VALUES]: "node1: a\nextra@prod: b" },
  { [VALUES]: "a: 1\nb@prod: 2" },
  { [VALUES]: "nodes@prod: {node1: a, node2: b}" },
  { [VALUES]: TWINS, "m/a.tpl": "{{ node2 | default('') }}" },
  { [VALUES]: TWINS, "m/a.tpl": "{% if node2 is defined %}{% endif %}" },
  { [VALUES]: TWINS, "m/a.tpl": "{{ module | jsonify }}" },
  { [VALUES]: TWINS, "m/a.tpl": "{% if env == 'prod-2' %}{{ node2 }}{% endif %}" },
  { [VALUES]: TWINS, "z/module.yaml": "x: {{ m.get('node2') }}" },
  { [VALUES]: TWINS, "m/a.tpl": "{#---\nwhen: node2 is defined\n---#}\n" },
  { [VALUES]: "all:\n  node1: a\n  node2@prod: b", "m/a.tpl": "{% for name in all %}{{ name }}{% endfor %}" },
  {
    [VALUES]: TWINS,
    ".agcrc.yaml": "validate: {rules: [_rules.yaml]}",
    "_rules.yaml": "- {files: a, assert: node2 is defined, message: x}",
  },
])("%j does not", async (files) => {
  expect(await warned(files)).toEqual([]);
});

test("a rebuild warns as soon as another module stops reading the key", () => {
  const box = project({ [VALUES]: TWINS, "z/a.tpl": "{{ m.node2 }}" }, { AGC_CONF: "conf_prod.yaml" });
  expect(box.agc("build").err).not.toContain("warning");
  box.write({ "z/a.tpl": "" });
  expect(box.agc("build").err).toContain(`${VALUES}:2:1: warning`);
  expect(box.agc("build").err).toContain(`${VALUES}:2:1: warning`);
});

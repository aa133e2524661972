import { expect, test } from "vitest";
import { committed } from "./repository.js";

const FILES = {
  ".agcrc.yaml": "writeModuleYaml: false\n",
  "project.yaml": "domain: a.test\nhost: www.{{ project.domain }}\nspare: 1\n",
  "web/module.yaml": "workers: 2\nworkers@prod: 8\ntls: true\nports:\n  - 80\n  - 81\n",
  "web/_partials/head": "# head\n",
  "web/_partials/macros": "{% macro listen(port) -%}\nlisten {{ port }}\n{%- endmacro %}\n",
  "web/app.env.tpl": "WORKERS={{ workers }}\nHOST={{ project.host }}\n",
  "web/site.conf.tpl": `{% include '_partials/head' %}
{% from '_partials/macros' import listen -%}
{% if tls and workers > 1 -%}
ssl on
{% endif -%}
{% for port in ports %}{{ listen(port) }}
{% endfor -%}
`,
  "web/cert.tpl": "{#---\nwhen: tls\n---#}\ncert\n",
  "db/id.tpl": "{{ conf.number }}\n",
  "db/module.yaml": "",
  "db/logo": "\0one",
};
const ALL = "3 files in prod, prod-2, uat";

test.each([
  [
    "an override",
    { "web/module.yaml": [": 8", ": 12"] },
    ["web/module.yaml:2 workers@prod: 8 -> 12: 2 files in prod, prod-2"],
  ],
  [
    "a value that an override hides in places",
    { "web/module.yaml": [": 2", ": 3"] },
    ["web/module.yaml:1 workers: 2 -> 3: 1 file in uat"],
  ],
  [
    "new overrides below a comment",
    { "web/module.yaml": ["tls", "# more\nworkers@uat: 4\nworkers@prod-2: 9\ntls"] },
    [
      "web/module.yaml:4 added workers@uat: 4: 1 file in uat",
      "web/module.yaml:5 added workers@prod-2: 9: 1 file in prod-2",
    ],
  ],
  [
    "a deleted override",
    { "web/module.yaml": ["workers@prod: 8\n", ""] },
    ["web/module.yaml:2 removed workers@prod: 8: 2 files in prod, prod-2"],
  ],
  [
    "a nested override, beside a change to the same file elsewhere",
    { "web/module.yaml": [/$/, "ports@uat:\n  # one\n  - 90\n"], "web/_partials/head": "# top\n" },
    [
      `web/_partials/head:1 # head -> # top: ${ALL}`,
      "web/module.yaml:7-9 added ports@uat: ⏎ # one ⏎ - 90: 1 file in uat",
    ],
  ],
  [
    "a value that goes through another, and one that nothing reads",
    { "project.yaml": [/a\.test(.*)1/s, "b.test$12"] },
    [`project.yaml:1 domain: a.test -> b.test: ${ALL}`],
  ],
  [
    "a value that removes a line and a file",
    { "web/module.yaml": ["true", "false"] },
    ["web/module.yaml:3 tls: true -> false: 6 files in prod, prod-2, uat"],
  ],
  [
    "a condition",
    { "web/site.conf.tpl": ["> 1", "> 4"] },
    ["web/site.conf.tpl:3 {% if tls and workers > 1 -%} -> {% if tls and workers > 4 -%}: 1 file in uat"],
  ],
  [
    "a macro",
    { "web/_partials/macros": ["listen {{", "bind {{"] },
    [`web/_partials/macros:2 listen {{ port }} -> bind {{ port }}: ${ALL}`],
  ],
  ["a list's item", { "web/module.yaml": ["  - 80\n", ""] }, [`web/module.yaml:5 removed - 80: ${ALL}`]],
  [
    "the confs' numbers",
    { "conf_uat.yaml": ["1", "2"], "conf_prod.yaml": ["1", "5"] },
    ["conf_prod.yaml:2 number: 1 -> 5: 1 file in prod", "conf_uat.yaml:2 number: 1 -> 2: 1 file in uat"],
  ],
  [
    "whole files",
    { "web/cert.tpl": null, "db/new/x.tpl": "x\n", "db/logo": "\0two" },
    [`db/logo changed file: ${ALL}`, `db/new/x.tpl new file: ${ALL}`, `web/cert.tpl deleted file: ${ALL}`],
  ],
  ["a new environment", { "conf_qa.yaml": "name: qa\nnumber: 1\n" }, ["conf_qa.yaml new file: 5 files in qa"]],
  [
    "a new value and the line that prints it",
    { "project.yaml": [/$/, "zone: z\n"], "web/app.env.tpl": [/$/, "ZONE={{ project.zone }}\n"] },
    [`project.yaml:4 added zone: z: ${ALL}`, `web/app.env.tpl:3 added ZONE={{ project.zone }}: ${ALL}`],
  ],
  [
    "a rename and a move, which change nothing, beside an edit that does",
    {
      "project.yaml": "domain: a.test\nname: www.{{ project.domain }}\nspare: 1\n",
      "web/app.env.tpl": ["project.host", "project.name"],
      "web/module.yaml": "workers@prod: 9\ntls: true\nports:\n  - 80\n  - 81\nworkers: 2\n",
    },
    ["web/module.yaml:1 workers@prod: 8 -> 9: 2 files in prod, prod-2"],
  ],
  [
    "two edits of which either is enough",
    { "web/module.yaml": ["true", "false"], "web/cert.tpl": ["when: tls", "when: false"] },
    [`web/cert.tpl:2 when: tls -> false: ${ALL}`, "web/module.yaml:3 tls: true -> false: 6 files in prod, prod-2, uat"],
  ],
  [
    "a block for one environment, beside a change for all",
    { "web/app.env.tpl": "W={{ workers }}\nHOST={{ project.host }}\n{% if env == 'uat' -%}\nDEBUG=1\n{% endif -%}\n" },
    [
      `web/app.env.tpl:1 WORKERS={{ workers }} -> W={{ workers }}: ${ALL}`,
      "web/app.env.tpl:4 added DEBUG=1: 1 file in uat",
    ],
  ],
  [
    "a setting",
    { ".agcrc.yaml": ["false", "true"] },
    [".agcrc.yaml:1 writeModuleYaml: false -> true: 6 files in prod, prod-2, uat"],
  ],
  [
    "a renamed template",
    { "db/id.tpl": null, "db/number.tpl": FILES["db/id.tpl"] },
    ["db/number.tpl renamed from db/id.tpl: 6 files in prod, prod-2, uat"],
  ],
  [
    "a new label and the override for it",
    { "conf_uat.yaml": [/$/, "_labels: [eu]\n"], "web/module.yaml": [/$/, "workers@eu: 3\n"] },
    ["conf_uat.yaml:3 added _labels: [eu]: 1 file in uat", "web/module.yaml:7 added workers@eu: 3: 1 file in uat"],
  ],
  [
    "an environment's name, beside an edit that its old build never had",
    { "conf_uat.yaml": ["uat", "qa"], "web/module.yaml": [": 8", ": 9"] },
    [
      "conf_uat.yaml:1 name: uat -> qa: 10 files in qa, uat",
      "web/module.yaml:2 workers@prod: 8 -> 9: 2 files in prod, prod-2",
    ],
  ],
  ["a comment", { "project.yaml": [/^/, "# note\n"] }, ["No changes in 3 environments"]],
])("causes: %s", async (_, edits, lines) => {
  const box = await committed(FILES);
  box.edit(edits);
  expect(await box.why()).toEqual(lines);
});

test("an edit reaches an output through another output", async () => {
  const box = await committed({ "a/x.tpl": "1\n", "b/y.tpl": "{{ ['../a/x'] | aws_userdata }}", "b/z.tpl": "1\n" });
  box.edit({ "a/x.tpl": "2\n", "b/z.tpl": "2\n" });
  expect(await box.why()).toEqual(["a/x.tpl:1 1 -> 2: 6 files in prod, prod-2, uat", `b/z.tpl:1 1 -> 2: ${ALL}`]);
});

test("in a renamed file the line that changed is named, and the rename is not", async () => {
  const box = await committed(FILES);
  box.sh(
    "git mv web/module.yaml web/module.yml; git mv web/_partials/macros web/_partials/m; git mv conf_uat.yaml conf_uat.yml",
  );
  box.edit({
    "web/module.yml": [": 8", ": 9"],
    "web/_partials/m": ["listen {{", "bind {{"],
    "web/site.conf.tpl": ["_partials/macros", "_partials/m"],
  });
  expect(await box.why()).toEqual([
    `web/_partials/m:2 listen {{ port }} -> bind {{ port }}: ${ALL}`,
    "web/module.yml:2 workers@prod: 8 -> 9: 2 files in prod, prod-2",
  ]);
});

test("entries, data templates, a conf's base and an executable bit are causes", async () => {
  const box = await committed({
    ".agcrc.yaml": "writeModuleYaml: false\n",
    "base.yaml": "tier: 1\n",
    "conf_uat.yaml": "name: uat\nnumber: 1\n_extends: base.yaml\n",
    "m/entries.yaml": ":S:\n  port: 1\nx:S: {}\ny:S:\n  port: 2\n",
    "m/_types/S/port.tpl": "{{ port }}\n",
    "m/d.yaml.tpl": '{#---\ndata: true\nsplit: "{{ doc.kind }}.yaml"\n---#}\nkind: A\nn: 1\nn@prod: 2\n---\nkind: B\n',
    "m/run.tpl": "{{ conf.tier | default(0) }}\n",
    "m/x.sh": "true\n",
  });
  box.edit({
    "base.yaml": "tier: 2\n",
    "m/entries.yaml": ":S:\n  port: 5\nx:S: {}\ny:S:\n  port: 2\nz:S:\n  port: 3\n",
    "m/d.yaml.tpl": [/2(.*)B/s, "3$1C"],
  });
  box.sh("chmod +x m/x.sh");
  expect(await box.why()).toEqual([
    "base.yaml:1 tier: 1 -> 2: 1 file in uat",
    "m/d.yaml.tpl:7 n@prod: 2 -> 3: 2 files in prod, prod-2",
    "m/d.yaml.tpl:9 kind: B -> C: 6 files in prod, prod-2, uat",
    `m/entries.yaml:2 port: 1 -> 5: ${ALL}`,
    `m/entries.yaml:6-7 added z:S: ⏎ port: 3: ${ALL}`,
    `m/x.sh changed file: ${ALL}`,
  ]);
});

test("a large folder that comes or goes is one cause", async () => {
  const folder = (name) =>
    Object.fromEntries(Array.from({ length: 11 }, (_, at) => [`${name}/${at}.tpl`, `${name} ${at}\n`]));
  const box = await committed({ ...FILES, ...folder("web/old") });
  box.edit({ "web/old": null, ...folder("new/sub"), "web/module.yaml": [": 2", ": 3"] });
  expect(await box.why()).toEqual([
    "new/ new folder: 33 files in prod, prod-2, uat",
    "web/module.yaml:1 workers: 2 -> 3: 1 file in uat",
    "web/old/ deleted folder: 33 files in prod, prod-2, uat",
  ]);
});

test("a base is a source like any other", async () => {
  const box = await committed({
    "k/_vendor/a.yaml": "kind: A\nsize: 1\nimage: v1\n",
    "k/a.yaml.tpl": "{#---\nbase: _vendor/a.yaml\n---#}\nsize@prod: 3\n",
    "k/module.yaml": "_ignores: [_vendor]\n",
  });
  box.edit({ "k/_vendor/a.yaml": ["size: 1", "size: 2"] });
  const [uat] = (await box.compare()).filter(({ causes }) =>
    causes.some(({ outputs }) => outputs.includes("k/a.yaml")),
  );
  expect(uat).toMatchObject({ after: { name: "uat/1" }, causes: [{ edit: { file: "k/_vendor/a.yaml", line: 2 } }] });
});

test("what was stale before is listed as not traced, beside the edit", async () => {
  const box = await committed(FILES, {
    "web/app.env.tpl": "STALE=1\nWORKERS={{ workers }}\nHOST={{ project.host }}\n",
  });
  box.edit({ "web/module.yaml": [": 2", ": 3"] });
  expect(await box.why()).toEqual([
    "web/module.yaml:1 workers: 2 -> 3: 1 file in uat",
    expect.stringMatching(/^not traced \(the old build was stale.*\): 3 files in prod, prod-2, uat$/),
  ]);
});

test("old sources that do not compile fail nothing", async () => {
  const box = await committed(FILES, {
    "web/app.env.tpl": "{% if %}\nWORKERS={{ workers }}\n",
    "conf_x.yaml": "_skip: true\nname: x\nnumber: 1\n",
  });
  box.edit({ "web/app.env.tpl": "WORKERS={{ workers }}\n", "web/module.yaml": [": 2", ": 3"] });
  expect(await box.why()).toEqual([
    `web/app.env.tpl:1 removed {% if %}: ${ALL}`,
    "web/module.yaml:1 workers: 2 -> 3: 1 file in uat",
  ]);
});

test("an edited filter is named for the outputs that use it, and the old one is never run", async () => {
  const filters = (loud, soft) =>
    `// filters\nexport const loud = (text) => text + "${loud}";\nexport const soft = (text) => text + "${soft}";\nexport const idle = () => "${soft}";\n`;
  const box = await committed(
    {
      ".agcrc.yaml": "writeModuleYaml: false\n",
      "filters/f.mjs": filters("!", "."),
      "m/module.yaml": "word: {{ 'b' | soft }}\n",
      "m/a.tpl": "{{ 'a' | loud }}\n",
      "m/b.tpl": "{{ word }}\n",
      "m/c.tpl": "c\n",
    },
    { "filters/gone.mjs": 'import fs from "node:fs";\nfs.writeFileSync("ran", "");\n' },
  );
  box.edit({
    "filters/gone.mjs": null,
    "filters/f.mjs": filters("!!", ".."),
    "filters/new.mjs": "export const fresh = () => 1;\n",
    "m/c.tpl": "{{ 0 | fresh }}\n",
  });
  const [{ causes }] = JSON.parse(box.ok("diff", "--git", "main", "--format", "json"));
  expect(causes.map(({ source, outputs }) => `${source} ${outputs}`)).toEqual([
    "filters/f.mjs:2 m/a",
    "filters/f.mjs:3 m/b",
    "filters/new.mjs m/c",
    "m/c.tpl:1 m/c",
  ]);
  expect(box.has("ran")).toBe(false);
});

test("the command lists outputs below each cause, and the comment opens with the causes", async () => {
  const box = await committed({
    ...FILES,
    "conf_eu-1.yaml": "name: eu-1\nnumber: 1\n",
    "conf_eu-2.yaml": "name: eu-2\nnumber: 1\n",
  });
  box.edit({ "web/module.yaml": ["tls: true", "tls: true\ntls@eu: false"] });
  expect(
    box.ok("diff", "--all", "--git", "main", "--why"),
  ).toBe(`web/module.yaml:4 added tls@eu: false: 4 files in eu-* (2)
  web/cert       eu-1, eu-2
  web/site.conf  eu-1, eu-2
`);
  expect(box.ok("diff", "--all", "--git", "main", "--format", "markdown").split("\n\n").slice(1, 3)).toEqual([
    "#### Causes",
    "- `web/module.yaml:4` added `tls@eu: false`: **4 files** in `eu-*` (2) · `web/cert`, `web/site.conf`",
  ]);
  expect(box.ok("diff", "--all", "--git", "main", "--format", "json", "--no-why")).not.toContain("causes");
  expect(box.fails("diff", "--why")).toContain("needs `--git REF`");
});

test("a removed environment, a pin and a hand edit each have their cause", async () => {
  const box = await committed({ "m/x.tpl": "one\n", ".agcrc.yaml": "writeModuleYaml: false\n" });
  box.edit({
    "m/x.tpl": "two\n",
    "conf_prod.yaml": ["1", "2"],
    "conf_prod-2.yaml": ["1", "2"],
    "conf_uat.yaml": ["1", "2"],
  });
  box.sh("agc build --all; git add -A; git commit -qm second");
  box.edit({ "conf_uat.yaml": null, "conf_prod.yaml": [/$/, "_pin: 1\n"] });
  box.edit({ "_builds/prod-2/1/m/x": "edited\n" });
  expect(await box.why()).toEqual([
    "conf_prod.yaml:3 added _pin: 1: 1 file in prod",
    "conf_uat.yaml deleted file: 1 file in uat",
    "not traced (a stored build was changed by hand): 1 file in prod-2/1",
  ]);
});

test("a link that points elsewhere, to a file or a folder, is a cause", async () => {
  const box = await committed({
    ".agcrc.yaml": "writeModuleYaml: false\n",
    "m/a.tpl": "{% include '_partials/head' %}",
    "m/b.tpl": "{% include '_partials/lib/foot' %}",
    "m/_partials/head": "one",
    "m/_partials/lib/foot": "one",
    "_lib/v1/foot": "one",
    "_lib/v2/foot": "two",
  });
  const link = (version) =>
    box.sh(`cd m/_partials; rm -r head lib; ln -s ../../_lib/${version}/foot head; ln -s ../../_lib/${version} lib`);
  link("v1");
  box.sh("git add -A; git commit -qm links");
  link("v2");
  box.edit({ "_lib/v1": null });
  expect((await box.why()).filter((line) => !line.startsWith("_lib/v1"))).toEqual([
    `m/_partials/head:1 ../../_lib/v1/foot -> ../../_lib/v2/foot: ${ALL}`,
    `m/_partials/lib:1 ../../_lib/v1 -> ../../_lib/v2: ${ALL}`,
  ]);
});

test("a new link to a template is a new file", async () => {
  const box = await committed({ "m/a.tpl": "one" });
  box.sh("ln -s a.tpl m/b.tpl");
  expect(await box.why()).toEqual([`m/b.tpl new file: ${ALL}`]);
});

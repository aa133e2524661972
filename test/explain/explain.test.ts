import { expect, test } from "vitest";
import { project } from "../support/sandbox.js";

const FILES = {
  "project.yaml": 'host: a.test\nhost@prod: b.test\n"@uat":\n  host: c.test\nl: [1]\nl@prod: !append [2]\n',
  "m/module.yaml":
    "{% for n in range(5) %}\npad{{ n }}: 1\n{% endfor %}\nurl: https://{{ project.host }}\nusers: [{name: al}]\n",
  "m/_partials/p": "one\ntwo {{ url }}\n",
  "m/a.tpl":
    "{% macro say(x) %}a\n{{ x }}{% endmacro -%}\n  {% include '_partials/p' %}\n{% for u in users %}{{ say(u.name) | upper }}{% endfor %}\n",
  "m/entries.yaml": ":Default: {port: 1}\nx:T:\n  port: 2\n",
  "m/_types/T.txt.tpl": "{#---\nwhen: true\n---#}\nport {{ port }}\n",
  "m/copy": "1\n2\n",
};

test("a value: its line, the candidates that lost, and what it read", () => {
  expect(project(FILES).ok("explain", "m.url", "-e", "prod")).toBe(`m.url = https://b.test
  set at m/module.yaml:4  url: https://{{ project.host }}
  reads project.host = b.test
    set at project.yaml:2  host@prod: b.test
    not by project.yaml:1  host: a.test  (is less specific than @prod)
    not by project.yaml:4  host: c.test  (is only for @uat)
`);
});

test.each([
  [
    ["project.host", "--set", "project.host=x"],
    /set at --set project.host\n.*project.yaml:4.*lies under --set[\s\S]*project.yaml:1/,
  ],
  [
    ["project.l", "-e", "prod"],
    /project.yaml:6.*\n.*project.yaml:5.*the list that it extends[\s\S]*project.l\[1\] = 2/,
  ],
  [["m.entries.x.port"], /= 2\n {2}set at m\/entries.yaml:3.*\n {2}not by m\/entries.yaml:1/],
  [
    ["--file", "m/a:2"],
    /^m\/a:2 {2}two https:\/\/c.test\n {2}comes from m\/_partials\/p:2.*\n {2}reads url = [\s\S]*project.yaml:4/,
  ],
  [["--file", "_builds/uat/1/m/a:4"], /comes from m\/a.tpl:4[\s\S]*reads u.name = al/],
  [
    ["--file", "m/T/x.txt:1"],
    /comes from m\/_types\/T.txt.tpl:4.*\n {2}made for m\/entries.yaml:2[\s\S]*set at m\/entries.yaml:3/,
  ],
  [["--file", "m/copy:2"], /comes from m\/copy:2/],
  [["--file", "m/module.yaml:6"], /comes from m\/module.yaml:4[\s\S]*reads project.host/],
])("explain %j", (args, pattern) => expect(project(FILES).ok("explain", ...args)).toMatch(pattern));

test.each([[[]], [["--compat"]]])("what was pasted into a values file is followed too (%j)", (flags) => {
  const box = project({ "project.yaml": 'j: {{ {"a": conf.name} | jsonify }}\nk: x {{ "%s !" % conf.number }}\n' });
  expect(box.ok("explain", "project", ...flags)).toMatch(
    /reads conf.name = uat\n.*conf_uat.yaml:1[\s\S]*reads conf.number/,
  );
});

test.each([
  [["m.ulr"], "did you mean `url`?"],
  [["--file", "m/b:1"], "this build has no file `m/b`"],
  [["--file", "m/a:9"], "`m/a` has no line 9: it has 5"],
  [[], "either a path or"],
])("explain %j is refused", (args, message) => expect(project(FILES).fails("explain", ...args)).toContain(message));

test.each([
  [
    "{% for site in sites | sort(attribute='port') %}{{ site.port }}\n{% endfor %}",
    "  reads site.port = 1\n    set at m/module.yaml:5  - {name: b, port: 1}\n",
  ],
  ["{% for zone in zones[1:] %}{{ zone }}\n{% endfor %}", "  reads zone = y\n    set at m/module.yaml:8  - y\n"],
  [
    "{% for key, on in flags | dictsort(reverse=true) %}{{ on }}\n{% endfor %}",
    "  reads on = true\n    set at m/module.yaml:11  q: true\n",
  ],
  [
    "{% set url = 'db://' ~ host %}{% set copy %}{{ url }}{% endset %}{{ copy }}",
    /reads url = .*\n {4}set at m\/t.tpl:1.*\n {4}reads host = b\n {6}set at m\/module.yaml:2.*\n {6}not by m\/module.yaml:1/,
  ],
  [
    "{% with h = host %}{% include '_partials/h' %}{% endwith %}",
    /reads h = b\n.*t.tpl:1.*\n.*reads host = b\n.*yaml:2/,
  ],
  [
    "{{ late }}",
    /reads late = uat!\n.*yaml:13.*\n.*reads n = uat\n.*yaml:12.*\n.*reads conf.name = uat\n.*conf_uat.yaml:1/,
  ],
])("the template's own names lead back to the YAML in %j", (template, expected) => {
  const box = project({
    "m/module.yaml": `host: a
host@uat: b
sites:
  - {name: a, port: 2}
  - {name: b, port: 1}
zones:
  - x
  - y
flags:
  p: true
  q: true
{% set n = conf.name %}
late: {{ n }}!
`,
    "m/_partials/h": "{{ h }}",
    "m/t.tpl": template,
  });
  expect(box.ok("explain", "--file", "m/t:1", "-e", "uat")).toMatch(expected);
});

const MERGED = {
  "project.yaml": "db: {host: a, port: 1}\ndb@uat: {host: b}\n",
  "m/module.yaml": "copy: {{ project.db }}\nlimits:\n  cpu: 1\n  memory: 2\n",
  "m/whole.tpl": "{{ project.db | jsonify }}\n{{ copy | jsonify }}\n",
  "m/spread.tpl": "db:\n  {{ project.db | yamlify | indent(2) }}\n",
  "m/entries.yaml": "x:T:\n  limits: {cpu: 4}\n",
  "m/_types/T.txt.tpl": "{{ limits | jsonify }}\n",
};

test.each([
  [["m.copy.host"], /reads project.db.host = b\n {4}set at project.yaml:2.*\n {4}not by project.yaml:1.*\n$/],
  [["--file", "m/whole:1"], /project.db.host = b\n +set at project.yaml:2/],
  [["--file", "m/whole:2"], /project.db.host = b\n +set at project.yaml:2/],
  [["--file", "m/spread:2"], /spread.tpl:2.*\n {2}reads project.db.host = b\n +set at project.yaml:2.*\n.*\n$/],
  [["--file", "m/spread:3"], /spread.tpl:2.*\n {2}reads project.db.port = 1\n +set at project.yaml:1.*\n$/],
  [["--file", "m/T/x.txt:1"], /limits.cpu = 4\n +set at m\/entries.yaml:2.*\n +not by m\/module.yaml:3/],
  [["m.copy", "--set", "m.copy.port=9"], /m.copy.port = 9\n +set at --set m.copy.port/],
  [["m.copy.host", "--set", "m.copy.port=9"], /reads project.db.host = b\n +set at project.yaml:2/],
  [["--file", "m/whole:1", "--set", "project.db.port=9"], /project.db.port = 9\n +set at --set project.db.port/],
])("inside a map that was read whole or merged, the line that won is named: %j", (args, pattern) => {
  expect(project(MERGED).ok("explain", ...args)).toMatch(pattern);
});

const GUARDED = {
  "m/module.yaml": "tls: false\ntls@prod: true\nports: [80, 81]\nwanted: true\n",
  "m/_partials/p": "{% macro listen(p) %}listen {{ p }}{% endmacro %}",
  "m/a.tpl": `{#---
when: wanted
---#}
{% from '_partials/p' import listen -%}
{% if tls -%}
secure
{% else -%}
{% for port in ports -%}
{{ listen(port) }}{{ nope | default('') }}{{ getenv('AGC_CONF')[:0] }}
{% endfor -%}
{% endif -%}
`,
};

test("a line shows the conditions, loops and calls that led to it", () => {
  expect(project(GUARDED).ok("explain", "--file", "m/a:2")).toMatchInlineSnapshot(`
    "m/a:2  listen 81
      comes from m/_partials/p:1  {% macro listen(p) %}listen {{ p }}{% endmacro %}
      reads p = 81
        set at m/a.tpl:9  {{ listen(port) }}{{ nope | default('') }}{{ getenv('AGC_CONF')[:0] }}
        reads port = 81
          set at m/module.yaml:3  ports: [80, 81]
      reads nope (not set)
      reads AGC_CONF (an environment variable)
      reached from m/a.tpl:9  {{ listen(port) }}{{ nope | default('') }}{{ getenv('AGC_CONF')[:0] }}
      in turn 2 of m/a.tpl:8  {% for port in ports -%}
      in the else of m/a.tpl:5  {% if tls -%}
        reads tls = false
          set at m/module.yaml:1  tls: false
          not by m/module.yaml:2  tls@prod: true  (is only for @prod)
      let through by m/a.tpl:2  when: wanted
        reads wanted = true
          set at m/module.yaml:4  wanted: true
    "
  `);
});

test("a list that the template appended to is not shown as it began", () => {
  const box = project({ "m/a.tpl": "{% set list = [] %}{% set _ = list.append(1) %}\n{{ list }}\n" });
  expect(box.ok("explain", "--file", "m/a:2")).toContain("reads list (changed by the template)");
});

test("a path on disk names the environment", () => {
  const box = project({ ...GUARDED, ".agcrc.yaml": "currentDir: _current\n" });
  const through = /let through by m\/a.tpl:5 .*\n {4}reads tls = true\n {6}set at m\/module.yaml:2/;
  expect(box.ok("explain", "--file", "_builds/prod/1/m/a:1")).toMatch(through);
  expect(box.ok("explain", "--file", box.path("_current/prod/m/a:1"))).toMatch(through);
  expect(box.fails("explain", "--file", "_builds/prod/1/m/a:1", "-e", "uat")).toContain("belongs to `prod`");
  box.write({ "_builds/prod/1/m/a": "edited\n" });
  expect(box.agc("explain", "--file", "_builds/prod/1/m/a:1").err).toContain("not what the sources give now");
});

test("--json has the same facts", () => {
  const box = project({ ...GUARDED, "project.yaml": "id: 9007199254740993\n" });
  expect(JSON.parse(box.ok("explain", "--json", "--file", "m/a:1", "-e", "prod"))).toMatchObject({
    source: { file: "m/a.tpl", line: 6, text: "secure" },
    conditions: [
      { kind: "if", held: true, reads: [{ place: { line: 2 }, candidates: [{ place: { line: 1 } }] }] },
      { kind: "when", reads: [{ path: "wanted", value: true }] },
    ],
  });
  expect(box.ok("explain", "--json", "project.id")).toContain('"value": 9007199254740993');
});

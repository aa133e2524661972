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
    /reads copy = .*\n {4}set at m\/t.tpl:1.*\n {4}reads url = .*\n.*\n {6}reads host = b\n {8}set at m\/module.yaml:2.*\n {8}not by m\/module.yaml:1/,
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

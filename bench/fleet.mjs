// A made-up company's services. Each gives six files in each environment.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const STAGES = ["test", "staging", "live"];

const PROJECT = `zone: {{ conf.name }}.shop.test
copies: {test: 1, staging: 2, live: 5}
owners:
  group: retail
  site: {{ conf.site }}
racks:
{% for rack in range(3) %}
  - {{ conf.site }}-r{{ rack }}
{% endfor %}
`;

const SHARED = `{% macro notes(service, more) -%}
service: {{ service }}
{%- for key, text in more | dictsort %}
{{ key }}: {{ text }}
{%- endfor %}
{%- endmacro %}
`;

/** Each flag's text starts with the stage, which is not in here. */
export const servicesOf = (count) =>
  times(count, (index) => {
    const service = `app${String(index).padStart(3, "0")}`;
    return {
      service,
      listen: 9000 + index,
      flags: Object.fromEntries(times(25, (n) => [`flag_${index}_${n}`, `choice-${n}`])),
      endpoints: times(8, (n) => ({ url: `/${service}/v${n}`, seconds: n + 2, open: n % 2 === 1 })),
    };
  });

export const confsOf = (count) =>
  times(count, (index) => {
    const stage = STAGES[index % STAGES.length];
    return { name: `${stage}-${index}`, number: index + 1, stage, site: `site${index % 4}` };
  });

export const lines = (items, make) => items.map((...item) => `${make(...item)}\n`).join("");

const ownValues = ({ listen, flags, endpoints }) => `listen: ${listen}
flags:
${lines(Object.entries(flags), ([flag, text]) => `  ${flag}: {{ conf.stage }}-${text}`)}endpoints:
${lines(endpoints, ({ url, seconds, open }) => `  - {url: ${url}, seconds: ${seconds}, open: ${open}}`)}`;

const sharedValues = (name) => `service: ${name}
copies: {{ project.copies[conf.stage] }}
address: ${name}.{{ project.zone }}
`;

const TEMPLATES = {
  "0_boot.sh.tpl": `{% for flag, text in flags.items() -%}
export {{ flag | upper }}="{{ text }}"
{% endfor -%}
run {{ service }} --listen {{ listen }}
`,
  "pod.yaml.tpl": `{% from "_shared/notes.tpl" import notes -%}
apiVersion: v1
kind: Pod
metadata:
  name: {{ service }}-{{ conf.number }}
  annotations:
    {{ notes(service, project.owners) | indent(4) }}
spec:
  containers:
    - name: {{ service }}
      image: images.shop.test/{{ service }}
      env:
      {%- for flag, text in flags | dictsort %}
        - name: {{ flag | upper }}
          value: {{ text | jsonify }}
      {%- endfor %}
`,
  "proxy.cfg.tpl": `backend {{ address }}
{%- for rack in project.racks %}{% for copy in range(copies) %}
  node {{ service }}{{ copy }}.{{ rack }}:{{ listen + copy }}
{%- endfor %}{% endfor %}
{%- for endpoint in endpoints if endpoint.open %}
  allow {{ endpoint.url }} for {{ "%d s" % endpoint.seconds }} to {{ service }}
{%- endfor %}
`,
  "vm.json.tpl": `{
  "Endpoints": {{ endpoints | jsonify }},
  "Urls": {{ endpoints | map(attribute="url") | list | jsonify }},
  "UserData": {{ [_BUILD_DST_FOLDER, "0_boot.sh"] | aws_userdata }}
}
`,
};

export function writeFiles(root, files) {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return root;
}

function writeProject(root, environments) {
  for (const conf of confsOf(environments))
    writeFiles(root, { [`conf_${conf.name}.yaml`]: lines(Object.entries(conf), (pair) => pair.join(": ")) });
  return writeFiles(root, { "project.yaml": PROJECT, "_shared/notes.tpl": SHARED });
}

/** A module for each service, in only what Jinja2 has too. No two templates are the same, so each must be compiled. */
export function writeFleet(root, services, environments) {
  for (const one of servicesOf(services)) {
    const name = one.service;
    writeFiles(join(root, name), {
      "module.yaml": sharedValues(name) + ownValues(one),
      OWNERS: `the ${name} team\n`,
      ...Object.fromEntries(Object.entries(TEMPLATES).map(([file, text]) => [file, `{# ${name} -#}\n${text}`])),
    });
  }
  return writeProject(root, environments);
}

/** The same services as entries of one type, as agc's users would write them. */
export function writeEntriesFleet(root, services, environments) {
  const entry = (key, values) => `${key}:Service:\n${values.replace(/^(?=.)/gm, "  ")}`;
  const entries = servicesOf(services).map((one) => entry(one.service, ownValues(one)));
  writeFiles(join(root, "apps/_types/Service"), {
    ...TEMPLATES,
    "vm.json.tpl": TEMPLATES["vm.json.tpl"].replace("FOLDER, ", "FOLDER, service, "),
    "values.yaml.tpl": "{{ entry.values | yamlify }}\n",
    "OWNERS.tpl": "the {{ service }} team\n",
  });
  return writeFiles(writeProject(root, environments), {
    ".agcrc.yaml": "writeModuleYaml: false\n",
    "apps/entries.yaml": entry("", sharedValues("{{ entry.name }}")) + entries.join(""),
  });
}

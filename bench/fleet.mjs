// A made-up company's services, in only what Jinja2 and agc both have. Each gives six files in each environment.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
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

const moduleValues = (name, index) => `service: ${name}
listen: ${9000 + index}
copies: {{ project.copies[conf.stage] }}
address: ${name}.{{ project.zone }}
flags:
${times(25, (n) => `  flag_${index}_${n}: {{ conf.stage }}-choice-${n}\n`).join("")}endpoints:
${times(8, (n) => `  - {url: /${name}/v${n}, seconds: ${n + 2}, open: ${n % 2 === 1}}\n`).join("")}`;

const TEMPLATES = {
  "0_boot.sh.tpl": `{% for flag, text in flags.items() -%}
export {{ flag | upper }}="{{ text }}"
{% endfor -%}
run {{ service }} --listen {{ listen }}
`,
  "pod.yaml.tpl": `{% from "_shared/notes.tpl" import notes -%}
kind: Pod
metadata:
  name: {{ service }}-{{ conf.number }}
  annotations:
    {{ notes(service, project.owners) | indent(4) }}
spec:
  containers:
    - image: images.shop.test/{{ service }}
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

export function writeFleet(root, services, environments) {
  const write = (path, text) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  };
  write("project.yaml", PROJECT);
  write("_shared/notes.tpl", SHARED);
  times(environments, (index) => {
    const stage = STAGES[index % STAGES.length];
    write(
      `conf_${stage}-${index}.yaml`,
      `name: ${stage}-${index}\nnumber: ${index + 1}\nstage: ${stage}\nsite: site${index % 4}\n`,
    );
  });
  times(services, (index) => {
    const name = `app${String(index).padStart(3, "0")}`;
    write(`${name}/module.yaml`, moduleValues(name, index));
    write(`${name}/OWNERS`, `the ${name} team\n`);
    // Real templates differ from one service to the next, so none can be compiled once for all.
    for (const [file, text] of Object.entries(TEMPLATES)) write(`${name}/${file}`, `{# ${name} -#}\n${text}`);
  });
  return root;
}

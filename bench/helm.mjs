// The fleet as a Helm chart. Helm writes only YAML, so each text file is the `text` of a document.
import { confsOf, servicesOf, writeFiles } from "./fleet.mjs";

const PARTS = `
{{- define "flags" }}{{ $stage := .conf.stage }}{{ range $flag, $text := .it.flags }}
  {{ $flag }}: {{ $stage }}-{{ $text }}{{ end }}
{{- end }}

{{- define "address" }}{{ .it.service }}.{{ .conf.name }}.shop.test{{ end }}

{{- define "boot" }}{{ $stage := .conf.stage }}
{{- range .it.order }}export {{ upper . }}="{{ $stage }}-{{ get $.it.flags . }}"
{{ end }}run {{ .it.service }} --listen {{ .it.listen }}
{{- end }}

{{- define "0_boot.sh" }}text: |
{{ include "boot" . | indent 2 }}
{{ end }}

{{- define "OWNERS" }}text: |
  the {{ .it.service }} team
{{ end }}

{{- define "values.yaml" }}service: {{ .it.service }}
copies: {{ .copies }}
address: {{ template "address" . }}
listen: {{ .it.listen }}
flags:{{ template "flags" . }}
endpoints:{{ range .it.endpoints }}
  - {url: {{ .url }}, seconds: {{ .seconds }}, open: {{ .open }}}{{ end }}
{{ end }}

{{- define "pod.yaml" }}apiVersion: v1
kind: Pod
metadata:
  name: {{ .it.service }}-{{ .conf.number }}
  annotations:
    service: {{ .it.service }}
    group: retail
    site: {{ .conf.site }}
spec:
  containers:
    - name: {{ .it.service }}
      image: images.shop.test/{{ .it.service }}
      env:{{ range $flag, $text := .it.flags }}
        - name: {{ upper $flag }}
          value: "{{ $.conf.stage }}-{{ $text }}"{{ end }}
{{ end }}

{{- define "proxy.cfg" }}text: |
  backend {{ template "address" . }}
  {{- range $rack := until 3 }}{{ range until (int $.copies) }}
    node {{ $.it.service }}{{ . }}.{{ $.conf.site }}-r{{ $rack }}:{{ add $.it.listen . }}
  {{- end }}{{ end }}
  {{- range .it.endpoints }}{{ if .open }}
    allow {{ .url }} for {{ .seconds }} s to {{ $.it.service }}
  {{- end }}{{ end }}
{{ end }}

{{- define "vm.json" }}{"Endpoints": {{ toJson .it.endpoints }},
 "Urls": [{{ range $n, $one := .it.endpoints }}{{ if $n }}, {{ end }}{{ quote $one.url }}{{ end }}],
 "UserData": {"Fn::Base64": {"Fn::Join": ["", [
  {{- range $n, $line := include "boot" . | splitList "\\n" }}{{ if $n }}, {{ end }}{{ print $line "\\n" | quote }}{{ end }}]]}}}
{{ end }}
`;

const FILES = ["0_boot.sh", "OWNERS", "values.yaml", "pod.yaml", "proxy.cfg", "vm.json"];

/** Gives the commands for all environments, two at a time, and for one. */
export function writeHelmFleet(root, services, environments, one) {
  const all = servicesOf(services).map((it) => [it.service, { ...it, order: Object.keys(it.flags) }]);
  const use = (name, file) =>
    `{{ template "${file}" (dict "it" .Values.services.${name} "conf" .Values.conf "copies" (get .Values.copies .Values.conf.stage)) }}`;
  writeFiles(root, {
    "shop/Chart.yaml": "apiVersion: v2\nname: shop\nversion: 0.1.0\n",
    "shop/values.yaml": JSON.stringify({ copies: { test: 1, staging: 2, live: 5 }, services: Object.fromEntries(all) }),
    "shop/templates/_parts.tpl": PARTS,
    ...Object.fromEntries(
      all.flatMap(([name]) => FILES.map((file) => [`shop/templates/${name}/${file}`, use(name, file)])),
    ),
    ...Object.fromEntries(confsOf(environments).map((conf) => [`confs/${conf.name}`, JSON.stringify({ conf })])),
  });
  const template = (name) => `helm template shop shop --values confs/${name} --output-dir out/${name}`;
  return {
    all: ["sh", "-c", `ls confs | xargs -P2 -I@ ${template("@")}`],
    one: template(one).split(" "),
    pathOf: (name, file) => `out/${name}/shop/templates/${file}`,
    wrapsText: true,
  };
}

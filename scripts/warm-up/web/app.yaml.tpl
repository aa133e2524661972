{% from "macros.j2" import flag %}
name: {{ conf.name | quiet }}
flags:
  - {{ flag(true) | trim | indent(4) }}
hosts:
  {{ hosts | yamlify }}
text: "{{ labels.team }}"

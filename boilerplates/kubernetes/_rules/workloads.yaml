# What every build must hold to. A failure names the line of values or template to edit.
- files: "*.yaml"
  when: doc.kind == "Deployment" and env.base == "prod"
  assert: doc.spec.replicas >= 2
  message: "{{ doc.metadata.name }} needs two replicas in prod, not {{ doc.spec.replicas }}"

- files: "*.yaml"
  when: doc.kind == "Deployment"
  assert: not doc.spec.template.spec.containers | selectattr("resources.limits.memory", "undefined") | list
  message: every container of {{ doc.metadata.name }} needs a memory limit

- files: "*.yaml"
  when: doc.kind == "Service"
  assert: >-
    doc.spec.selector in
    docs | selectattr("kind", "eq", "Deployment") | map(attribute="spec.selector.matchLabels") | list
  message: the Service {{ doc.metadata.name }} selects no Deployment of this build

- files: "*.yaml"
  when: doc.kind == "Ingress"
  assert: docs | selectattr("kind", "eq", "Ingress") | selectattr("spec.rules.0.host", "eq", doc.spec.rules[0].host) | list | length == 1
  message: "{{ doc.metadata.name }} shares the host {{ doc.spec.rules[0].host }} with another Ingress"

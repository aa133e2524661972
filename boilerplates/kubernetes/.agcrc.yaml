# Each environment's build in use is also in _current/<name>/, for Argo CD or Flux to point at.
currentDir: _current

# A build that this branch holds never changes: `agc release` gives a change the next number.
releaseBranch: main

# What `agc promote staging prod` copies.
promote: [apps.versions.*]

# Manifests are read as data, so no value can break their YAML, and `key@prod` works in them.
templates:
  data: ["*.yaml.tpl"]

# kubectl applies whole folders, and module.yaml is no manifest.
writeModuleYaml: false

validate:
  rules: [_rules/workloads.yaml]
  # Uncomment this after `make schemas`, to check every manifest against your cluster's own schemas.
  # kubernetes: [_schemas]

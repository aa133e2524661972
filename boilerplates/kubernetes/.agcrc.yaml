# kubectl applies whole folders, so a build holds nothing but manifests.
writeModuleYaml: false

validate:
  rules: [_rules/workloads.yaml]
  # Uncomment this after `make schemas`, to check every manifest against your cluster's own schemas.
  # kubernetes: [_schemas]

# kubectl applies whole folders, so a build holds nothing but manifests.
writeModuleYaml: false

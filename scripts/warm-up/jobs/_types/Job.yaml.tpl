{{ entry.values | yamlify }}

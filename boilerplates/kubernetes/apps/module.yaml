# Each service's image tag. The stages share none, so a tag reaches prod only by `agc promote staging prod`.
versions@dev:
  web: 1.4.0
  api: 2.1.0
  worker: 2.1.0
versions@staging:
  web: 1.4.0
  api: 2.1.0
  worker: 2.1.0
versions@prod:
  web: 1.3.2
  api: 2.1.0
  worker: 2.1.0

# The sizes that a service may choose from, in entries.yaml.
sizes:
  small: {cpu: 100m, memory: 128Mi}
  large: {cpu: 250m, memory: 256Mi}
  large@prod: {cpu: "1", memory: 1Gi}

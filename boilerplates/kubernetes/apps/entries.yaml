# Each name:Service becomes apps/<name>/, made from the templates in _types/Service/.
:Service:
  replicas: 1
  replicas@staging: 2
  replicas@prod: 3
  size: small
  port: 8080          # null for a service that takes no requests
  health_path: /healthz
  host: null          # a host name gives it an Ingress
  variables:
    LOG_LEVEL: info
    LOG_LEVEL@!prod: debug

web:Service:
  host: "{{ project.domain }}"
  variables:
    API_URL: http://api

api:Service:
  size: large
  host: "api.{{ project.domain }}"

worker:Service:
  port: null
  replicas@prod: 2
  variables:
    QUEUE: "orders-{{ env.name }}"

metadata:
  name: {{ entry.name }}
  namespace: {{ project.namespace }}
  labels:
    app.kubernetes.io/name: {{ entry.name }}
    app.kubernetes.io/part-of: {{ project.product }}

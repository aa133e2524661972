apiVersion: v1
kind: Namespace
metadata:
  name: {{ project.namespace }}
  labels:
    app.kubernetes.io/part-of: {{ project.product }}
    pod-security.kubernetes.io/enforce: restricted

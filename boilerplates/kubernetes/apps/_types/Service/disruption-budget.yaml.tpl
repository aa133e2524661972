{#---
when: replicas > 1
---#}
apiVersion: policy/v1
kind: PodDisruptionBudget
{% include "_partials/metadata.yaml" %}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ entry.name }}

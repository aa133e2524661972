{#---
when: port
---#}
apiVersion: v1
kind: Service
{% include "_partials/metadata.yaml" %}
spec:
  selector:
    app.kubernetes.io/name: {{ entry.name }}
  ports:
    - name: http
      port: 80
      targetPort: http

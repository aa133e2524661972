{#---
when: host and port
---#}
apiVersion: networking.k8s.io/v1
kind: Ingress
{% include "_partials/metadata.yaml" %}
spec:
  ingressClassName: {{ project.ingress_class }}
  rules:
    - host: {{ host }}
      http:
        paths:
          - path: /
            pathType: Prefix
            backend:
              service:
                name: {{ entry.name }}
                port:
                  name: http

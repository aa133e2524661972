apiVersion: apps/v1
kind: Deployment
{% include "_partials/metadata.yaml" %}
spec:
  replicas: {{ replicas }}
  selector:
    matchLabels:
      app.kubernetes.io/name: {{ entry.name }}
  template:
    metadata:
      labels:
        app.kubernetes.io/name: {{ entry.name }}
        app.kubernetes.io/part-of: {{ project.product }}
    spec:
      securityContext:
        runAsNonRoot: true
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints@prod:
        - topologyKey: topology.kubernetes.io/zone
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: {{ entry.name }}
      containers:
        - name: {{ entry.name }}
          image: {{ project.registry }}/{{ entry.name }}:{{ versions[entry.name] }}
          env:
            {% for name, value in variables.items() %}
            - name: {{ name }}
              value: {{ value | string }}
            {% endfor %}
          {% if port %}
          ports:
            - name: http
              containerPort: {{ port }}
          readinessProbe:
            httpGet:
              path: {{ health_path }}
              port: http
          {% endif %}
          resources:
            requests:
              cpu: {{ sizes[size].cpu }}
              memory: {{ sizes[size].memory }}
            limits:
              memory: {{ sizes[size].memory }}
          securityContext:
            allowPrivilegeEscalation: false
            capabilities:
              drop: [ALL]

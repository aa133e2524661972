{% extends "_partials/site.conf" %}

{% block upstreams -%}
upstream {{ entry.name }} {
    {%- for server in servers %}
    server {{ server }};
    {%- endfor %}
    keepalive 16;
}

{% endblock %}

{% block locations %}
    location / {
        proxy_pass http://{{ entry.name }};
        proxy_http_version 1.1;
        proxy_set_header Host $host;
        proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
        proxy_set_header X-Forwarded-Proto $scheme;
        proxy_set_header Upgrade $http_upgrade;
        proxy_set_header Connection $connection_upgrade;
    }
{% endblock %}

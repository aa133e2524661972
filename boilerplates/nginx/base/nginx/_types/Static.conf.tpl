{% extends "_partials/site.conf" %}

{% block locations %}
    root {{ root }};

    location / {
        try_files $uri $uri/ =404;
    }
{% endblock %}

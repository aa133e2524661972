{# The everyday parts of the language. #}
{% from "macros.j2" import flag %}
{% set names = hosts | map(attribute="name") | list %}
{% filter indent(width="# ", first=true) %}{{ names | join(", ") | lower }}{% endfilter %}
{% for host in hosts if host.port > 1 and host.name in names %}
  {% include "macros.j2" %}
  {% if host.open is defined or not loop.last %}{{ flag(host.open, name=host.name | upper) }}
  {% elif host.port == 80 %}{{ host.port + 1 }}
  {% else %}{{ "%s:%d" % (host.name, host.port) ~ host.get("zone", "-") }}{% endif %}
{% endfor %}
{% for key, value in labels | dictsort %}{{ "%s" | format(key) + value }}{% endfor %}
{% for key, value in labels.items() %}{% for n in range(2) %}{{ key | replace("a", "b") }}{{ n }}{% endfor %}{% endfor %}
{% if labels.team and hosts %}{{ labels }} {{ hosts[0].port * 2 }} {{ hosts | length }} {{ hosts[:1] }}{% endif %}
{{ labels.team.split("p") | first | string | trim }} {{ "7" | int }} {{ "a" if labels is mapping }}

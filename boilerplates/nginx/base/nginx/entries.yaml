# Each name:Type becomes sites/<name>.conf, made from _types/Type.conf.tpl.
:Default:
  :out: "sites/{{ entry.name }}.conf"
  max_body: 1m
  # A folder that has <host>/fullchain.pem and <host>/privkey.pem turns HTTPS on.
  certificates: null
  headers:
    X-Content-Type-Options: nosniff
    X-Robots-Tag: noindex
    X-Robots-Tag@prod: !delete

www:Static:
  hosts: ["{{ project.domain }}", "www.{{ project.domain }}"]
  root: /var/www/html

app:Proxy:
  hosts: ["app.{{ project.domain }}"]
  servers: ["%{upstream}"]
  max_body: 20m

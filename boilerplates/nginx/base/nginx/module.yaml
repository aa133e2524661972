listen:
  http: 8080
  http@prod: 80
  https: 8443 # agc: keep (for sites with tls)
  https@prod: 443 # agc: keep

worker_connections: 1024
worker_connections@prod: 4096

log_level: info
log_level@prod: warn

folders:
  logs: /var/log/nginx
  run: /run
  temp: /tmp

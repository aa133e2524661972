worker_processes auto;
pid {{ folders.run }}/nginx.pid;
error_log {{ folders.logs }}/error.log {{ log_level }};

events {
    worker_connections {{ worker_connections }};
}

http {
    include mime.types;
    default_type application/octet-stream;

    access_log {{ folders.logs }}/access.log;
    {%- for kind in ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"] %}
    {{ kind }}_temp_path {{ folders.temp }}/nginx-{{ kind }};
    {%- endfor %}

    server_names_hash_bucket_size 128;
    server_tokens off;
    sendfile on;
    gzip on;
    gzip_types text/css text/javascript application/json image/svg+xml;

    # Lets WebSockets through to the proxied sites.
    map $http_upgrade $connection_upgrade {
        default upgrade;
        "" "";
    }

    # A request for any other host gets no answer.
    server {
        listen {{ listen.http }} default_server;
        return 444;
    }

    include sites/*.conf;
}

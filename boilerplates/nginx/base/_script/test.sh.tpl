#!/bin/sh
# Has nginx read this build of {{ project.domain }}. It must be allowed to open the logs and the ports.
set -eu
cd "$(dirname "$0")"

exec nginx -t -c "$PWD/nginx/nginx.conf"

#!/bin/bash
# Runs once, as root, when the instance first starts.
set -euo pipefail

dnf install -y nginx
echo 'Hello from hello-ec2-perf-1' > /usr/share/nginx/html/index.html
systemctl enable --now nginx

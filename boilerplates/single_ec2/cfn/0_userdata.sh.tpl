#!/bin/bash
# Runs once, as root, when the instance first starts.
set -euo pipefail

dnf install -y nginx
echo {{ ("Hello from " ~ project.stack_name) | quote }} > /usr/share/nginx/html/index.html
systemctl enable --now nginx

#!/bin/sh
# Applies this build to its cluster. Arguments go to kubectl: try --dry-run=server.
set -eu
cd "$(dirname "$0")"

exec kubectl --context {{ conf.context | quote }} apply --recursive -f cluster -f apps "$@"

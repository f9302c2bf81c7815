#!/usr/bin/env bash
# Unpacks the servers that the tests start, into build/servers. Off Debian, they use the system's.
set -euo pipefail
if command -v apt-get >/dev/null; then
    scripts/unpack.sh build/servers "$(dpkg --print-architecture)" openssh-server pgbouncer
fi

#!/bin/bash
# Usage: postgresql.sh start|stop|crash FOLDER
# A private server that listens only on a socket in FOLDER. Its URL is
# postgresql://cairn@/postgres?host=FOLDER
set -euo pipefail
action=$1 folder=$2
PATH=$PATH$(printf ':%s' /usr/lib/postgresql/*/bin)
cd "$folder"

as_owner=()
if ((EUID == 0)); then
    # The server refuses to run as root.
    chown nobody .
    as_owner=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
fi
control=("${as_owner[@]}" pg_ctl --silent --wait --pgdata data)

case $action in
start)
    [[ -d data ]] || "${as_owner[@]}" initdb --username cairn --auth trust --encoding UTF8 \
        --no-locale --no-sync data >/dev/null
    "${control[@]}" --log log --options "-h '' -k '$folder'" start
    ;;
stop) "${control[@]}" --mode fast stop ;;
crash) "${control[@]}" --mode immediate stop ;;
*) echo "unknown action $action" >&2 && exit 2 ;;
esac

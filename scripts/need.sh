#!/bin/bash
# Usage: need.sh GROUP...
# Installs what is missing of those groups in packages.txt. Off Debian, it only lists them.
set -euo pipefail

mapfile -t wanted < <(awk -v groups=" $* " 'index(groups, " " $1 " ") {
    for (i = 2; i <= NF; i++) if (!seen[$i]++) print $i }' "$(dirname "$0")/packages.txt")

if ! command -v apt-get >/dev/null; then
    echo "This needs your system's equivalents of these Debian packages: ${wanted[*]}" >&2
    exit
fi

missing=()
for package in "${wanted[@]}"; do
    dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
        missing+=("$package")
done
((${#missing[@]})) || exit 0

echo "Installing: ${missing[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
        echo "That takes root. Run as root: apt-get install ${missing[*]}" >&2
        exit 1
    fi
    as_root=(sudo "${as_root[@]}")
fi
"${as_root[@]}" apt-get -qq update
"${as_root[@]}" apt-get -qq install --no-install-recommends "${missing[@]}" >/dev/null

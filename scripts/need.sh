#!/usr/bin/env bash
# Usage: need.sh GROUP...
# Installs what is missing of those groups in packages.txt. Off Debian, it only lists them.
set -euo pipefail

# Prints the packages of those groups, on one line.
packages() {
    awk -v groups=" $* " 'index(groups, " " $1 " ") {
        for (i = 2; i <= NF; i++) if (!seen[$i]++) printf " %s", $i }' "$(dirname "$0")/packages.txt"
}
wanted=$(packages "$@")

if ! command -v apt-get >/dev/null; then
    case "$(uname) $*" in
    'Darwin build') echo "This needs: brew install$(packages homebrew)" ;;
    'FreeBSD build') echo "This needs: pkg install$(packages freebsd)" ;;
    *) echo "This needs your system's equivalents of these Debian packages:$wanted" ;;
    esac >&2
    exit
fi

missing=()
for package in $wanted; do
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

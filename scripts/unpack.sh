#!/bin/bash
# Usage: unpack.sh FOLDER ARCHITECTURE PACKAGE...
# Unpacks Debian packages into FOLDER without installing them, so that no service starts and the
# system gains no foreign architecture.
set -euo pipefail
root=$(realpath -m "$1") architecture=$2
shift 2
[[ -f $root/packages && $(<"$root/packages") == "$*" ]] && exit

echo "Unpacking for $architecture: $*" >&2
state=$(mktemp -d)
trap 'rm -rf "$state"' EXIT
mkdir -p "$state/lists/partial" "$root"
apt=(apt-get -qq -o "Dir::State::Lists=$state/lists" -o "Dir::Cache=$state"
    -o Dir::State::status=/dev/null -o "APT::Architecture=$architecture"
    -o "APT::Architectures=$architecture" -o "APT::Sandbox::User=$(id -un)")
"${apt[@]}" update
(cd "$state" && "${apt[@]}" download "$@")
for archive in "$state"/*.deb; do
    dpkg-deb --extract "$archive" "$root"
done
find "$root" -type l -lname '/*' | while read -r link; do
    ln -sfn "$root$(readlink "$link")" "$link"
done
echo "$*" >"$root/packages"

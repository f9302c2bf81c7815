#!/usr/bin/env bash
# Usage: build.sh FOLDER [CMAKE-OPTION...]
# Builds everything, or the targets named in $TARGETS.
set -euo pipefail
folder=$1
shift
if ! command -v cmake >/dev/null; then
    echo "Cairn needs CMake. 'make setup' installs it, and the libraries." >&2
    exit 1
fi
read -ra targets <<<"${TARGETS:-all}"
cmake -S . -B "$folder" --log-level=NOTICE -C cmake/quiet.cmake ${1+"$@"} >/dev/null
echo "Building in $folder" >&2
cmake --build "$folder" --parallel "$("$(dirname "$0")/processors.sh")" --target "${targets[@]}"

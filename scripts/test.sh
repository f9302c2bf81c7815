#!/usr/bin/env bash
# Usage: test.sh FOLDER [CMAKE-OPTION...]
# Builds in FOLDER, and runs the C tests, the command's, and the Python package's.
set -euo pipefail
folder=$1
scripts/need.sh build test
scripts/servers.sh
# shellcheck source=/dev/null
source scripts/test-environment.sh
scripts/build.sh "$@" -DCAIRN_TESTS=ON

ctest --test-dir "$folder" --parallel "$(scripts/processors.sh)" --timeout 600 --output-on-failure
grep -h SKIPPED: "$folder/Testing/Temporary/LastTest.log" | sort -u || true
CAIRN_BUILD=$folder scripts/pytest.sh tests/command
CAIRN_BUILD=$folder bindings/python/tests/run.sh

#!/usr/bin/env bash
# Usage: test.sh FOLDER [CMAKE-OPTION...]
# Builds in FOLDER, and runs the C tests, the command's, and the Python package's.
# It leaves out the C tests of the layers, and the command's test files, that $WITHOUT names.
set -euo pipefail
folder=$1
scripts/need.sh build test
scripts/servers.sh
# shellcheck source=/dev/null
source scripts/test-environment.sh
scripts/build.sh "$@" -DCAIRN_TESTS=ON

layers='' files=(tests/command)
for name in ${WITHOUT-}; do
    echo "Leaving out the tests of: $name"
    layers+="|$name" files+=(--ignore "tests/command/test_$name.py")
done
ctest --test-dir "$folder" --parallel "$(scripts/processors.sh)" --timeout 600 --output-on-failure \
    --exclude-regex "^(none$layers)[.]"
grep -h SKIPPED: "$folder/Testing/Temporary/LastTest.log" | sort -u || true
CAIRN_BUILD=$folder scripts/pytest.sh "${files[@]}"
CAIRN_BUILD=$folder bindings/python/tests/run.sh

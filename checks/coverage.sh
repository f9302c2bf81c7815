#!/bin/bash
# The tests must run every line of the core, and 90% of each library.
set -euo pipefail
scripts/need.sh coverage
mkdir -p build/coverage
find build/coverage -name '*.gcda' -delete
# Counting would make the kernels and the planner many times slower.
uncounted="'-fprofile-exclude-files=src/function/kernel/|src/plan/'"
scripts/test.sh build/coverage -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_C_FLAGS="--coverage -fprofile-update=atomic $uncounted"

at_least() {
    echo "src/$2, at least $1%:"
    gcovr --root . build/coverage/src --filter "src/($2)/" --fail-under-line "$1" \
        --exclude 'src/function/kernel/' --print-summary --output "build/coverage/$3.txt" | grep ^lines
}
at_least 100 core core
at_least 90 'core|base|platform|function|bulk|file|otp|rows|outcome|history' libcairn
at_least 90 verifier libcairn-verifier

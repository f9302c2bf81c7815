#!/bin/bash
# The tests must run every line of the core, and 90% of each library. posix.sh has counted.
set -euo pipefail
scripts/need.sh coverage

at_least() {
    echo "src/$2, at least $1%:"
    gcovr --root . build/posix/src --filter "src/($2)/" --fail-under-line "$1" \
        --exclude 'src/function/kernel/' --print-summary --output "build/posix/$3.txt" | grep ^lines
}
at_least 100 core core
at_least 90 'core|base|platform|function|bulk|file|otp|rows|outcome|history' libcairn
at_least 90 verifier libcairn-verifier

#!/bin/bash
# Runs the tests on the plain POSIX path. It also counts the lines that they run, which spares
# coverage.sh a build and a run of its own.
set -euo pipefail
mkdir -p build/posix
find build/posix -name '*.gcda' -delete
# Counting would make the kernels and the planner many times slower.
uncounted="'-fprofile-exclude-files=src/function/kernel/|src/plan/'"
# These are of the planner, the manuals and other people's programs, which no system call affects.
export WITHOUT='plan shapes study usage peers'
scripts/test.sh build/posix -DCAIRN_POSIX=ON -DCAIRN_WERROR=ON -DCMAKE_BUILD_TYPE=Debug \
    -DCMAKE_C_FLAGS="--coverage -fprofile-update=atomic $uncounted"

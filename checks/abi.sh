#!/bin/bash
# Usage: abi.sh [record]
# Compares the shared libraries with their baselines. After adding to them, record new ones.
set -euo pipefail
scripts/need.sh build abi
if [[ $(uname -m) != x86_64 ]]; then
    echo "SKIPPED: the baselines are for x86-64"
    exit
fi
TARGETS=cairn-verifier-shared scripts/build.sh build/abi -DCMAKE_BUILD_TYPE=Debug

for library in libcairn libcairn-verifier; do
    if nm -Dj --defined-only build/abi/$library.so | grep -v '^cairn_'; then
        echo "$library must not export those." >&2
        exit 1
    fi
    abidw --headers-dir include/cairn --drop-private-types --exported-interfaces-only \
        --no-show-locs --no-corpus-path --no-comp-dir-path --no-elf-needed --type-id-style hash \
        build/abi/$library.so >build/abi/$library.abi
    [[ ${1-} == record ]] && cp build/abi/$library.abi checks/abi/
    abidiff checks/abi/$library.abi build/abi/$library.abi
    echo "$library matches its baseline."
done

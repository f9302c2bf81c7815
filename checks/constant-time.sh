#!/bin/bash
# Runs constant_time.c under Valgrind, for each kernel and in three builds.
set -euo pipefail
scripts/need.sh build test valgrind
kernels=$(sed -n 's/^ *{"\([a-z0-9]*\)",.*/\1/p' src/function/dispatch.c | sort -u)

for build in 'gcc Release' 'clang Release' 'gcc MinSizeRel'; do
    read -r compiler type <<<"$build"
    folder=build/constant-time/$compiler-$type
    TARGETS=constant_time scripts/build.sh "$folder" -DCAIRN_TESTS=ON -DCMAKE_BUILD_TYPE="$type" \
        -DCMAKE_C_COMPILER="$compiler" -DCMAKE_C_FLAGS="-gdwarf-4 -include $PWD/checks/declassify.h"
    watched=(valgrind --quiet --error-exitcode=99 "$folder/constant_time")
    for kernel in $kernels; do
        printf '%-9s' "$kernel"
        CAIRN_KERNEL=$kernel "${watched[@]}"
    done
    for leak in branch address; do
        status=0
        "${watched[@]}" $leak >/dev/null 2>&1 || status=$?
        ((status == 99)) || { echo "The control's leak by $leak was not caught." >&2 && exit 1; }
    done
    echo "Both leaky controls were caught."
done

#!/bin/bash
# Usage: fuzz.sh SECONDS [TARGET...]
# Runs each target for that long. Corpora and findings stay in build/fuzz.
set -euo pipefail
scripts/need.sh build test fuzz
TARGETS=fuzzers scripts/build.sh build/fuzz -DCAIRN_TESTS=ON -DCAIRN_SANITIZE=ON \
    -DCMAKE_BUILD_TYPE=RelWithDebInfo -DCMAKE_C_COMPILER=clang \
    -DCMAKE_C_FLAGS="-fsanitize=fuzzer-no-link -DFUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION"

number=0
while read -r name text; do
    mkdir -p "build/fuzz/corpus/$name"
    number=$((number + 1))
    printf '%b' "$text" >"build/fuzz/corpus/$name/seed-$number"
done <checks/fuzz/seeds.txt
install -D tests/data/format-1.chain build/fuzz/corpus/chain/seed
/usr/bin/python3 tests/command/fuzz_seeds.py build/fuzz/corpus

fuzz() {
    local log=$2.log
    "./fuzz_$2" "corpus/$2" -max_total_time="$1" -timeout=20 -len_control=20 -max_len=4096 \
        -artifact_prefix="$2-" 2>"$log" ||
        { tail -40 "$log" && return 1; }
    echo "$2: $(tail -1 "$log")"
}
export -f fuzz
cd build/fuzz
seconds=$1
shift
(($#)) || set -- corpus/*
basename -a "$@" | xargs -n 1 -P "$(nproc)" bash -c 'fuzz "$@"' - "$seconds"

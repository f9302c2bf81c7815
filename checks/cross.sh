#!/bin/bash
# Runs the library's C tests under qemu-user: ARM64 for its kernels, then a 32-bit and a big-endian
# machine. They read tests/data/format-1.chain, which was written on x86-64.
set -euo pipefail
scripts/need.sh build

check() {
    local architecture=$1 triple=$2 emulator=$3 tests=$4
    local root=$PWD/build/cross/$architecture-root folder=build/cross/$architecture
    local libraries=$root/usr/lib/$triple
    local search=$libraries:$root/lib/$triple # zlib is in the second
    scripts/need.sh cross "$architecture"
    scripts/unpack.sh "$root" "$architecture" nettle-dev libnettle8 zlib1g-dev zlib1g \
        libcmocka-dev libcmocka0 libssl-dev libssl3
    PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$libraries/pkgconfig scripts/build.sh "$folder" \
        -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR="$emulator" \
        -DCMAKE_C_COMPILER="$triple-gcc" -DCMAKE_C_FLAGS="-isystem $root/usr/include/$triple" \
        -DCMAKE_CROSSCOMPILING_EMULATOR="qemu-$emulator;-L;/usr/$triple;-E;LD_LIBRARY_PATH=$search" \
        -DCAIRN_VERIFIER=OFF -DCAIRN_TESTS=ON -DCAIRN_WERROR=ON
    ctest --test-dir "$folder" --parallel "$(nproc)" --output-on-failure --tests-regex "$tests"
    grep -h SKIPPED: "$folder/Testing/Temporary/LastTest.log" | sort -u || true
}

check arm64 aarch64-linux-gnu aarch64 'function|bulk|outcome'
check armhf arm-linux-gnueabihf arm 'core|function|file|portability'
check s390x s390x-linux-gnu s390x 'core|function|file|history|portability'

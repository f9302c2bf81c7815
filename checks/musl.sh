#!/bin/bash
# Compiles the libraries' sources for musl.
set -euo pipefail
scripts/need.sh build musl

# musl-gcc sees none of the system's headers, so it gets those of our dependencies alone.
headers=build/musl/include
mkdir -p $headers
ln -sfn /usr/include/{nettle,sqlite3.h,zlib.h,zconf.h} $headers
read -ra libpq < <(pkg-config --cflags libpq)
for path in '' -DCAIRN_POSIX; do
    find src -name '*.c' -not -path '*/kernel/*' -not -path 'src/pam/*' \
        -not -name '*_wasm.c' -print0 |
        xargs -0 -n 20 -P "$(nproc)" musl-gcc -std=c11 -D_XOPEN_SOURCE=700 -DCAIRN_POSTGRESQL $path \
            -DCAIRN_LIBPQ_FILE='"libpq.so.5"' \
            -Iinclude -Isrc -isystem $headers "${libpq[@]}" -Wall -Wextra -Wconversion -Werror \
            -fsyntax-only
done
echo "The sources compile for musl, on both paths."

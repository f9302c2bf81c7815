#!/bin/bash
# The layers, formatting, both compilers' warnings, clang-tidy, and the scripts' linters.
set -euo pipefail
scripts/need.sh build test lint valgrind firmware arm64
files() {
    git ls-files --cached --others --exclude-standard "$@"
}

checks/layers.sh
mkdir -p build/lint/control/otp
echo '#include "bulk/share.h"' >build/lint/control/otp/control.c
if checks/layers.sh build/lint/control >/dev/null; then
    echo "The check of layers let its control pass." >&2
    exit 1
fi

files '*.[ch]' | xargs clang-format --dry-run --Werror
files '*.sh' '*.bash' .ci/run | xargs shellcheck
zsh -n completion/cairn.zsh
files '*.py' | xargs /usr/bin/python3 -m flake8
files '*.py' ':!tests' ':!*/tests/*' |
    xargs /usr/bin/python3 -m mypy --strict --python-version 3.9 --cache-dir build/mypy

scripts/javascript.sh
node_modules/.bin/prettier --log-level warn --check bindings/javascript/{*.js,src/*.ts,test} \
    'bindings/javascript/page/**/*.{js,css}' bench/*.js
node_modules/.bin/eslint --config bindings/javascript/eslint.config.js bindings/javascript bench
node_modules/.bin/tsc -p bindings/javascript

# The usual build gives gcc's warnings. clang-tidy gives clang's, and needs only the commands.
scripts/build.sh build -DCAIRN_TESTS=ON -DCAIRN_WERROR=ON
cmake -S . -B build/lint/clang -DCMAKE_C_COMPILER=clang -DCAIRN_TESTS=ON -DCAIRN_WERROR=ON >/dev/null

# Tidies the files named on stdin.
tidy() {
    xargs -P "$(nproc)" -I FILE clang-tidy --quiet FILE "$@" 2> >(grep -v 'warnings\? generated' >&2)
}
arm=('*_armv8.c' '*_neon.c') board=('examples/firmware/*.c' checks/footprint.c)
wasm=('*_wasm.c' '*_simd128.c' 'bindings/javascript/*.c')
scripts/amalgamate.sh build/amalgamation
build/cairn plan --length 2^16 --function aes128 --hashes 4 --c >build/lint/planned.h
files '*.c' "${arm[@]/#/:!}" "${board[@]/#/:!}" "${wasm[@]/#/:!}" | tidy -p build/lint/clang
files "${arm[@]}" | tidy -- --target=aarch64-linux-gnu -march=armv8-a+crypto -Iinclude -Isrc \
    -Wall -Wextra -Wconversion
files "${wasm[@]}" | tidy -- --target=wasm32-wasi -msimd128 -Iinclude -Isrc -Wall -Wextra \
    -Wconversion
files "${board[@]}" | tidy -- --target=thumbv6m-none-eabi -isystem /usr/lib/arm-none-eabi/include \
    -isystem build/amalgamation -isystem build/lint -Iexamples/firmware -Wall -Wextra -Wconversion

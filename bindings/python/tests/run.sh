#!/bin/bash
# Usage: [CAIRN_BUILD=FOLDER] run.sh [PYTEST-OPTION...]
# Tests the package on the libraries that are built in FOLDER. checks/wheel.sh tests the wheel.
set -euo pipefail
build=$(realpath "${CAIRN_BUILD:-build}")
package=$build/python-tests/cairn_chain
rm -rf "$package"
mkdir -p "$package"
ln -s "$build/libcairn-verifier.so" "$package/libcairn-verifier-python.so"
cp bindings/python/cairn_chain/*.py "$package"

options=()
if grep -q CAIRN_SANITIZE:BOOL=ON "$build/CMakeCache.txt"; then
    options=('-fsanitize=address,undefined' -fno-sanitize-recover=all)
fi
cc -O2 -Wall -Wextra -Wconversion -Werror "${options[@]}" -shared -fPIC -Iinclude \
    bindings/python/callbacks.c -o "$package/libcairn-python.so" \
    -Wl,--no-as-needed -L"$build" -lcairn -Xlinker -rpath -Xlinker "$build"
if ((${#options[@]})); then
    LD_PRELOAD=$(cc -print-file-name=libasan.so)
    export LD_PRELOAD ASAN_OPTIONS=detect_leaks=0
fi
PYTHONPATH=$build/python-tests scripts/pytest.sh bindings/python/tests "$@"

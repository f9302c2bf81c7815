#!/bin/bash
# Installs the Python package in each way, outside the checkout and without a package index, and
# uses what was installed. The builds from git are of the committed tree.
set -euo pipefail
scripts/need.sh test lint
source=$PWD wheels=("$PWD"/build/wheel/cairn_chain-*.whl)
url=git+file://$(git rev-parse --absolute-git-dir)@$(git rev-parse HEAD)
version=$(sed -n 's/^#define CAIRN_VERSION "\(.*\)"/\1/p' include/cairn/core.h)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
unset PYTHONPATH LD_LIBRARY_PATH http_proxy HTTP_PROXY
export PATH=/usr/bin:/bin

# Installs $2 in the new environment $1, with $3 as the PATH, and runs the manual's examples there.
install_and_use() {
    python3 -m venv "$1"
    PATH=$3 "$1/bin/pip" install --quiet --no-index --no-cache-dir "$2"
    mkdir "$1/work"
    (cd "$1/work" && PATH=$3 ../bin/python "$source/bindings/python/tests/test_manual.py")
    "$1/bin/pip" show cairn-chain | grep -Fx "Version: $version"
    [[ $("$1/bin/python" -c 'import cairn_chain; print(cairn_chain.__version__)') == "$version" ]]
}

echo "== The wheel, with no compiler"
[[ ${#wheels[@]} == 1 ]]
install_and_use plain "${wheels[0]}" /nowhere
packages=$(echo "$work"/plain/lib/python3*/site-packages)
needed=$(objdump -p "$packages"/cairn_chain/*.so | awk '$1 == "NEEDED" { print $2 }' | sort -u |
    grep -Ev '^(ld-|libc\.|libcairn-python\.)')
echo "Beside the C library, it needs: $needed"
[[ $needed == libsqlite3.so.0 ]]
[[ ${wheels[0]} == *-$version-cp39-abi3-linux_$(uname -m).whl ]]
sed '1,/^$/d' "$packages"/cairn_chain-*/METADATA | cmp - "$source/bindings/python/README.md"
PYTHONPATH=$packages pytest-3 "$source/bindings/python/tests"

echo "== Its types, as a user's checker sees them"
python3 -m mypy --strict --python-executable plain/bin/python "$source/examples/login_service.py"

echo "== From a git URL"
install_and_use cloned "$url" "$PATH"

echo "== From a source archive"
(cd "$source" && PYTHONPATH=bindings/python python3 -B -c \
    'import build_wheel, sys; build_wheel.build_sdist(sys.argv[1])' "$work")
tar -xOf cairn_chain-*.tar.gz "cairn_chain-$version/PKG-INFO" | grep -Fx "Metadata-Version: 2.2"
install_and_use unpacked cairn_chain-*.tar.gz "$PATH"

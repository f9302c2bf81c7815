#!/bin/bash
# Installs the committed tree in each way, outside the checkout, and uses what was installed.
set -euo pipefail
scripts/need.sh lintian
source=$PWD consumer=$PWD/checks/consumer
url=file://$(git rev-parse --absolute-git-dir) commit=$(git rev-parse HEAD)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

with_cmake() {
    rm -rf made
    cmake -S "$consumer" -B made "$@" >/dev/null
    cmake --build made --parallel "$(nproc)" --target consumer >/dev/null
    made/consumer
}

use_installed() {
    "$source/examples/demo.sh" | tail -1 | grep '^sha256:10000:'
    # Without -r, read undoes the escapes in a path with a space.
    # shellcheck disable=SC2162
    read -a flags < <(pkg-config --cflags --libs cairn-verifier)
    cc -DWITH_VERIFIER "$consumer/main.c" "${flags[@]}" -o shared \
        -Wl,-rpath,"$(pkg-config --variable=libdir cairn | xargs)"
    ./shared
    # shellcheck disable=SC2162
    read -a flags < <(pkg-config --static --cflags --libs cairn-verifier)
    cc -static -DWITH_VERIFIER "$consumer/main.c" "${flags[@]}" -o static 2>/dev/null
    ./static
    for target in core cairn verifier verifier-static; do
        with_cmake -DTARGET=cairn::$target
    done
}

echo "== make install, from a clone"
git clone --quiet "$url" clone
prefix="$work/my prefix"
make -C clone install PREFIX="$prefix" DESTDIR="$work/stage" >/dev/null
mv "stage$prefix" "$prefix"
rm -rf clone
ls "$prefix"/lib/{libcairn.so.1,security/pam_cairn.so} "$prefix"/share/man/man{1,3,5,8}/* \
    "$prefix"/share/{bash-completion/completions/cairn,zsh/*/_cairn} >/dev/null
PATH=$prefix/bin:$PATH PKG_CONFIG_PATH=$prefix/lib/pkgconfig use_installed

echo "== FetchContent"
fetch=(-DURL="$url" -DCOMMIT="$commit")
mkdir manual
cp "$consumer/main.c" manual
# shellcheck disable=SC2016 # those backquotes are Markdown's
sed -n '/^```cmake/,/^```$/p' "$source/docs/building.md" |
    sed "/^\`/d; s|/path/to/cairn|$url|; s|GIT_TAG main|GIT_TAG $commit|" >manual/CMakeLists.txt
cmake -S manual -B manual/build >/dev/null
cmake --build manual/build --parallel "$(nproc)" --target program >/dev/null
manual/build/program
with_cmake "${fetch[@]}" -DTARGET=cairn::verifier-static -DCAIRN_VERIFIER=ON
with_cmake "${fetch[@]}" -DTARGET=cairn::core -DCAIRN_HOSTED=OFF -DCMAKE_DISABLE_FIND_PACKAGE_PkgConfig=ON \
    --no-warn-unused-cli

echo "== The .deb"
# These three need a licence and a maintainer's address, which the project has not chosen.
lintian --allow-root --fail-on error,warning "$source"/build/package/cairn_*.deb \
    --suppress-tags no-copyright-file,malformed-contact,bogus-mail-host-in-debian-changelog
if ((EUID != 0)) || dpkg-query -W cairn &>/dev/null; then
    echo "SKIPPED: it takes root, and a system on which Cairn is not installed"
    exit
fi
trap 'rm -rf "$work"; dpkg --purge cairn >/dev/null' EXIT
dpkg --install "$source"/build/package/cairn_*.deb >/dev/null
depends=$(dpkg-query -W -f '${Depends}' cairn)
echo "Depends: $depends"
[[ $depends == *libnettle* && $depends == *libpam* && $depends == *libsqlite3* ]]
PATH=/usr/bin use_installed

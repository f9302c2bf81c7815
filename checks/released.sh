#!/bin/bash
# Usage: released.sh [COMMIT...]
# Runs the releases' own tests and example programs against today's build, compares their verdicts
# with today's, and runs the first release beside today's on one database.
# released/COMMIT.sh has the changes to a release's tests.
set -euo pipefail
shopt -s extglob
first=861202f
(($#)) || set -- $first 90ffff3 c43d121
for release; do
    if ! git cat-file -e "$release" 2>/dev/null; then
        echo "SKIPPED: this copy lacks the history of commit $release"
        exit
    fi
done
scripts/need.sh build test
scripts/servers.sh
# shellcheck source=/dev/null
source scripts/test-environment.sh
scripts/build.sh build
today=$PWD

for release; do
    version=$(git show "$release:include/cairn/core.h" | sed -n 's/^#define CAIRN_VERSION "\(.*\)"/\1/p')
    if [[ $(build/cairn --version) == "cairn $version" ]]; then
        echo "$version is the version of $release. Raise CAIRN_VERSION in include/cairn/core.h." >&2
        exit 1
    fi
done

# Usage: unpack COMMIT FOLDER
unpack() {
    rm -rf "$2"
    mkdir -p "$2"
    git archive "$1" | tar -x -C "$2"
}

# Usage: compile PROGRAM SOURCE...
# With the release's headers, so that the program meets today's libraries as an old binary would.
compile() {
    mkdir -p "build/${1%/*}"
    cc -O1 -D_GNU_SOURCE -Iinclude -Itests "${@:2}" -o "build/$1" -Lbuild -Wl,-rpath,"$PWD/build" \
        -lcairn-verifier -lcairn -lnettle -lcmocka -pthread
}

# Usage: edit FILE SED-SCRIPT
edit() {
    sed -i.before "$2" "$1"
    if cmp -s "$1" "$1.before"; then
        echo "$2 changes nothing in $1" >&2
        exit 1
    fi
}

# Gives the release's tree today's product, in place of its own.
transplant() {
    mkdir build
    cp -a "$today"/build/{CMakeCache.txt,cairn,libcairn*.so*,pam_cairn.so} build
    ln -s "$today/build/servers" build/servers
    ln -s servers build/sshd
    for example in galileo tesla identify/device identify/server; do
        compile "examples/${example#*/}" examples/$example.c
    done
    compile tests/test_verifier tests/support/support.c tests/verifier/@(fixture|test_verifier).c
    # The tests compare the manuals, completions, headers and pictures with the command.
    cp -R "$today"/{man,completion,include} .
    cp "$today"/docs/*.svg docs

    if [[ -d bindings/python ]]; then
        rm -r bindings/python/cairn_chain
        cp -R "$today"/bindings/python/{cairn_chain,*.c} bindings/python
        cp "$today"/bindings/python/tests/run.sh bindings/python/tests
        cp "$today"/scripts/{processors,pytest}.sh scripts
    fi
    if [[ -d bindings/javascript && -z $too_old ]]; then
        cp "$today"/package.json .
        cp -R "$today"/bindings/javascript/dist bindings/javascript
    fi
}

# Runs every suite that the release has, even after one has failed.
run_suites() {
    "$today/scripts/pytest.sh" tests/command || failed=1
    if [[ -d bindings/python ]]; then
        bindings/python/tests/run.sh || failed=1
    fi
    if [[ -d bindings/javascript/dist ]]; then
        node --test --test-reporter spec bindings/javascript/test/*.test.js || failed=1
    fi
}

too_old='' failed=0
scripts/javascript.sh || { (($? == 77)) && too_old=1 && echo "SKIPPED: the JavaScript tests"; } || exit
mkdir -p build/released
ln -sfn "$today/../shared" build/released/shared
for release; do
    echo "== The tests of $release"
    unpack "$release" "build/released/$release"
    cd "build/released/$release"
    transplant
    # shellcheck source=/dev/null
    source "$today/checks/released/$release.sh"
    # In each release, this test needs a kill to come in time, so some now come at once.
    edit tests/command/test_holder.py 's/chance.random() \* 0.02)/chance.random() * 0.02 * (number % 4 == 1))/'
    run_suites
    cd "$today"
done

echo "== The releases beside today's build"
commands=()
for release in $(printf '%s\n' $first "$@" | uniq); do
    built=build/released/built-$release
    if [[ ! -x $built/build/cairn ]]; then
        unpack "$release" "$built"
        (cd "$built" && TARGETS=cairn-command scripts/build.sh build -DCMAKE_BUILD_TYPE=None)
    fi
    commands+=("$PWD/$built/build/cairn")
done
CAIRN_RELEASED=${commands[0]} CAIRN_RELEASES=${commands[*]} \
    scripts/pytest.sh tests/command/test_{older_hosts,releases}.py
exit $failed

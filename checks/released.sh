#!/bin/bash
# Runs the first release's command tests and example programs against today's build, and runs that
# release beside today's on one database.
set -euo pipefail
release=861202f
if ! git cat-file -e $release 2>/dev/null; then
    echo "SKIPPED: this copy lacks the history of commit $release"
    exit
fi
scripts/need.sh build test
scripts/build.sh build

old=$PWD/build/released/source
rm -rf build/released
mkdir -p "$old"
git archive $release | tar -x -C "$old"
ln -s "$PWD/../shared" build/released/shared
(cd "$old" && TARGETS='cairn-command galileo tesla device server test_verifier' \
    scripts/build.sh build -DCAIRN_TESTS=ON)
mv "$old/build/cairn" build/released/cairn
# The programs keep the code that was compiled against the old headers, and load today's libraries.
cp -a --remove-destination build/{cairn,libcairn*.so*,pam_cairn.so} "$old/build"

# Each of these expects that nothing was added, or pins a fault that has been mended.
expect() {
    cp "$old/$1" build/released/before
    sed -i "$2" "$old/$1"
    if cmp -s "$old/$1" build/released/before; then
        echo "$2 changes nothing in $1" >&2
        exit 1
    fi
}
expect tests/command/test_chains.py 's/len(rows) == 10/len(rows) >= 10/'
expect tests/command/test_study.py 's/list(figures) ==/list(figures)[:6] ==/'
expect tests/command/test_usage.py 's/len(names) == 17/len(names) >= 17/'
expect tests/command/test_verifier.py 's/json.loads(cairn("list --json --", name).out)\[0\]/dict(list(&.items())[:6])/'
expect tests/command/test_verifier.py 's/SET version = 2/SET version = 999/'
expect docs/recipes.md "/^cairn: line 4 is rejected/a hint: 'cairn audit' takes any order and repeats, finds the function, and explains a failure"
# This test races with a server that hangs up on a long call.
expect tests/command/test_examples.py 's/caller.shutdown/if len(text) < 5000: &/'
# The calculator must serve a short pass phrase that is already in use.
expect tests/command/test_otp.py '16s/"otp"/"otp --anchor"/'
# The PAM module must not tell a stranger why an answer was refused.
expect tests/command/test_pam.py 's/"FREDD" in login.shown/"FREDD" not in login.shown/'

# The tests of manuals and completions compare them with the command, so they get today's.
cp -r man completion include "$old"
# So does the test of the pictures, whose caption has been mended.
cp docs/*.svg "$old/docs"
(cd "$old" && "$OLDPWD/scripts/pytest.sh" tests/command)
CAIRN_RELEASED=$PWD/build/released/cairn pytest-3 tests/command/test_older_hosts.py

#!/bin/bash
# Proves the contracts in proof/release.c with Frama-C, and its axioms with Z3. A control, with a
# byte too few, must fail.
set -euo pipefail
scripts/need.sh proof
mkdir -p build/proof
export WHY3CONFIG=$PWD/build/proof/why3.conf
why3 config detect &>/dev/null

[[ $(z3 checks/proof/bits.smt2) == unsat ]]
echo "The axioms about bits hold for every 64-bit number."

# Succeeds if all goals of the functions are proved.
prove() {
    local source=$1 functions=$2 seconds=$3 log=build/proof/${1##*/}.log
    frama-c -c11 -cpp-extra-args='-Iinclude -Isrc' "$source" -wp -wp-rte -wp-fct "$functions" \
        -wp-prover z3,cvc4 -wp-timeout "$seconds" -wp-par "$(nproc)" -wp-cache none >"$log"
    grep -E 'Proved goals|Goal.*(Unknown|Timeout|Failed)|\[Failed\]' "$log"
    awk '/Proved goals/ { seen = 1; if ($4 != $6) exit 1 } END { if (!seen) exit 1 }' "$log"
}

proved=$(sed -n '/-- Proved --/,$s/^[a-z].*[ *]\([a-z_]*\)(.*/\1/p' checks/proof/release.c | paste -sd,)
prove checks/proof/release.c "$proved" 60

sed 's|Slots + (0 .. Size - 1)|Slots + (0 .. Size - 2)|' checks/proof/release.c >build/proof/control.c
prove checks/proof/release.c give_up 5 >/dev/null
if prove build/proof/control.c give_up 5 >/dev/null || ! grep -q Proved build/proof/control.c.log; then
    echo "The control did not fail on its goals, so the proof shows nothing." >&2
    exit 1
fi
echo "The control failed, as it must."

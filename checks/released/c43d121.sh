# shellcheck shell=bash
# Changes to the tests of c43d121. Each pinned that nothing was added, or a result that was wrong.

# These reach into the release's private code, so they say nothing about a program that uses it.
edit tests/command/test_postgresql.py 's/\["verifier", "races"\]/["verifier"]/'
rm bindings/python/tests/test_declarations.py
# Its tests ask the library through this program, which today's tests have too.
(cd "${today:?}" && TARGETS=dump_rows scripts/build.sh build -DCAIRN_TESTS=ON)
cp "$today/build/tests/dump_rows" build/tests
# The JavaScript tests need these beside the package's manifest, which is today's.
cp "$today/package-lock.json" .
ln -s "$today/node_modules" .

audit=tests/command/test_audit.py verdicts=tests/command/test_verdicts.py
# The JSON of a report gained members.
edit $audit 's/assert audit(anchor, B, A) ==/assert dict(list(audit(anchor, B, A).items())[:15]) ==/'
# The report gained a line, which names what was checked.
checked='Checked: the values in hash; the round numbers in'
edit $audit "s/^        \"Passed over: 1 repeat/        \"$checked id, counting up.\",\n&/"
edit docs/histories.md "/^This shows that the values/i $checked round, counting up."
edit docs/recipes.md "/^This shows that the outcomes/i $checked round, counting up; the outcomes in multiplier."
# Zeros are a round that is not yet revealed, so another value stands for a false one.
edit $audit "s/3,{'0' \* 64}/3,{'1' * 64}/; s/for i in range(9)\] + VALUES/for i in range(1, 10)] + VALUES/"
edit bindings/python/tests/test_audit.py 's/\[bytes(32)\]/[b"Z" * 32]/; s/number in range(50)/number in range(1, 51)/'
# A foreign hash outside the rows is a warning, unless it is a block's.
edit tests/command/test_exports.py 's/"salt": "07" \* 32/"salt": "00" * 8 + "07" * 24/'
edit $verdicts 's/salt=FALSE, games/salt="0" * 16 + FALSE[16:], games/; s/\(Salt:\? \){FALSE}/\1{0:016}{FALSE[16:]}/'
# So are rounds out of order without numbers.
edit tests/command/test_histories.py 's/bool(report.warnings) == (layout/bool(report.warnings) >= (layout/'
# That formula is now among the known ones, so another stands for one that is not.
edit $verdicts '/all fit classic,instant=20/s/instant=20/instant=21/g'
# It was wrong to assume a function in silence.
edit docs/outcomes.md 's/^    --formula bustabit --salt/    --function sha256-hex --formula bustabit --salt/'
edit bindings/javascript/test/command.test.js 's/--count 1e3", "",/--count 1e3", "sha256-hex",/'

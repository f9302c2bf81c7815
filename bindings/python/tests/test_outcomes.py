"""Multipliers."""
import csv
import hashlib
import hmac
import math
from decimal import Decimal

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS, ROOT, VALUES

SALT = "0000000000000000000a1b2c"
SHARED = ROOT.parent / "shared"


def bustabit(value):
    """Worked out without Cairn."""
    r = int(hmac.new(SALT.encode(), value, "sha256").hexdigest()[:13], 16)
    return max(100, math.floor(99 / (1 - r / 2**52))) / 100


def shared_table(name):
    path = SHARED / name
    if not path.exists():
        pytest.skip(f"../shared/{name} is absent")
    lines = [line for line in path.read_text().splitlines() if not line.startswith("#")]
    rows = list(csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE))
    assert rows
    return rows


def test_the_multipliers_that_sites_published():
    for row in shared_table("vectors/outcomes.tsv"):
        found, = cairn.outcomes(row["value"], salt=row["salt"], formula=row["formula"])
        assert found == cairn.Outcome(bytes.fromhex(row["value"]),
                                      int(Decimal(row["outcome"]) * 100) / 100), row["game"]


@pytest.mark.parametrize("value, function", [
    (VALUES[49], "sha256"), (VALUES[49].hex(), "sha256"), (LINKS[49], None)])
def test_outcomes_go_back_through_the_earlier_rounds(value, function):
    found = cairn.outcomes(value, salt=SALT, formula="bustabit", count=50, function=function)
    assert found == [cairn.Outcome(value, bustabit(value)) for value in VALUES[49::-1]]


def test_a_bare_values_function_hashes_its_hex():
    with pytest.warns(cairn.Notice):
        first, second = cairn.outcomes(VALUES[0], salt=SALT, formula="bustabit", count=2)
    assert second.value == hashlib.sha256(first.value.hex().encode()).digest()


def test_an_outcome_prints_as_the_command_does():
    assert str(cairn.Outcome(b"\xab", 2.1)) == "ab 2.10"


@pytest.mark.parametrize("given, kind, words", [
    (dict(formula="dice"), cairn.Invalid, "dice"),
    (dict(salt=""), cairn.Invalid, "salt"),
    (dict(salt=bytes.fromhex(SALT)), TypeError, "salt must be a str"),
    (dict(count=0), cairn.Invalid, "count"),
    (dict(function="sha999"), cairn.Invalid, "sha999"),
    (dict(value="junk"), cairn.Invalid, "hex"),
    (dict(value=VALUES[0].hex().encode()), cairn.Invalid, "decode")])
def test_outcomes_names_a_bad_argument(given, kind, words):
    with pytest.raises(kind, match=words):
        cairn.outcomes(**{"value": VALUES[0], "salt": SALT, "formula": "bustabit", **given})


def history(off=None):
    """In row `off`, the multiplier is one cent too high."""
    return ("game,hash,bet,crash\n" + "".join(
        f"{game},{value.hex()},2.50,{bustabit(value) + (game == off) / 100:.2f}\n"
        for game, value in enumerate(VALUES, 1))).encode()


@pytest.mark.parametrize("options", [
    {}, dict(formula="bustabit"), dict(outcomes="crash"), dict(outcomes=4)])
def test_with_a_salt_audit_checks_each_multiplier(options):
    report = cairn.audit(ANCHOR, history(), salt=SALT, **options)
    assert report and (report.formula, report.outcomes) == ("bustabit", 100)
    report = cairn.audit(ANCHOR, history(off=40), salt=SALT, **options)
    assert not report and report.outcomes == 99
    assert [fault.line for fault in report.faults] == [41]


def test_without_a_salt_audit_claims_no_multiplier():
    report = cairn.audit(ANCHOR, history(off=40))
    assert report and (report.formula, report.outcomes) == (None, 0)


@pytest.mark.parametrize("options", [
    dict(salt="another"), dict(salt=SALT, formula="stake"), dict(salt=SALT, outcomes="bet"),
    dict(salt=""), dict(formula="bustabit"), dict(outcomes="crash")])
def test_a_wrong_salt_or_formula_accuses_nobody(options):
    with pytest.raises(cairn.Invalid):
        cairn.audit(ANCHOR, history(), **options)


def test_earlier_rounds_that_rest_on_the_default_function_get_a_notice(recwarn):
    game = dict(salt="salt", formula="bustabit")
    cairn.outcomes(bytes(32), **game)
    cairn.outcomes(bytes(32), **game, count=3, function="sha256-hex")
    cairn.outcomes(cairn.anchor(bytes(32), 5), **game, count=3)
    assert not recwarn
    cairn.outcomes(bytes(32), **game, count=3)
    notice = recwarn.pop(cairn.Notice)
    assert "sha256-hex" in str(notice.message) and notice.filename == __file__

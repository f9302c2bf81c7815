"""Honest and tampered histories, in every layout and order."""
import random

import pytest

import library
from harness import chain, link
from layouts import APART, NUMBERED, SEVERAL, SINGLE, Row

VALUES = chain(400)
ANCHOR = link(VALUES)
PLAYERS = ["Bob", "Ann Lee", "Lee, Ann", "Zoë 🎲", "#1 fan", "[clan", "deadbeef"]
BUSTS = ["1.5", "13.37", "#N/A", "#DIV/0!", "1,000.00"]
LAYOUTS = {**SINGLE, **SEVERAL}


def history(chance, in_order):
    first, count = chance.randint(1, 300), chance.choice([5, 9, 70])
    rows = [Row(1000 + number, chance.choice(PLAYERS), chance.choice(BUSTS), VALUES[400 - number],
                chance.randbytes(32).hex()) for number in range(first, first + count)]
    order = chance.randrange(2 if in_order else 3)
    return rows if order == 0 else rows[::-1] if order == 1 else chance.sample(rows, count)


def tamperings(chance, value):
    """Each with the exit status that it must get."""
    at = chance.randrange(64)
    other_digit = chance.choice(sorted(set("0123456789abcdef") - {value[at]}))
    return [(chance.randbytes(32).hex(), 1), (value[:at] + other_digit + value[at + 1:], 1),
            (value[:at] + value[at + 1:], 2), (value[:at] + "g" + value[at + 1:], 2),
            (value[:8] + chance.choice(["...", "…"]) + value[-6:], 2)]


def encoded(chance, layout, rows):
    text = LAYOUTS[layout](rows).replace("\r", "").replace("\n", chance.choice(["\n", "\r\n"]))
    return text.encode(chance.choice(["utf-8", "utf-8-sig", "utf-16"]))


def audit(text, **settings):
    return library.audit(ANCHOR, text, piece=1 + len(text) % 300, **settings)


def verify(text, **settings):
    return library.verify(ANCHOR, text, piece=1 + len(text) % 300, **settings)


@pytest.mark.parametrize("layout", LAYOUTS)
def test_audit_proves_every_honest_history_and_no_forgery(layout):
    chance = random.Random(layout)
    for trial in range(9):
        rows = history(chance, in_order=False)
        rounds = [row.round - 1000 for row in rows]
        report = audit(encoded(chance, layout, rows))
        assert (report.proved, report.values, report.first_round, report.last_round,
                report.missing) == (True, len(rows), min(rounds), max(rounds), 0)
        assert bool(report.unchecked) == (rows[0].salt in LAYOUTS[layout](rows))
        in_order = rounds in (sorted(rounds), sorted(rounds)[::-1])
        assert bool(report.warnings) == (layout in APART) or not (in_order or layout in NUMBERED)

        at = [0, len(rows) - 1, chance.randrange(len(rows))][trial % 3]
        for value, status in tamperings(chance, rows[at].value):
            changed = rows[:at] + [rows[at]._replace(value=value)] + rows[at + 1:]
            report = audit(encoded(chance, layout, changed), status=status)
            if status == 1:
                line = LAYOUTS[layout](changed).split(value)[0].count("\n") + 1
                assert not report.proved and report.faults[0]["line"] == line
        report = audit(encoded(chance, layout, rows[:at] + rows[at + 1:]))
        assert (report.values, report.missing) == (
            len(rows) - 1, min(rounds) < rounds[at] < max(rounds))


@pytest.mark.parametrize("layout", SINGLE)
def test_verify_proves_every_honest_list_and_no_forgery(layout):
    chance = random.Random(layout)
    for trial in range(6):
        rows = history(chance, in_order=True)
        lowest = link(VALUES, 1400 - max(row.round for row in rows))
        assert verify(encoded(chance, layout, rows)).text == lowest
        at = [0, len(rows) - 1, chance.randrange(len(rows))][trial % 3]
        for value, status in tamperings(chance, rows[at].value):
            changed = rows[:at] + [rows[at]._replace(value=value)] + rows[at + 1:]
            assert not verify(encoded(chance, layout, changed), status=status).text
        changed = rows[:at] + [rows[at]._replace(value="MISSING")] + rows[at + 1:]
        result = verify(encoded(chance, layout, changed), status=None)
        assert result.status == 2 or "passed over" in result.notices[-1]


# In free text, 40 digits by themselves could as well be an address.
@pytest.mark.parametrize("layout", sorted(set(LAYOUTS) - {"spaces"}))
def test_a_value_that_is_cut_short_is_damage(layout):
    chance = random.Random(layout)
    for _ in range(4):
        rows = history(chance, in_order=False)
        at = chance.randrange(1, len(rows) - 1)
        rows[at] = rows[at]._replace(value=rows[at].value[:40])
        audit(encoded(chance, layout, rows), status=2)


@pytest.mark.parametrize("layout", NUMBERED)
def test_a_round_left_out_shows_against_the_sites_numbers(layout):
    chance = random.Random(layout)
    for _ in range(3):
        rows = history(chance, in_order=False)
        assert audit(encoded(chance, layout, rows), rounds="round").proved
        hidden = min(row.round for row in rows) + 2
        rows = [row._replace(round=row.round - (row.round > hidden))
                for row in rows if row.round != hidden]
        report = audit(encoded(chance, layout, rows))
        assert report.missing == 1 and report.warnings
        report = audit(encoded(chance, layout, rows), rounds="round", status=1)
        assert "left out" in report.faults[0]["cause"]

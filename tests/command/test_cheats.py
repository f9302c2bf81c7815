"""In every layout, a guess never accuses, and nothing passes in silence.

A layout gets rows whose cells may be empty, and shows only some of them. So a cheat is held to
count only if the text shows it."""
import json
import os
import random
import re

import pytest

from harness import chain, link
from layouts import APART, SEVERAL, SINGLE, Row, each, objects, table
from library import audit
from test_outcomes import SALT, model
from workbooks import workbook

VALUES = chain(400)
ANCHOR = link(VALUES)
ROUNDS = VALUES[::-1]
TRIALS = int(os.environ.get("CAIRN_TRIALS", 3))
FULL = "round player value salt bust".split()
PREVIOUS = {value: ROUNDS[round - 1] for round, value in enumerate(ROUNDS)}


def cells(rows, *names):
    return [names, *([getattr(row, name) for name in names] for row in rows)]


def aligned(rows):
    return "".join("".join(str(cell).ljust(66 if name in ("value", "salt") else 9)
                           for name, cell in zip(FULL, row)).rstrip() + "\n"
                   for row in cells(rows, *FULL))


LAYOUTS = {**SINGLE, **SEVERAL, "aligned": aligned,
           "workbook": lambda rows: workbook(cells(rows[:3], *FULL), cells(rows[3:], *FULL)),
           "seed pairs": lambda rows: json.dumps([
               dict(id=row.round, seeds=[row.value or None, row.salt], crash=row.bust)
               for row in rows]),
           "latest": lambda rows: json.dumps(dict(latest=objects(rows, *FULL)[-1],
                                                  games=objects(rows, *FULL)[:-1])),
           "cards": each("<div><b>{round}</b><i>{value}</i><i>{bust}x</i></div>\n"),
           "headless with seeds": each("{round},{value},{salt},{bust}\n"),
           "logfmt with seeds": each("INFO id={round} hash={value} seed={salt} crash={bust}\n")}

# These state each multiplier twice: as it was shown, and as a monitor worked it out.
TWICE = {"monitor csv": table(",", ["round", "value", "player", "bust"]),
         "monitor json": lambda rows: json.dumps(objects(rows, "bust", "round", "value", "player")),
         "monitor log": each("id={round} hash={value} shown={bust} computed={player}\n")}


def bust_of(value):
    return f"{model('bustabit', value, SALT) / 100:.2f}"


def played(chance, rounds):
    return [Row(5000 + round, chance.choice(["Ann", "Bob", "cy"]), bust_of(ROUNDS[round]),
                ROUNDS[round], chance.randbytes(32).hex()) for round in rounds]


def some_rounds(chance):
    first = chance.randint(2, 200)
    return range(first, first + chance.choice([8, 12, 40]))


def shows(layout, rows, name):
    changed = [row._replace(**{name: 7}) for row in rows]
    return layout == "workbook" or LAYOUTS[layout](rows) != LAYOUTS[layout](changed)


def verdict(layout, rows, write=lambda text: text):
    has_outcomes = shows(layout, rows, "bust")
    text = write(LAYOUTS[layout](rows))
    report = audit(ANCHOR, text, status=None, **dict(salt=SALT) if has_outcomes else {})
    assert_each_hash_is_accounted_for(text, report)
    return report


def assert_each_hash_is_accounted_for(text, report):
    """By a plain search, which knows nothing of the readers."""
    if isinstance(text, bytes) or report.status != 0 or report.warnings:
        return
    runs = set(re.findall(r"(?<![0-9a-f])[0-9a-f]{64}(?![0-9a-f])", text))
    assert len(runs & set(ROUNDS[1:])) == report.values
    assert report.unchecked or all(run in PREVIOUS or run.startswith("0" * 16) for run in runs)


# ---- Honest variations, each from rows in order ----

def unrevealed(chance, rows):
    return rows + [Row(rows[-1].round + n, "Ann", "", "", chance.randbytes(32).hex())
                   for n in range(1, chance.randint(2, 4))]


VARIATIONS = {
    "a previous hash": lambda _, rows: [row._replace(salt=PREVIOUS[row.value]) for row in rows],
    "unrevealed rounds": unrevealed,
    "zeros": lambda chance, rows: [row._replace(value=row.value or "0" * 64)
                                   for row in unrevealed(chance, rows)],
    "ids with a prefix": lambda _, rows: [row._replace(round=f"CR-{row.round}") for row in rows],
    "one player's bets": lambda chance, rows: sorted(chance.sample(rows, 5)),
}


def with_foreign_hash(text):
    foreign = "f0" * 32
    if isinstance(text, bytes):
        return text
    if re.match(r'[\[{]\s*[\[{"]', text):
        return f'{{"meta": {{"count": 9, "hash": "{foreign}"}}, "data": [{text}]}}'
    if text.startswith("<"):
        return f'{text}<footer><p>Build: {foreign}</p></footer>'
    return f"{text}\nChecksum: {foreign}\n"


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_honest_file_is_accused_and_a_clean_one_gets_no_warning(layout):
    chance = random.Random(layout)
    for trial in range(TRIALS):
        rows = played(chance, some_rounds(chance))
        order = slice(None, None, chance.choice([1, -1]))
        report = verdict(layout, rows[order])
        assert (report.status, report.values) == (0, len(rows))
        assert bool(report.warnings) == (layout in APART), report.warnings
        assert verdict(layout, rows[order], with_foreign_hash).status == 0
        for name, vary in VARIATIONS.items():
            assert verdict(layout, vary(chance, rows)[order]).status == 0, name


# ---- Cheats. Each changes the values, and leaves the site's numbers in order. ----

def renumbered(rows, others):
    return [other._replace(round=row.round) for row, other in zip(rows, others)]


def put(rows, at, **changes):
    return [*rows[:at], rows[at]._replace(**changes), *rows[at + 1:]]


CHEATS = {
    "skipped": lambda rows, at: renumbered(rows, rows[:at] + rows[at + 1:]),
    "most are skipped": lambda rows, at: renumbered(rows, rows[::2]),
    "replayed": lambda rows, at: renumbered(rows, rows[:at + 1] + rows[at - 1:at] + rows[at + 1:]),
    "swapped": lambda rows, at: renumbered(
        rows, [*rows[:at], rows[at + 1], rows[at], *rows[at + 2:]]),
    "withheld": lambda rows, at: put(rows, at, value=""),
}


def is_plainly_proved(report):
    return report.status == 0 and not report.warnings


@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_cheat_that_the_file_shows_is_plainly_proved(layout):
    chance = random.Random(layout)
    for trial in range(TRIALS):
        rows = played(chance, some_rounds(chance))
        order = slice(None, None, chance.choice([1, -1]))
        at = chance.randrange(3, len(rows) - 2)
        for place in 0, at, len(rows) - 1:
            false = put(rows, place, value=chance.randbytes(32).hex())
            assert not is_plainly_proved(verdict(layout, false[order]))
            if shows(layout, rows, "bust"):
                wrong = put(rows, place, bust="777.77")
                assert not is_plainly_proved(verdict(layout, wrong[order]))
        claims_order = any(shows(layout, rows, name) for name in ("round", "bust", "salt"))
        for name, cheat in CHEATS.items() if claims_order else ():
            assert not is_plainly_proved(verdict(layout, cheat(rows, at)[order])), name


@pytest.mark.parametrize("layout", TWICE)
@pytest.mark.parametrize("field", ["bust", "player"])
def test_a_wrong_multiplier_shows_in_either_of_two_fields(layout, field):
    chance = random.Random(layout)
    for trial in range(TRIALS):
        rows = [row._replace(player=row.bust) for row in played(chance, some_rounds(chance))]
        assert is_plainly_proved(audit(ANCHOR, TWICE[layout](rows), salt=SALT))
        wrong = put(rows, chance.randrange(len(rows)), **{field: "777.77"})
        assert not is_plainly_proved(audit(ANCHOR, TWICE[layout](wrong), salt=SALT))

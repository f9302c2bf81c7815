"""The rules of docs/histories.md on the multipliers that a history states."""
import json

import pytest

from harness import cairn
from library import audit
from test_outcomes import SALT, model
from test_verdicts import A, ANCHOR, B, C, FALSE, ROUNDS, TOP, table


def played(formula, count=40, salt=SALT):
    return [[round, ROUNDS[round], model(formula, ROUNDS[round], salt)]
            for round in range(1, count + 1)]


def priced(rows, write=lambda cents: f"{cents / 100:.2f}"):
    return table([(round, value, f'"{write(cents)}"', round * 3 / 2)
                  for round, value, cents in rows], "game,hash,crash,bet")


@pytest.mark.parametrize("formula", [
    "bustabit", "stake", "stake,edge=2", "classic", "classic,instant=15", "classic,instant=33",
    "classic,instant=20", "classic,instant=25", "classic,edge=2,instant=100"])
def test_the_formula_and_the_field_are_found_and_one_cent_is_a_fault(formula):
    rows = played(formula, 1500)
    report = audit(ANCHOR, priced(rows), salt=SALT, says="only if the salt was unknown")
    assert (report.formula, report.outcomes) == (formula, 1500)
    rows[700][2] += 1
    report = audit(ANCHOR, priced(rows), status=1, salt=SALT, says="Line 702: the outcome is")
    assert (report.outcomes, len(report.faults)) == (1499, 1) and "one end" not in report.text


@pytest.mark.parametrize("write", [
    lambda cents: cents / 100, lambda cents: f"{cents / 100:,.2f}x", lambda cents: cents,
    lambda cents: f"{cents / 100:.2f}".replace(".", ","), lambda cents: f"{cents / 100:.2f}971",
    lambda cents: f"{cents / 100 - 1e-9:.12f}", lambda cents: f"{cents / 100:.2f} ×",
    lambda cents: f"{cents / 100:.2f}х", lambda cents: f"{cents / 100:.20f}",
    lambda cents: f"{cents / 100:.2f}99993"], ids=range(10))
def test_an_outcome_may_be_written_in_any_usual_way(write):
    rows = played("bustabit", 3000)
    assert max(cents for *_, cents in rows) > 100000
    assert audit(ANCHOR, priced(rows, write), salt=SALT, formula="bustabit").outcomes == 3000


@pytest.mark.parametrize("row", [
    "<div><div>{0}</div><div>{2}x</div><div>{1}</div></div>\n",
    "<li>Game {0}: <b>{1}</b> ({2}x)</li>\n",
    "Game(id={0}, hash='{1}', crash=Decimal('{2}')), ",
    "    id = {0}\n  hash = {1}\nplayer = ann\n crash = {2}\n\n"], ids=range(4))
def test_an_outcome_is_found_beside_its_value_in_free_text(row):
    text = "".join(row.format(round, value, cents / 100)
                   for round, value, cents in played("stake", 9))
    report = audit(ANCHOR, text, salt=SALT)
    assert (report.outcomes, report.warnings) == (9, [])


def test_a_huge_multiplier_is_exact_too():
    rows = played("bustabit", salt="125979")
    assert rows[0][2] > 30000000
    assert audit(ANCHOR, priced(rows), salt="125979").outcomes == 40
    rows[0][2] -= 1
    audit(ANCHOR, priced(rows), status=1, salt="125979")


@pytest.mark.parametrize("true, settings, cause", [
    ("bustabit", dict(salt="wrong"), "salt or the formula is wrong"),
    ("bustabit", dict(salt=SALT, formula="stake"), "all fit bustabit"),
    ("bustabit", dict(salt=SALT, outcomes="bet"), "salt or the formula is wrong"),
    ("classic,instant=33", dict(salt=SALT, formula="classic"), "all fit classic,instant=33"),
    ("classic,instant=21", dict(salt=SALT), "all fit classic,instant=21")])
def test_a_wrong_salt_or_formula_accuses_nobody(true, settings, cause):
    audit(ANCHOR, priced(played(true, 500)), status=2, says=cause, **settings)


def test_a_false_value_is_told_even_with_the_wrong_salt():
    rows = played("bustabit")
    rows[5][1] = FALSE
    report = audit(ANCHOR, priced(rows), status=1, salt="wrong")
    assert (len(report.faults), report.formula, report.outcomes) == (1, None, 0)


def test_misfits_at_one_end_may_be_a_change_of_formula():
    rows = played("bustabit", 400, "an older salt") + played("bustabit", 1000)[400:]
    audit(ANCHOR, priced(rows), status=1, salt=SALT, says="may have changed its formula")


def test_outcomes_are_those_of_the_seed_and_not_of_its_commitment():
    rows = [(ROUNDS[round - 1], value, cents / 100) for round, value, cents in played("stake")]
    assert audit(ANCHOR, table(rows, "commitment,seed,crash"), salt=SALT).outcomes == 40


def test_a_history_without_outcomes_gets_a_warning():
    report = audit(ANCHOR, table([(1, A), (2, B)]), salt=SALT, says="states no outcomes")
    assert (report.outcomes, len(report.warnings)) == (0, 1)
    report = audit(ANCHOR, priced(played("stake")).replace(f'{C},"', f'{C},"about '), salt=SALT)
    assert (report.outcomes, [warning["line"] for warning in report.warnings]) == (39, [4])


def test_the_command_checks_outcomes():
    text = priced(played("stake"))
    assert "40 outcomes fit the formula stake" in cairn(
        "audit --outcomes crash --format csv --salt", SALT, ANCHOR, stdin=text).out
    misfit = cairn("audit --salt wrong", ANCHOR, stdin=text, status=2, says="values were proved")
    assert "nothing was proved" not in misfit.err
    cairn("audit --formula stake", ANCHOR, stdin=text, status=2, says="without the site's salt")
    cairn("audit --outcomes x --salt s", ANCHOR, stdin=text, status=2,
          says="no field is called 'x'")


@pytest.mark.parametrize("count", [9, 900])
@pytest.mark.parametrize("header", ["game,hash,a,b,c", "game,hash,crash,crash,crash"])
def test_every_field_that_fits_most_rows_is_checked(header, count):
    rows = [[round, value, cents / 100, cents, cents / 100]
            for round, value, cents in played("stake", count)]
    report = audit(ANCHOR, table(rows, header), salt=SALT, says="; the outcomes in ")
    assert sorted(report.outcome_fields) == sorted({*header.split(",")[2:]})
    assert not report.warnings
    for column in 2, 3, 4:
        for false in 9999, "about 2":
            changed = [*rows[:-1], rows[-1][:column] + [false] + rows[-1][column + 1:]]
            report = audit(ANCHOR, table(changed, header), salt=SALT)
            assert [warning["line"] for warning in report.warnings] == [count + 1]
    rows[-1][2:] = [9999] * 3
    audit(ANCHOR, table(rows, header), status=1, salt=SALT)


@pytest.mark.parametrize("count", [9, 900])
def test_the_latest_round_is_checked_with_the_others(count):
    *games, latest = [dict(id=round, hash=value, crash=cents / 100)
                      for round, value, cents in played("stake", count)]
    report = audit(ANCHOR, json.dumps(dict(games=games, latest=latest)), salt=SALT)
    assert (report.outcomes, report.outcome_fields, report.warnings) == (count, ["crash"], [])
    latest["crash"] = 99
    audit(ANCHOR, json.dumps(dict(games=games, latest=latest)), status=1, salt=SALT)
    del latest["crash"]
    audit(ANCHOR, json.dumps(dict(games=games, latest=latest)), salt=SALT, says="not checked")


@pytest.mark.parametrize("value", ["", "pending", "0" * 64, SALT, TOP])
def test_an_outcome_without_a_rounds_value_is_a_warning(value):
    rows = played("stake")
    number = 0 if value == TOP else 41
    assert not audit(ANCHOR, priced([*rows, [number, value, 0]]), salt=SALT).warnings
    report = audit(ANCHOR, priced([*rows, [number, value, 777]]), salt=SALT)
    assert [warning["line"] for warning in report.warnings] == [42]


@pytest.mark.parametrize("stated", ["0", "2,103"])
def test_no_way_to_write_a_number_fits_every_multiplier(stated):
    rows = played("stake")
    at = next(round for round, _, cents in rows if cents > 300)
    text = priced(rows, lambda cents: stated if cents == rows[at - 1][2] else cents / 100)
    assert audit(ANCHOR, text, status=1, salt=SALT).faults[0]["line"] == at + 1


def test_outcomes_that_were_rounded_up_are_one_warning():
    rows = [[round, value, cents + (round % 4 > 0)] for round, value, cents in played("stake")]
    report = audit(ANCHOR, priced(rows), salt=SALT, says="rounded to the nearest")
    assert (report.formula, len(report.warnings)) == ("stake", 1)
    rows[7][2] -= 1
    assert len(audit(ANCHOR, priced(rows), status=1, salt=SALT).faults) == 1


def test_an_instant_that_was_not_given_accuses_only_once_three_rows_confirm_it():
    rows = played("classic", 900)
    sudden = [round for round, value, cents in rows
              if cents < model("classic,instant=0", value, SALT)]
    at = next(round for round, _, cents in rows if cents > 300)
    rows[at - 1][2] = 100
    audit(ANCHOR, priced(rows[:sudden[2]]), status=1, salt=SALT, formula="classic")
    early = priced(rows[:sudden[2] - 1])
    audit(ANCHOR, early, status=2, salt=SALT, formula="classic", says="instant=")
    audit(ANCHOR, early, status=1, salt=SALT, formula="classic,instant=101")


def test_outcomes_that_do_not_fit_are_shown_beside_the_true_one():
    (_, value, cents), = played("bustabit", 1)
    audit(ANCHOR, table([(7, value, "77.70")], "id,hash,crash"), status=2, salt=SALT,
          formula="bustabit",
          says=f"values were proved, but only 0 of 1 outcomes fit bustabit with this salt; line 2 "
               f"states 77.70, where bustabit gives {cents / 100:.2f}")


def test_a_round_without_a_row_of_its_own_has_no_outcome_checked():
    rounds = [(100 + round, cents / 100, value) for round, value, cents in played("stake", 6)]
    blocks = table([a + b for a, b in zip(rounds, rounds[3:])], "id,bust,hash,id,bust,hash")
    posts = json.dumps([dict(text="\n".join("Game %d %.2fx %s" % round for round in three))
                        for three in (rounds[:3], rounds[3:])])
    beside_anchor = f"game,bust,hash,,anchor,{TOP}\n" + table(
        [(*round, "", "", "") for round in rounds[1:]],
        ",".join(map(str, [*rounds[0], "", "salt", SALT])))
    for text in blocks, posts, beside_anchor:
        audit(ANCHOR, text, salt=SALT, says="no row of its own, so its outcome was not checked")


def test_a_line_without_a_round_number_is_not_accused_for_its_outcome():
    rounds = played("stake", 6)
    said = [f"bot: CR-{100 + round} {cents / 100:.2f}x {value}" for round, value, cents in rounds]
    said.insert(3, f"ann: I cashed 77.70x {C}")
    audit(ANCHOR, "\n".join(said), salt=SALT, says="its line has no round number")

"""Where nothing names a cell, it goes by its place. One that is left out then moves the others."""
import random

import pytest

from harness import lines
from library import audit, verify
from test_outcomes import SALT
from test_stated_outcomes import played
from test_verdicts import ANCHOR, FALSE, OTHER


def sql(rows):
    return "INSERT INTO games VALUES " + ",".join(
        "(%s)" % ",".join(f"'{cell}'" if len(str(cell)) > 9 else str(cell or "NULL")
                          for cell in row) for row in rows) + ";\n"


def tuples(rows):
    return sql(rows).replace("),(", "),\n(").split(" VALUES ")[1]


def boxes(rows):
    return lines("<div>%s</div>" % "".join(f"<div>{cell or '-'}</div>" for cell in row)
                 for row in rows)


def log(rows):
    return lines("played " + " ".join(map(str, row)) for row in rows)


def games(count, salt=SALT):
    return [(5000 + round, value, cents / 100)
            for round, value, cents in played("bustabit", count, salt)]


each_layout = pytest.mark.parametrize("write", [sql, tuples, boxes, log])


@each_layout
@pytest.mark.parametrize("lacking", [{4}, {0, 11}, set(range(9))], ids=str)
def test_a_client_seed_that_some_rows_lack_is_not_accused(write, lacking):
    chance = random.Random(1)
    rows = [[number, "" if i in lacking else chance.randbytes(32).hex(), value]
            for i, (number, value, _) in enumerate(games(12))]
    assert audit(ANCHOR, write(rows)).values == 12
    rows[10][2] = FALSE
    assert audit(ANCHOR, write(rows), status=1).faults


@each_layout
@pytest.mark.parametrize("at", [0, -1])
def test_a_false_value_does_not_pass_for_the_client_seed_that_its_row_lacks(write, at):
    rows = [[number, OTHER, value] for number, value, _ in games(12)]
    rows[at][1:] = "", FALSE
    assert audit(ANCHOR, write(rows)).warnings


@each_layout
def test_a_false_value_before_a_true_previous_hash_is_a_fault(write):
    values = ["", *(value for _, value, _ in games(12))]
    rows = [(n, FALSE if n == 5 else values[n], values[n - 1]) for n in range(1, 13)]
    assert len(audit(ANCHOR, write(rows), status=1).faults) == 1


@each_layout
@pytest.mark.parametrize("count", [12, 3000])
@pytest.mark.parametrize("other", ["", 10])
@pytest.mark.parametrize("in_cents", [False, True])
def test_a_number_that_is_left_out_or_whole_moves_no_multiplier(write, count, other, in_cents):
    def written(number):
        return round(100 * number) if in_cents else number
    rows = [[number, value, other if number % 3 == 0 else written(777.5), written(bust),
             written(888.25)] for number, value, bust in games(count)]
    report = audit(ANCHOR, write(rows), salt=SALT)
    assert (report.outcomes, report.warnings) == (count, [])
    for at in 3, 4:
        wrong = [*rows[:at], [*rows[at][:3], written(999.5), rows[at][4]], *rows[at + 1:]]
        assert len(audit(ANCHOR, write(wrong), status=1, salt=SALT).faults) == 1


@each_layout
def test_a_whole_number_after_a_wrong_multiplier_is_no_excuse(write):
    rows = [[*game, 2.5] for game in games(12)]
    rows[5][2:] = 77.5, 10
    audit(ANCHOR, write(rows), status=1, salt=SALT)


@each_layout
def test_lines_with_more_or_fewer_numbers_share_their_round_numbers(write):
    rows = [(number, 2.5 if number % 4 else "", value) for number, value, _ in games(900)[::3]]
    assert not audit(ANCHOR, write(rows)).warnings
    assert "states no outcomes" in audit(
        ANCHOR, write(row[::2] for row in rows), salt=SALT).warnings[0]["cause"]


@pytest.mark.parametrize("gap", [" ", "'", "\xa0", "\u202f"], ids=repr)
@pytest.mark.parametrize("line", ["Game {} {} {}x", "id={} hash={} crash={}"], ids=range(2))
def test_a_multiplier_with_a_gap_for_its_thousands_is_not_accused(line, gap):
    text = lines(line.format(number, value, f"{bust:,.2f}".replace(",", gap))
                 for number, value, bust in games(12, "125979"))
    assert [warning["line"] for warning in audit(ANCHOR, text, salt="125979").warnings] == [1]


def joined(mark, start=""):
    return lambda rows: start + lines(mark.join(map(str, row)) for row in rows)


@pytest.mark.parametrize("write", [sql, tuples, boxes, log, joined(","),
                                   joined("\t", "COPY games (id, hash, bust) FROM stdin;\n")])
@pytest.mark.parametrize("at", [0, -1])
@pytest.mark.parametrize("step", [1, -1])
def test_a_multiplier_without_a_value_is_a_warning_at_either_end(write, at, step):
    rows = games(12)[::step]
    rows[at] = (rows[at][0], "", "")
    assert not audit(ANCHOR, write(rows), salt=SALT).warnings
    rows[at] = (rows[at][0], "", 77.5)
    audit(ANCHOR, write(rows), salt=SALT, says="no such outcome was checked")


def test_a_first_row_with_only_a_multiplier_is_no_header():
    rows = [("", 77.5), *(game[1:] for game in games(12))]
    audit(ANCHOR, joined(",")(rows), salt=SALT, says="no such outcome was checked")


def test_a_title_of_numbers_is_no_damage():
    text = joined(",", "2024-01-31,12,games\n")(games(12))
    assert audit(ANCHOR, text).values == 12
    verify(ANCHOR, text, says="passed over")


def test_a_data_frames_one_column_has_a_header():
    assert audit(ANCHOR, joined(",", ",0\n")(game[:2] for game in games(12))).values == 12


@pytest.mark.parametrize("header", ["0,1,2", ",0,1", "1,2,3", "2024,hash,2.00x"])
def test_a_header_may_have_numbers(header):
    assert not audit(ANCHOR, joined(",", header + "\n")(games(12)), salt=SALT).warnings


def test_a_total_is_no_multiplier_without_a_value():
    assert not audit(ANCHOR, log(games(12)) + "5020 bets, 345.67 paid\n", salt=SALT).warnings

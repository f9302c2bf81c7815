"""The rules of docs/histories.md: which fields count, warnings, and stated outcomes."""
import json
import random

import pytest

from harness import cairn, chain, lines, link
from library import audit, verify
from test_outcomes import SALT, model

VALUES = chain(3000)
TOP = VALUES[3000]
ANCHOR = link(VALUES)
ROUNDS = VALUES[::-1]
A, B, C, D = ROUNDS[1:5]
FALSE, OTHER = "5a" * 32, "6b" * 32


def games(*rounds, **more):
    return [dict(id=100 + round, hash=ROUNDS[round], **more) for round in rounds]


def table(rows, header="game,hash"):
    return lines([header, *(",".join(map(str, row)) for row in rows)])


@pytest.mark.parametrize("text, count", [
    (table([(1, "sad:[", A, FALSE), (2, "gg:{", B, OTHER)], "round,player,hash,seed"), 2),
    (table([(A, "c2ln=="), (B, "c2ln==")], "hash,signature"), 2),
    (table([(A, "["), (B, "{")], "hash,mark"), 2),
    (lines(json.dumps(dict(client=dict(hash=FALSE), hash=value)) for value in (A, B)), 2),
    (json.dumps(games(1, 2, note="hash: lol")), 2),
    (json.dumps(games(1, 2, bets=[dict(hash=FALSE), dict(hash=OTHER)])), 2),
    (json.dumps(dict(salt=FALSE, games=games(1, 2))), 2),
    (table([(1, A, OTHER), (2, B, A), (3, C, FALSE)], "round,hash,client seed"), 3),
    (f"Salt: {FALSE}\n" + table([(1, A), (2, B)]), 2),
    (f"<p>Salt {FALSE}</p><table><tr><td>1<td>{A}<tr><td>2<td>{B}</table>", 2),
    (f"Rodada 3\nSemente do servidor\n{C}\nSemente do cliente\n{FALSE}\n", 1),
    (f"INSERT INTO games VALUES (1,'{A}','{FALSE}'),(2,'{B}','{FALSE}');", 2),
    (f"#101\n4.10x\n{A}\n#102\n1.13x\n{B}\n", 2),
    (table([(3, "pending"), (2, B), (1, A)]), 2), (table([(1, A), (2, "em curso")]), 1),
    (json.dumps({value: 1.5 for value in (A, B, C)}), 3),
    (lines(f"<div><b>#{n}</b> <i>{value}</i> <i>{FALSE}</i></div>"
           for n, value in enumerate([A, B, C])), 3),
    (f"1 al {A} {FALSE}\n2 BigHash {B} {OTHER}\n3 cy {C} {FALSE}\n", 3),
    ("BEGIN;\nCREATE TABLE g(id int,hash text);\n"
     f"INSERT INTO g VALUES(1,'{A}');\nINSERT INTO g VALUES(2,'{B}');\n", 2),
    (lines(f"[{n}] => Array\n(\n  [hash] => {value}\n)" for n, value in enumerate([A, B, C])), 3)],
    ids=range(20))
def test_an_honest_history_is_proved_without_a_warning(text, count):
    report = audit(ANCHOR, text)
    assert (report.values, report.warnings) == (count, [])


@pytest.mark.parametrize("text", [
    json.dumps(dict(latest=dict(hash=FALSE), history=games(1, 2, 3))),
    json.dumps(dict(old=games(1, 2), new=[dict(id=3, hash=FALSE)])),
    json.dumps({key: dict(hash=value) for key, value in zip(["kq", "Xw", "bT"], [A, FALSE, C])}),
    json.dumps(dict(zip("abcd", [A, B, FALSE, D]))),
    json.dumps({f"id{round}x": FALSE if round == 2500 else ROUNDS[round] for round in range(3000)}),
    f"<r><game><hash>{A}</hash></game><game><hash>{B}</hash></game>"
    f"<last><hash>{FALSE}</hash></last></r>",
    f"hash: {A}\nhash: {B}\n{FALSE}\n",
    f"ann:\n  hash: {A}\nbob:\n  hash: {FALSE}\ncy:\n  hash: {C}\n",
    table([("# hi", A), ("# there", FALSE), ("bob", C)], "player,hash"),
    f"<div><b>#1</b> <i>{A}</i></div>\n<div><b>#2</b> <i>{FALSE}</i></div>",
    f"<p>{A}</p>\n<p>{B} # {C}</p>\n<p># {FALSE}</p>",
    f"1 {A} {OTHER}\n2 {FALSE}\n3 {C} {OTHER}\n"], ids=range(12))
def test_a_false_value_is_a_fault_wherever_it_hides(text):
    assert [fault["line"] for fault in audit(ANCHOR, text, status=1).faults] == [
        text.split(FALSE)[0].count("\n") + 1]


@pytest.mark.parametrize("text", [
    lines(map(json.dumps, [*games(1, 2), dict(id=103, gameHash=FALSE)])),
    f"game 1 crashed: {A}\ngame 2 crashed: {B}\ngame 3 busted: {FALSE}\n",
    f"crashed: {A}\ncrashed: {B}\nbusted: {FALSE}\n",
    json.dumps(dict(server=dict(hash=A), client=dict(hash=FALSE))),
    repr([(3, None, FALSE), (2, B, OTHER), (1, A, OTHER)]),
    f"1 {A} {OTHER}\n2 {B} {OTHER}\n3 {FALSE}\n"], ids=range(6))
def test_a_value_in_a_field_of_its_own_is_a_warning(text):
    report = audit(ANCHOR, text)
    assert [warning["line"] for warning in report.warnings] == [
        text.split(FALSE)[0].count("\n") + 1]
    assert report.text.startswith("Proved, with 1 warning: ") and len(report.unchecked) == 1


@pytest.mark.parametrize("rounds, lines_at_fault", [
    ([1, 2, 3, 4, 2], [6]), ([1, 2, 4, 5, 6], [2, 3]), ([1, 2, 3, 5, 6], [5, 6]),
    ([1, 3, 2, 4, 5], [3, 4]), ([9, 2, 3, 4, 5], [2])])
@pytest.mark.parametrize("step", [1, -1])
def test_a_replay_a_skip_or_a_move_shows_against_the_sites_numbers(rounds, lines_at_fault, step):
    text = table((500 + step * i, ROUNDS[round]) for i, round in enumerate(rounds))
    report = audit(ANCHOR, text)
    assert (report.rounds, report.warnings[0]["line"]) == ("game", lines_at_fault[0])
    report = audit(ANCHOR, text, status=1, rounds="game")
    assert [fault["line"] for fault in report.faults] == lines_at_fault


def test_each_skip_is_one_warning_even_if_no_offset_has_most_rounds():
    rounds = [*range(1, 401), *range(402, 802), *range(803, 1203)]
    rows = [(round * 7 % 5, i, ROUNDS[round]) for i, round in enumerate(rounds)]
    report = audit(ANCHOR, table(rows, "bets,game,hash"))
    assert (report.rounds, len(report.warnings)) == ("game", 2)


def test_the_whole_history_has_one_offset():
    late = [dict(id=103, hash=D), dict(id=104, hash=ROUNDS[5])]
    text = json.dumps(dict(old=games(1, 2), new=late))
    assert audit(ANCHOR, text, status=1, rounds="id").faults


def test_a_rows_number_is_not_that_of_a_commitment_beside_its_value():
    rows = [(round, ROUNDS[round - 1], ROUNDS[round]) for round in range(1, 9)]
    assert audit(ANCHOR, table(rows, "game,commitment,seed"), rounds="game").values == 8


def test_numbers_that_are_not_in_step_are_no_numbering():
    report = audit(ANCHOR, table([(7, A), (7, B), (30, C), (2, D)], "bets,hash"))
    assert (report.rounds, report.warnings) == (None, [])


def test_a_search_that_is_cut_short_calls_no_value_false():
    true = ROUNDS[300::300]
    false = [random.Random(i).randbytes(32).hex() for i in range(3)]
    report = audit(TOP, lines(false + true), status=1, window=9000)
    assert report.values == len(true) and report.undecided == 3 - len(report.faults) > 0
    assert "undecided" in report.text and max(fault["line"] for fault in report.faults) <= 3
    report = audit(ANCHOR, lines(false + true), status=1)
    assert (report.values, len(report.faults), report.undecided) == (len(true), 3, 0)


def test_another_chain_is_named_first():
    report = audit(ANCHOR, lines(chain(5, FALSE)), status=1)
    assert "6 values form one unbroken chain" in report.text.split("\n")[0]
    assert "unbroken" not in audit(ANCHOR, lines(chain(5, FALSE) + [OTHER]), status=1).text


@pytest.mark.parametrize("position", [2**48 - 1, 2**48, 0])
def test_no_stated_position_goes_unchecked(position):
    audit(ANCHOR, f"sha256:{position}:{A}", status=1, says=f"states position {position}")


@pytest.mark.parametrize("at", range(0, 64, 7))
def test_every_byte_of_a_value_is_compared(at):
    def changed(value):
        return value[:at] + "01"[value[at] == "0"] + value[at + 1:]
    for values in [A], [A, B, C], [C, A]:
        audit(f"sha256:9:{changed(TOP)}", lines(values), status=1)
    for values in [A, B, changed(B)], [changed(A), B, C], [changed(TOP), A, C]:
        assert len(audit(ANCHOR, lines(values), status=1).faults) == 1


@pytest.mark.parametrize("separator", [None, ",", " "])
def test_verify_passes_over_every_comment(separator):
    comments = ["#5 was late", "#2024-01-05 export", "#WARNING! stop", "#note, see below", '#a,"b',
                "#round,hash", "#" + "4d" * 20, f"# earlier: keccak256:9:{FALSE}", f"#{FALSE}"]
    rows = [f"{round}{separator}{ROUNDS[round]}" if separator else ROUNDS[round]
            for round in range(1, 11)]
    rows[4] += f",# {FALSE}"
    text = lines(line for pair in zip(rows, [*comments, "#"]) for line in pair)
    assert verify(ANCHOR, text).text == link(VALUES, 2990)
    assert audit(ANCHOR, text).values == 10


# ---- Outcomes ----

def played(formula, count=40, salt=SALT):
    return [[round, ROUNDS[round], model(formula, ROUNDS[round], salt)]
            for round in range(1, count + 1)]


def priced(rows, write=lambda cents: f"{cents / 100:.2f}"):
    return table([(round, value, f'"{write(cents)}"', round * 3 / 2)
                  for round, value, cents in rows], "game,hash,crash,bet")


@pytest.mark.parametrize("formula", [
    "bustabit", "stake", "stake,edge=2", "classic", "classic,instant=15", "classic,instant=33",
    "classic,instant=25", "classic,edge=2,instant=100"])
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
    lambda cents: f"{cents / 100:.2f}х", lambda cents: f"{cents / 100:.20f}"], ids=range(9))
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
    ("classic,instant=20", dict(salt=SALT), "all fit classic,instant=20")])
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
    cairn("audit --formula stake", ANCHOR, stdin=text, status=2, says="without the site's salt")
    cairn("audit --outcomes x --salt s", ANCHOR, stdin=text, status=2,
          says="no field is called 'x'")

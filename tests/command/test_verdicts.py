"""The rules of docs/histories.md: which fields count, and whether rounds are in their places."""
import json
import random

import pytest

from harness import cairn, chain, lines, link
from library import audit, verify
from workbooks import workbook

VALUES = chain(3000)
TOP = VALUES[3000]
ANCHOR = link(VALUES)
ROUNDS = VALUES[::-1]
A, B, C, D = ROUNDS[1:5]
FALSE, OTHER, BLOCK, ZEROS = "5a" * 32, "6b" * 32, "0" * 16 + "7c" * 24, "0" * 64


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
    (json.dumps(dict(block=dict(hash=BLOCK), terminating=TOP, games=games(1, 2))), 2),
    (table([(1, A, OTHER), (2, B, A), (3, C, FALSE)], "round,hash,client seed"), 3),
    (f"Salt: {BLOCK}\n# from {TOP} to {B}\n" + table([(1, A), (2, B)]), 2),
    (f"<p>Salt {BLOCK}</p><table><tr><td>1<td>{A}<tr><td>2<td>{B}</table>", 2),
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
    (lines(f"[{n}] => Array\n(\n  [hash] => {value}\n)" for n, value in enumerate([A, B, C])), 3),
    (table([(5, "next"), (4, ZEROS), (3, "open"), (2, B), (1, A)]), 2),
    (table([(1, A), (2, B), (3, "open"), (4, "next"), (5, ZEROS), (6, "")]), 2),
    (lines(f"id=CR-{n} hash={value}" for n, value in [(7, A), (9, C), (10, D)]), 3),
    (lines(f"CR-{n} {value}" for n, value in [(7, A), (9, C), (10, D)]), 3),
    (json.dumps([dict(seeds=[OTHER, value]) for value in (A, B)]), 2),
    (repr([dict(id=n, seeds=[value, OTHER]) for n, value in enumerate([A, B])]), 2),
    (lines(f"- id: {n}\n  seeds:\n  - {value}\n  - {OTHER}" for n, value in enumerate([A, B])), 2),
    ("<r>" + lines(f"<g><seed>{value}</seed><seed>{OTHER}</seed></g>" for value in (A, B)), 2),
    (table([(1, f"{A} {OTHER}"), (2, f"{B} {FALSE}")]), 2),
    (json.dumps(dict(latest=games(3)[0], games=games(3, 2, 1))), 3),
    (table([(D, C), (C, "hi"), (B, "gg")], "hash,chat"), 3),
    (lines([D, A, B, A]), 3), (lines(f"Ann sha256:{3000 - n}:{ROUNDS[n]}" for n in (4, 1)), 2)],
    ids=range(33))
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
    f"1 {A} {OTHER}\n2 {FALSE}\n3 {C} {OTHER}\n",
    f"1,{A},{OTHER}\n2,{B},{OTHER}\n3,{FALSE},\n", table([(1, A), (2, f"{B} {FALSE}"), (3, C)]),
    table([(1, A), (2, B), (3, FALSE, "late")]), table([(A, "x"), (FALSE,), (C, "x")], "hash,note"),
    json.dumps([dict(page=[A, B]), dict(page=[C, D, FALSE])]),
    json.dumps([dict(page=[A, FALSE, *ROUNDS[3:12]]), dict(page=[ROUNDS[12], ZEROS])]),
    table([(1, A), (2, B)]) + table([(FALSE, 3)], "hash,game")], ids=range(19))
def test_a_false_value_is_a_fault_wherever_it_hides(text):
    assert [fault["line"] for fault in audit(ANCHOR, text, status=1).faults] == [
        text.split(FALSE)[0].count("\n") + 1]


@pytest.mark.parametrize("text", [
    lines(map(json.dumps, [*games(1, 2), dict(id=103, gameHash=FALSE)])),
    f"game 1 crashed: {A}\ngame 2 crashed: {B}\ngame 3 busted: {FALSE}\n",
    f"crashed: {A}\ncrashed: {B}\nbusted: {FALSE}\n",
    json.dumps(dict(server=dict(hash=A), client=dict(hash=FALSE))),
    repr([(3, None, FALSE), (2, B, OTHER), (1, A, OTHER)]),
    f"1 {A} {OTHER}\n2 {B} {OTHER}\n3 {FALSE}\n",
    f"id  hash  seed\n1  {A}  {OTHER}\n2  {B}  {OTHER}\n3      {FALSE}\n",
    json.dumps(dict(salt=FALSE, games=games(1, 2))),
    json.dumps(dict(meta=dict(count=2, hash=FALSE), games=games(1, 2))),
    json.dumps(dict(latest=games(1)[0], games=[dict(gameHash=FALSE)])),
    table([(1, A), (2, B)]) + table([("ann", FALSE)], "user,hash"),
    table([(1, A, 2), (2, B, 2), ("Export SHA-256", FALSE)], "game,hash,bets"),
    table([(1, A, 2), (2, B, 2), ("Checksum", FALSE, "")], "game,hash,bets"),
    f"Export,{FALSE}\n1,{A},2\n2,{B},2\n", f"{A}\n{B}\n# {FALSE}\n",
    f"al: {A}\nbo: {A}\nal: {B}\neve: {FALSE}\n",
    f"image {FALSE} started\nhash={A}\nhash={B}\n",
    f"1 1.97x {A}\n2 1.07x {B}\n\nThe checksum of this file is {FALSE}\n",
    f"Game 1 ended {A}\nGame 2 ended {B}\nDeposit confirmed, txid {FALSE}\nGame 3 ended {C}\n"],
    ids=range(19))
def test_a_value_that_may_be_no_rounds_is_a_warning(text):
    report = audit(ANCHOR, text)
    assert [warning["line"] for warning in report.warnings] == [
        text.split(FALSE)[0].count("\n") + 1]
    assert report.text.startswith("Proved, with 1 warning: ")
    assert audit(ANCHOR, text, status=1, strict=1).faults == report.warnings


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


@pytest.mark.parametrize("rounds, cause", [
    ([1, 2, 4, 5], "missing"), ([1, 4, 7, 9, 14], "missing"), ([1, 2, 2, 3], "used again"),
    ([1, 2, 3, 2], "used again"), ([3, 2, 1, 4], "out of order")])
@pytest.mark.parametrize("write", [
    lambda i, round: f"Ann,{ROUNDS[round]}", lambda i, round: f"{i},{ROUNDS[round]}",
    lambda i, round: f"Ann,{ROUNDS[round - 1]},{ROUNDS[round]}"], ids=range(3))
def test_a_break_in_the_rounds_needs_numbers_that_explain_it(write, rounds, cause):
    report = audit(ANCHOR, lines(map(write, range(99), rounds)))
    assert report.warnings and (report.rounds or cause in report.text)
    assert not audit(ANCHOR, table((round, ROUNDS[round]) for round in rounds)).warnings
    assert not audit(ANCHOR, lines(ROUNDS[round] for round in rounds)).warnings


def test_the_numbers_of_one_block_explain_no_gap_before_another():
    rows = [(n, ROUNDS[n], 3 + n, ROUNDS[4 + n]) for n in (1, 2, 3)]
    audit(ANCHOR, table(rows, "id,hash,id,hash"), says="no round numbers explain that")
    bets = [(n, ROUNDS[n], ROUNDS[n - 1]) for n in (2, 7, 11)]
    assert audit(ANCHOR, table(bets, "id,hash,previous")).warnings == []


def test_a_second_column_of_the_rounds_name_is_not_taken_for_client_seeds():
    rows = [(1, A, 3, FALSE), (2, B, 4, OTHER)]
    audit(ANCHOR, table(rows, "id,hash,id,hash"), says="the value in 'hash' was not found")


def test_a_stray_bracket_hides_no_false_value():
    text = lines(f"    id = {n}\n  hash = {FALSE if n == 3 else ROUNDS[n]}\n"
                 f"winner = {'sad:(' if n in (2, 6) else 'ann'}\n" for n in range(1, 10))
    audit(ANCHOR, text, says="the value in 'winner.sad.hash' was not found")


@pytest.mark.parametrize("detail", ["Client seed: {}", "<b>Client seed</b> <code>{}</code>"])
def test_a_detail_row_under_each_round_moves_no_column(detail):
    text = "<table><tr><th>id<th>hash<th>bets\n" + lines(
        f"<tr><td>{n}<td>{ROUNDS[n]}<td>7<tr><td colspan=3>{detail.format(str(n) * 64)}"
        for n in range(1, 7))
    assert audit(ANCHOR, text).values == 6
    assert audit(ANCHOR, text.replace(C, FALSE), status=1).faults


def test_a_page_may_start_with_a_picture_of_any_size():
    text = f'<html><img src="data:image/png;base64,{"iVBORw0K/Ggo+" * 150000}"><p>{A}<p>{B}'
    assert audit(ANCHOR, text).format == "markup"


def test_one_players_rounds_are_told_from_other_rising_numbers():
    rounds = sorted(random.Random(1).sample(range(1, 3000), 400))
    rows = [(i, 10**9 + round * 23 + i % 7, i * i, round, ROUNDS[round])
            for i, round in enumerate(rounds)]
    report = audit(ANCHOR, table(rows, "row,time,bet,game,hash"))
    assert (report.rounds, report.warnings) == ("game", [])


@pytest.mark.parametrize("blank", ["", ZEROS])
@pytest.mark.parametrize("seed", ["", OTHER])
@pytest.mark.parametrize("order", [[1, 2, 3, 4], [4, 3, 2, 1], [3, 1, 4, 2]])
def test_a_round_that_has_a_row_but_no_value_is_a_warning(order, seed, blank):
    rows = [(round, blank if round == 3 else ROUNDS[round], seed) for round in order]
    report = audit(ANCHOR, table(rows, "game,hash,seed"), says="withheld")
    assert [warning["line"] for warning in report.warnings] == [order.index(3) + 2]
    assert audit(ANCHOR, json.dumps([A, None, C])).warnings


@pytest.mark.parametrize("withheld", range(2, 9))
def test_a_withheld_round_shows_in_any_row_of_any_list(withheld):
    rows = [dict(id=100 + n, hash=None if n == withheld else ROUNDS[n]) for n in range(1, 10)]
    text = json.dumps(dict(monday=rows[:3], tuesday=rows[3:6], wednesday=rows[6:]))
    assert len(audit(ANCHOR, text, says="withheld").warnings) == 1


def test_a_row_that_only_tells_of_a_round_withholds_nothing():
    text = lines(f"id={n} open\nid={n} hash={ROUNDS[n]}\nid={n} paid" for n in (1, 2, 5, 6))
    assert not audit(ANCHOR, text + lines(f"id={n} open" for n in range(7, 99))).warnings


def test_a_few_numbers_in_step_are_chance_unless_the_rounds_have_a_break():
    numbers = [1, 2, 3, 13, 7, 6]
    assert audit(ANCHOR, table(zip(numbers, ROUNDS[1:]))).rounds is None
    assert audit(ANCHOR, table(zip([1, 2, 3, 4, 7, 6], ROUNDS[1:]))).warnings


def test_a_block_hash_is_excused_only_in_a_field_that_proves_nothing():
    audit(ANCHOR, table([(1, A), (2, BLOCK)]), status=1)
    assert audit(ANCHOR, lines([A, BLOCK]), salt=BLOCK).values == 1
    assert audit(ANCHOR, json.dumps(dict(block=BLOCK[1:] + "7", games=games(1, 2)))).warnings


def test_zeros_may_be_a_true_seed():
    values = chain(3, ZEROS)
    assert audit(link(values), lines(values[:3])).values == 3


def test_separate_commitments_are_no_chain():
    pairs = [chain(1, f"{n:02}" * 32) for n in range(1, 5)]
    audit(f"99:{pairs[0][1]}", table(pairs, "seed,hash"), status=2, says="separate commitments")
    sparse = [(ROUNDS[round], ROUNDS[round - 1]) for round in (1, 9, 30)]
    assert audit(ANCHOR, table(sparse, "seed,hash")).proved


@pytest.mark.parametrize("text", [
    table([(1, A), (2, "hidden"), (3, C)]),
    json.dumps(dict(old=[A, B, "hidden"], new=[D]), indent=1)], ids=range(2))
def test_a_word_before_proved_values_is_damage(text):
    audit(ANCHOR, text, status=2, says=f"line {text.split('hidden')[0].count(chr(10)) + 1}:")


def test_an_undecided_value_prevents_a_proof():
    """The search spends all its steps on the client seeds of rounds that are not revealed."""
    pending = [f"{round} {f'{round}7' * 32}" for round in (9, 8, 7)]
    text = lines(pending + [f"{round} {value} {OTHER}"
                            for round, value in [(3, C), (2, FALSE), (1, A)]])
    audit(TOP, text, status=2, window=999, says="cut short")
    assert len(audit(TOP, text.replace(FALSE, B), window=999).warnings) == 3


def test_the_report_names_what_it_checked():
    book = workbook([["game", "hash", "salt"], [9, A, OTHER], [8, B, OTHER]],
                    [["game", "hash", "salt"], [7, FALSE, OTHER]])
    report = audit(ANCHOR, book, status=1, says="Line 2: in sheet 'S2', the value does not lead")
    assert "Checked: the values in hash; the round numbers in game, counting down." in report.text
    assert (report.fields, report.unchecked, report.outcome_fields) == (["hash"], ["salt"], [])
    audit(ANCHOR, workbook([[1, A]], [[2, B[1:]]]), status=2, says="line 1: in sheet 'S2'")


def test_strict_is_exit_1_for_a_warning():
    text = table([("Ann", A), ("Bob", C)])
    assert cairn("audit", ANCHOR, stdin=text).out.startswith("Proved, with 1 warning")
    assert cairn("audit --strict", ANCHOR, stdin=text, status=1).out.startswith(
        "Not proved: 1 warning counts as a fault.")
    cairn("audit --strict", ANCHOR, A, C)


@pytest.mark.parametrize("text", [
    json.dumps(dict(ids=[1, 2, 3], hashes=[A, B, D])),
    lines(f"## Game {n}\n- Crash: 1.5x\n- Hash: {value}" for n, value in enumerate([A, B, D]))])
def test_numbers_in_rows_of_their_own_still_claim_an_order(text):
    assert "rounds are missing" in audit(ANCHOR, text).warnings[0]["cause"]


def test_a_table_pasted_a_cell_to_a_line_is_not_accused_for_its_client_seeds():
    def pasted(*values):
        return lines(f"{n}\n{value}\n{str(n) * 64}" for n, value in enumerate(values, 1))
    assert len(audit(ANCHOR, pasted(A, B, C, D)).warnings) == 1
    assert audit(ANCHOR, pasted(A, B, FALSE, D), status=1).faults
    assert audit(ANCHOR, pasted(A, B, D), status=1).faults


@pytest.mark.parametrize("write", [
    json.dumps, lambda rows: lines(map(json.dumps, rows)),
    lambda rows: "<all>" + lines(
        "<g>" + "".join("<seed><type>{type}</type><value>{value}</value></seed>".format(**seed)
                        for seed in row["seeds"]) + "</g>" for row in rows)], ids=range(3))
def test_a_rows_list_of_seeds_is_not_accused_for_its_client_seed(write):
    def listed(*values):
        return write([dict(seeds=[dict(type="server", value=value),
                                  dict(type="client", value=str(n) * 64)])
                      for n, value in enumerate(values, 1)])
    assert len(audit(ANCHOR, listed(A, B, C, D)).warnings) == 1
    assert audit(ANCHOR, listed(A, B, FALSE, D), status=1).faults


def test_a_false_row_after_each_true_one_is_a_fault_in_a_plain_list():
    text = json.dumps([dict(hash=value) for true in (A, B, C) for value in (true, true[::-1])])
    assert len(audit(ANCHOR, text, status=1).faults) == 3


@pytest.mark.parametrize("write", [
    lambda name, rows: f"INSERT INTO `{name}` VALUES {','.join(map(repr, rows))};\n",
    lambda name, rows: f"INSERT INTO {name} VALUES\n" + ",\n".join(map(repr, rows)) + ";\n",
    lambda name, rows: lines(f"insert into {name}(id, hash) values{row};" for row in rows),
    lambda name, rows: lines(f"INSERT [dbo].[{name}] ([id], [h]) VALUES {row}" for row in rows),
    lambda name, rows: lines(f"REPLACE INTO {name} VALUES {row};" for row in rows),
    lambda name, rows: lines(f"INSERT DELAYED  IGNORE INTO {name} VALUES {row};" for row in rows),
    lambda name, rows: lines([f"COPY public.{name} (id, hash) FROM stdin;",
                              *(f"{n}\t{value}" for n, value in rows), "\\.", ""])], ids=range(7))
def test_the_tables_of_an_sql_dump_share_their_numbers_but_no_values(write):
    old, users = write("old", [(1, A), (2, B)]), write("users", [(1, FALSE), (2, OTHER)])
    for text in old + users, users + old:
        assert len(audit(ANCHOR, text).warnings) == 1
    assert audit(ANCHOR, old + write("old", [(3, FALSE), (4, OTHER)]), status=1).faults
    whole = old + write("new", [(4, D), (5, ROUNDS[5])])
    assert (audit(ANCHOR, whole).values, audit(ANCHOR, whole).warnings) == (4, [])


def test_a_sentence_starts_no_sql_table():
    audit(ANCHOR, f"1 {A}\n2 {B}\nInsert into the verifier to check\n3 {FALSE}\n", status=1)


def test_verify_takes_the_tables_of_an_sql_dump_as_one_list():
    text = lines(f"INSERT INTO day{n // 2} VALUES({n},'{ROUNDS[n]}');" for n in range(1, 5))
    assert verify(ANCHOR, text).text == link(VALUES, 2996)
    verify(ANCHOR, text.replace(D, D[1:]), status=2)


@pytest.mark.parametrize("text", [
    table([(1, A), (2, "hidden"), (3, FALSE)]),
    json.dumps([dict(hash=value) for value in (A, "hidden", C)])], ids=range(2))
def test_a_word_before_any_later_value_is_damage(text):
    audit(ANCHOR, text, status=2)


def test_an_empty_last_column_makes_no_row_a_footer():
    text = table([(1, A, ""), (2, B, ""), ("", FALSE, "")], "id,hash,note")
    assert [fault["line"] for fault in audit(ANCHOR, text, status=1).faults] == [4]


def test_a_label_that_looks_like_base64_does_not_swallow_its_value():
    label = "aZ" * 21 + "z"
    assert audit(ANCHOR, f"{label}={A}\n{label}={FALSE}\n", status=1).values == 1


def test_one_false_value_twice_is_no_other_chain():
    assert "unbroken" not in audit(ANCHOR, lines([FALSE, FALSE]), status=1).text


def test_a_row_with_a_value_is_never_taken_for_a_border():
    text = lines(["│ id │ hash │", f"│ 1 │ {A} │", f"│ 2 │ {B} │", f"┃ 3 {FALSE} │"])
    report = audit(ANCHOR, text, status=None)
    assert report.faults or report.warnings

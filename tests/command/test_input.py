"""Numbers, hex and files as people have them."""
import json
import re
import signal
from pathlib import Path
from subprocess import PIPE

import pytest

from harness import SEED, Terminal, cairn, chain, lines, link, run, start

VALUES = chain(10)
ANCHOR = link(VALUES)
A, B, C = VALUES[9], VALUES[8], VALUES[7]


@pytest.mark.parametrize("text, number", [
    ("1048576", 2**20), ("2^20", 2**20), ("1e6", 10**6), ("1_000_000", 10**6), ("1.5E3", 1500),
    ("1,000,000", 10**6), (" 7 ", 7), ("2^48", 2**48), ("010", 10)])
def test_numbers_are_read_as_written(text, number):
    assert json.loads(cairn("plan --json --length", text).out)["length"] == number


@pytest.mark.parametrize("text, cause", [
    ("-1", "negative"), ("1.5", "whole"), ("1e-3", "whole"), ("1.25e1", "whole"), ("0", "small"),
    ("1,5", "comma"), ("2^49", "large"), ("2^64", "large"), ("18446744073709551617", "large"),
    ("1e99999999999", "large"), ("", "not a number"), ("ten", "not a number"),
    ("1k", "not a number"), ("0,500", "comma"), ("1234,567", "comma")])
def test_bad_numbers_never_wrap(text, cause):
    cairn("plan --length", text, status=2, says=cause)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end_is_read(encoding, end):
    text = end.join(["# déjà vu 🎲", A.upper(), "", f'  "0x{B}" ', f"{C} # last"])
    assert cairn("verify", ANCHOR, stdin=text.encode(encoding)).out == link(VALUES, 7)


@pytest.mark.parametrize("separator", [",", ";", "\t", " ", "\xa0"])
def test_an_export_is_read_past_its_headers(separator):
    rows = [["Round history"], ["id", "hash", "payout"], ["3", C, "1.5"], ["2", f'"{B}"', "x2"],
            ["Game #1", link(VALUES, 9), "9"]]
    result = cairn("verify", ANCHOR, stdin=lines(map(separator.join, rows)), says="2 title")
    assert result.out == link(VALUES, 7)


@pytest.mark.parametrize("text, cause", [
    ("", "no value"), ("# only\n\n", "no value"), ("id,hash\n", "no value"),
    (f"{A}\ntotal: 1\n{B}\n", "line 2"), (f"{A[:-1]}\n{B}\n", "line 1"),
    (f"{A[:30]}g{A[31:]}\n{B}\n", "line 1"), (f"{A} {B}\n", "more than one"),
    (f"{A}\n{B}\0\n", "NUL"), (f"{A}\n{'x' * 70000}\n", "64 KiB")], ids=range(9))
def test_a_checker_never_skips_silently(text, cause):
    assert not cairn("verify", ANCHOR, stdin=text, status=2, says=cause).out


def test_an_endless_line_is_refused_before_it_ends():
    with start("verify", ANCHOR) as process:
        process.stdin.write("a" * 66000)
        process.stdin.flush()
        assert process.wait(30) == 2


def test_a_wrong_length_names_both_and_the_function_that_fits():
    message = cairn("anchor --length 5 --seed-file -", stdin="ab" * 16, status=2).err
    assert all(word in message for word in ["32", "64", "md5"])


@pytest.mark.parametrize("content, cause", [
    (bytes(range(32)), "hex text"), (b"", "no seed"), (ANCHOR.encode(), "bare hex"),
    (lines([SEED, A]).encode(), "second seed")], ids=range(4))
def test_a_seed_file_holds_one_seed_in_hex(content, cause):
    Path("seed").write_bytes(content)
    cairn("reverse --length 5 --seed-file seed", status=2, says=cause)


def test_a_seed_given_as_an_argument_is_refused_and_not_echoed():
    for option in "--seed-file", "--seed":
        assert SEED not in cairn("anchor --length 5", option, SEED, status=2).err


def test_longer_hex_beside_a_value_is_another_column():
    wide = "ab" * 40
    assert cairn("verify", ANCHOR, stdin=f"{A},{wide}\n{wide},{B}\n").out == link(VALUES, 8)


def test_a_round_number_is_no_comment():
    assert cairn("verify", ANCHOR, stdin=f"#1 of 2\n#1,{A}\n#2: {B}\n#{C}\n").out == link(VALUES, 8)
    cairn("verify", ANCHOR, stdin=f"{A}\n#2,{'0' * 64}\n", status=1, says="line 2")
    cairn("verify", ANCHOR, stdin=f"{A}\n#2,{B[1:]}\n", status=2, says="line 2")


def test_a_fault_at_the_top_of_a_newest_first_list_blames_neither_value_alone():
    cairn("verify --window 1", ANCHOR, stdin=lines([C, A]), status=1, says="the next value")


def test_a_link_may_come_from_stdin_or_be_pasted_with_its_files_mark():
    assert cairn("verify -", A, stdin=f"# anchor\n{ANCHOR}\n").out == link(VALUES, 9)
    assert cairn("verify", "\ufeff" + ANCHOR, A).out == link(VALUES, 9)
    cairn("enroll ann -", stdin=ANCHOR)
    assert cairn("accept ann -", stdin=A).out == "ann accepted 1"
    cairn("init a.chain --length 10 --seed-file -", stdin=SEED)
    assert cairn("sync a.chain -", stdin=A).out == link(VALUES, 9)
    assert cairn("peek a.chain --links").out == link(VALUES, 8)


def test_a_dash_that_stands_for_one_value_drops_no_second_one():
    cairn("enroll ann -", stdin=f"{ANCHOR}\n\n# the door\n")
    cairn("init a.chain --length 10 --seed-file -", stdin=SEED)
    for command in "accept ann -", "sync a.chain -", "enroll bob -", f"verify - {C}":
        text = lines([link(VALUES, 9), "", link(VALUES, 8)])
        assert cairn(command, stdin=text, status=2, says="line 3: a second line").out == ""
    assert [record["latest"] for record in json.loads(cairn("list --json").out)] == [ANCHOR]
    assert cairn("peek a.chain").out == A


def test_a_dash_takes_one_line_from_a_terminal():
    terminal = Terminal(f"verify - {A}")
    terminal.type(ANCHOR + "\n")
    assert terminal.finish() == 0 and link(VALUES, 9) in terminal.shown


@pytest.mark.parametrize("command", ["anchor", "init a.chain"])
@pytest.mark.parametrize("keys, status", [("\n\x04", 0), ("00\n\x04", 2), ("\x03", -signal.SIGINT)])
def test_a_typed_seed_is_never_shown(command, keys, status):
    terminal = Terminal(f"{command} --length 10 --seed-file -")
    terminal.wait_for("without echo")
    terminal.type(SEED + keys)
    assert terminal.finish() == status and SEED not in terminal.shown
    assert (ANCHOR in terminal.shown) == (status == 0)


def test_input_in_the_wrong_form_gets_a_hint():
    Path("anchor.txt").write_text(ANCHOR)
    cairn("verify anchor.txt", A, status=2, says="is a file")
    cairn("enroll ann anchor.txt", status=2, says="is a file")
    cairn("verify --binary", ANCHOR, stdin=lines([A, B]), status=1, says="hex text")
    cairn("verify", ANCHOR, stdin=bytes(32), status=2, says="--binary")


def test_half_a_character_at_the_end_is_not_dropped():
    cairn("verify", ANCHOR, stdin=f"{A}\n{B[0]}".encode("utf-16")[:-1], status=2, says="line 2")


@pytest.fixture(scope="module")
def long_list():
    values = chain(150000)
    rows = [link(values, at) if at // 9000 % 2 else values[at] for at in range(149999, -1, -1)]
    return link(values), rows


def test_a_long_list_is_checked_whole_on_several_threads(long_list):
    anchor, rows = long_list
    assert cairn("verify", anchor, stdin=lines(rows)).out == f"sha256:0:{SEED}"


@pytest.mark.parametrize("line", [20000, 70001, 149990])
def test_a_false_value_is_named_before_any_later_damage(long_list, line):
    anchor, rows = long_list
    changed = rows[:line - 1] + ["ab" * 32] + rows[line:line + 5] + ["abc"] + rows[line + 5:]
    result = cairn("verify --window 5", anchor, stdin=lines(changed), status=1)
    assert result.err.startswith(f"cairn: line {line} is rejected")


def test_a_false_value_ends_a_long_list_that_is_still_open(long_list):
    anchor, rows = long_list
    with start("verify --window 5", anchor) as process:
        process.stdin.write(lines(rows[:40000] + ["ab" * 32]))
        process.stdin.flush()
        assert process.wait(60) == 1


@pytest.mark.parametrize("newest_first", [False, True])
def test_a_long_salted_list_keeps_its_positions_from_piece_to_piece(newest_first):
    anchor = cairn("init a.chain --length 60000 --function sha256,salt=5a")
    links = cairn("next a.chain --count 60000 --links").lines
    rows = [row if newest_first or at % 7001 == 1 else row.rsplit(":", 1)[1]
            for at, row in enumerate(links) if at % 7001 or at == 0]
    rows = rows[::-1] if newest_first else rows
    assert cairn("verify", anchor.out, stdin=lines(rows)).out == links[-1]


@pytest.mark.parametrize("change, status, says", [
    (lambda raw: raw, 0, ""),
    (lambda raw: raw + b"abc", 2, "3 bytes into value 150001"),
    (lambda raw: raw[:32 * 32768] + bytes(32) + raw[32 * 32769:], 1, "value 32769 is rejected"),
    (lambda raw: raw[:-32] + bytes(32), 1, "value 150000 is rejected")], ids=range(4))
def test_raw_bytes_are_read_alike_from_a_pipe_and_inside_a_file(long_list, change, status, says):
    anchor, rows = long_list
    raw = change(bytes.fromhex("".join(row[-64:] for row in rows)))
    piped = cairn("verify --binary --window 5", anchor, stdin=raw, status=status, says=says)
    Path("list").write_bytes(b"title" + raw)
    with open("list", "rb", buffering=0) as file:
        file.seek(5)
        with start("verify --binary --window 5", anchor, stdin=file, stderr=PIPE) as process:
            out, err = process.communicate()
    assert (process.returncode, out.strip(), err) == (status, piped.out, piped.err)


@pytest.mark.parametrize("text", [
    f"sha256:{SEED}", f"https://x/?hash={SEED}", f"{SEED}zz", f"seed={SEED}", f'["{SEED}"]',
    f"<a>{SEED}</a>", f"#{SEED}", f"{SEED} {A}", f"{SEED}\nnote"], ids=range(9))
def test_a_seed_is_never_picked_out_of_other_text(text):
    result = cairn("anchor --length 10 --seed-file -", stdin=text, status=2)
    assert not result.out and SEED not in result.err


@pytest.mark.parametrize("text", [
    f"#2024-01-05\n{SEED}\n#Why?\n#note, see below\n", f"{SEED}  -", f"{SEED},# {A}",
    f"Seeds\nid;seed\n#1;'0x{SEED.upper()}';x\n;;\n", f"seed:\xa0{SEED} #{A}"], ids=range(5))
def test_a_seed_may_stand_among_comments_and_other_words(text):
    assert cairn("anchor --length 10 --seed-file -", stdin=text).out == ANCHOR


def test_no_hint_puts_a_secret_on_a_command_line():
    cairn("init a.chain --length 10")
    for command in "verify a.chain 00", "audit a.chain", "enroll ann a.chain":
        assert "$(" not in cairn(command, status=2, says="is a file").err
    assert "printf" not in cairn("anchor --length 5 --seed-file -", stdin="a phrase", status=2).err


def test_the_example_of_sync_mends_a_stale_backup():
    cairn("enroll door", cairn("init door.chain --length 10 --seed-file -", stdin=SEED).out)
    backup = Path("door.chain").read_bytes()
    cairn("accept door", cairn("next door.chain --skip 1").out)
    Path("door.chain").write_bytes(backup)
    run("bash", "-ec", cairn("sync --help").out.split("$ ", 1)[1])
    assert cairn("next door.chain").out == C


@pytest.mark.parametrize("words, meant", [
    ("inti", ["init"]), ("Init", ["init"]), ("enrol", ["enroll"]), ("veriffy", ["verify"]),
    ("nezt", ["next"]), ("func", ["functions"]), ("init a --lenght=5", ["--length"]),
    ("init a -length 5", ["--length"]), ("trace --cvs", ["--csv"]), ("--jsno list", ["--json"]),
    ("frob", []), ("in", []), ("next a --lenght 5", [])])
def test_a_slip_of_the_keys_gets_a_hint_and_is_not_obeyed(words, meant):
    message = cairn(words, status=2, says="unknown").err
    assert re.findall(r"^hint: did you mean '(.*)'\?$", message, re.M) == meant


def test_a_missing_operand_has_the_right_article():
    cairn("audit", status=2, says="audit needs an ANCHOR")
    cairn("verify", status=2, says="verify needs a LINK")

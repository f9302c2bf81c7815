"""Batches for enroll and accept, as spreadsheets write them."""
import subprocess
from pathlib import Path

import pytest

from harness import ask, cairn, chain, lines, link, password, record, start

VALUES = chain(10)
LINK = link(VALUES)


@pytest.mark.parametrize("separator", ",;\t", ids=ascii)
@pytest.mark.parametrize("name, rows", [
    ("ann", ["ann|{}"]),
    ("ann", ["ann|{}||"]),
    ('a "b", c', ['"a ""b"", c"|"{}"']),
    ("Ann Lee", ["Name|Value", "Ann Lee|{}", "|"]),
    ("ann", ["value|owner", "{}|ann"]),
    ("ann", ['id|link|"free text"|user_name|name', '7|{}|"x|y"|eve| ann ']),
])
def test_a_table_is_read(separator, name, rows):
    table = "\r\n".join(rows).replace("|", separator)
    cairn("enroll", stdin=table.format(LINK), says="header" if rows[1:] else "")
    answers = cairn("accept", stdin=table.format(VALUES[9]).encode("utf-16")).lines
    assert answers[:-1] == []
    assert record(name)["remaining"] == 9


@pytest.mark.parametrize("table", ["bob,{}", 'bob,"{}"', "value,name\n{},bob"])
def test_a_cell_may_hold_options_and_words(table):
    cairn("enroll", stdin=table.format(password("500 ke1234", "--anchor")))
    assert cairn("accept", stdin=table.format(password("499 ke1234"))).lines[-1] == "bob accepted 1"


@pytest.mark.parametrize("name", ["a,b", "a;b", "ann,", "name,value"])
@pytest.mark.parametrize("space", " \t", ids=ascii)
def test_a_name_may_still_hold_separators(name, space):
    cairn("enroll", stdin=f"{name}{space}{LINK}", says="ends in ','" if name == "ann," else "")
    assert cairn("accept", stdin=f"{name}{space}{VALUES[9]} # a,b").out == f"{name} accepted 1"


@pytest.mark.parametrize("table, cause", [
    (f"ann,{LINK},note", "too many cells"),
    ("name,link\nann", "needs a name and a value"),
    (f'name,link\nann,"{LINK}', "double quotes"),
    (f"first name,last name,link\na,b,{LINK}", "too many cells"),
    (f"name,link\n#1,{LINK}", "skipped as a comment"),
    ("name,link", "no rows"),
    ("Users\nname,link", "not the first line"),
])
def test_a_faulty_table_is_explained(table, cause):
    cairn("enroll", stdin=table, status=2, says=cause)
    assert cairn("list").out == ""


@pytest.mark.parametrize("first", [
    "name value", '"name" ,value', "value,name ", "value\tname", "bob,otp", "otp;bob", "bob\totp"])
def test_a_stranger_cannot_put_answers_out_of_step(first):
    cairn("enroll ann", LINK)
    with start("accept") as process:
        assert "accepted" not in ask(process, first)
        assert ask(process, f'"ann" {VALUES[9]}') == "ann accepted 1"
        assert ask(process, f"ann\t{VALUES[8]}") == "ann accepted 1"
        assert ask(process, "name,value").endswith(("error", "rejected"))


def test_accept_says_why_a_header_with_spaces_is_refused():
    cairn("accept", stdin="user name,value", status=1, says="space outside double quotes")


def test_a_value_cannot_change_whose_request_it_is():
    cairn("enroll", "bob x", LINK)
    requests = [f"bob x{separator}{VALUES[9]}" for separator in ",;\t"]
    assert cairn("accept", stdin=lines(requests), status=1).lines == ["bob rejected"] * 3


@pytest.mark.parametrize("first, answers", [
    ("value\tname", 3), ('"name"\t"value"', 3), ("bob,otp", 3), ("name\tvalue\tnote", 2)])
def test_a_batch_is_read_alike_from_a_file_and_from_any_pipe(first, answers):
    batch = [first, f"ann\t{VALUES[9]}", f"ann\t{VALUES[8]}"]
    Path("batch").write_text(lines(batch))
    for database in "file", "pipe", "slow":
        cairn(f"enroll --db {database} ann", LINK)
    with open("batch") as file, start("accept --db file", stdin=file) as process:
        expected = process.stdout.read().splitlines()
    assert len(expected) == answers and expected[-2:] == ["ann accepted 1"] * 2
    assert cairn("accept --db pipe", stdin=lines(batch), status=None).lines == expected
    with start("accept --db slow", stderr=subprocess.PIPE) as process:
        print(first, file=process.stdin, flush=True)
        assert process.stderr.readline().startswith("cairn: line 1")
        assert process.communicate(lines(batch[1:]))[0].splitlines() == expected


def test_a_value_cannot_bring_another_name_into_a_table():
    cairn("enroll eve", LINK)
    table = ["value\tname\tnote", f"eve {VALUES[9]} #\tann\t"]
    assert cairn("accept", stdin=lines(table), status=1).lines == ["ann rejected"]


@pytest.mark.parametrize("header", ["value,name", "value\tname\tnote"])
def test_a_header_does_not_spoil_a_line_that_is_no_row(header):
    cairn("enroll", stdin=lines([header, f"ann {LINK}"]))
    assert cairn("accept", stdin=lines([header, f'"ann" {VALUES[9]}'])).out == "ann accepted 1"

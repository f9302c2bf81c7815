"""The choice of a format, each reader's fields, and their limits."""
import json

import pytest

from harness import chain, link
from library import ask, audit, rows, verify
from workbooks import inline, sheet, zipped

VALUES = chain(9)
ANCHOR = link(VALUES)
A, B, C = VALUES[8:5:-1]


@pytest.mark.parametrize("text, format, fields", [
    (f"id;hash\n1;{A}\n", "csv", ["id", "hash"]), (f"1\t{A}\n", "csv", ["", ""]),
    (f"| id | hash |\n|--|--|\n| 1 | {A} |\n", "csv", ["id", "hash"]),
    (f"id  hash\n1   {A}\n", "csv", ["id", "hash"]),
    (f'{{"games": [{{"server": {{"hash": "{A}"}}}}]}}', "json", ["server.hash"]),
    (f'{{"hashes": ["{A}"]}}', "json", ["hashes"]),
    (f'<a><game id="1"><b>{A}</b></game><game/></a>', "markup", ["id", "b"]),
    (f'<a><row><field name="hash">{A}</field></row><row/></a>', "markup", ["hash"]),
    (f"<table><tr><th>hash<tr><td><b>{A}</b></table>", "markup", ["hash"]),
    (f"- server:\n    hash: {A}\n", "text", ["server.hash"]),
    (f"[{{'id': 1, 'hash': '{A}'}}]", "text", ["id", "hash"]),
    (f"<ann> hash={A} wow\n", "text", ["hash"]), (f"[INFO] {A}", "text", [""])], ids=range(13))
def test_the_start_of_the_input_gives_the_format_and_its_fields(text, format, fields):
    assert audit(ANCHOR, text).format == format
    assert [field for _, field, _ in rows(text)[0]] == fields
    assert rows(text, piece=1) == rows(text) == rows(text, format=format)


def test_a_format_can_be_named():
    assert audit(ANCHOR, f"id,hash\n1,{A}\n", format="text").format == "text"
    audit(ANCHOR, A, status=2, format="yaml", says="there are csv, json")
    audit(ANCHOR, A, status=2, format="xlsx", says="no workbook")
    audit(ANCHOR, zipped(sheet1=sheet(inline(A))), status=2, format="csv", says="a zip file")


@pytest.mark.parametrize("make, cause", [
    (lambda: b"\x1f\x8b\x08\0", "gzip"),
    (lambda: b"\xd0\xcf\x11\xe0\0", "save it as .xlsx"),
    (lambda: f'["{A}", ' + "[" * 300, "limit of 255 brackets"),
    (lambda: f"<a>{A}</a>" + "<b2>" * 300, "limit of 255 elements"),
    (lambda: f'["{A}", "' + "x " * (12 << 20), "limit of 16 MiB"),
    (lambda: f"id,hash\n1,{A}" + ",x" * 70000, "limit of 65,536 cells"),
    (lambda: f"<html><td>{A}</td>" + "<td>" * 70000, "limit of 65,536 cells"),
    (lambda: f"<html><td>{A}</td>" + f"<td>{'x ' * 50000}" * 200, "limit of 16 MiB"),
    (lambda: json.dumps([{f"k{i}": A} for i in range(70000)]), "limit of 65535 fields"),
    (lambda: f'[{{"hash": "{A}", {{', "lacks a key")], ids=range(10))
def test_a_limit_or_a_broken_file_is_named(make, cause):
    audit(ANCHOR, make(), status=2, says=cause)


@pytest.mark.parametrize("write", [
    ", ".join, repr, lambda values: json.dumps([values]),
    lambda values: json.dumps(dict(enumerate(values))),
    lambda values: "VALUES " + ",".join(f"({i},'{value}')" for i, value in enumerate(values)),
    lambda values: "".join(f"<div>{value}</div>" for value in values)], ids=range(6))
def test_a_long_list_on_one_line_is_one_field(write):
    values = chain(5000)
    assert verify(link(values), write(values[:-1])).text == link(values, 0)
    values[-2] = "5a" * 32
    assert audit(link(values), write(values[:-1]), status=1).values == 4999


def test_a_quoted_word_in_a_list_of_values_is_damage():
    audit(ANCHOR, repr([A, "lost", C]), status=2, says="no value in hex")


def test_a_cell_may_hold_a_long_list():
    values = chain(5000)
    report = audit(link(values), f"id,hashes\n1,{' '.join(values[-2::-1])}\n", format="csv")
    assert report.values == 5000


@pytest.mark.parametrize("text", [f"id,hash\n1,{A}\n", f'{{"hash": "{A}"}}\n', f"hash: {A}\n"])
def test_a_line_is_counted_whatever_ends_it(text):
    for end in "\r", "\r\n":
        changed = ("\n\n" + text).replace("\n", end)
        assert ask("rows", changed, 0, piece=1) == ask("rows", "\n\n" + text, 0)

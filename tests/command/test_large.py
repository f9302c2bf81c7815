"""Honest files that are large in one way. None reaches a limit, or takes long."""
import json
import resource
import subprocess
import sys
from pathlib import Path

import pytest

from harness import SANITIZED, chain, lines, link
from library import audit, verify

VALUES = chain(9000)
ANCHOR = link(VALUES)
GAMES = list(enumerate(VALUES[-2::-1], 1))
A, B, C = (value for _, value in GAMES[:3])
CELL = '<td class="px-2 py-1 t-l f-m">{}</td>'


@pytest.mark.parametrize("text, format", [
    ("INSERT INTO g VALUES " + ",".join(f"({n},'{x}',210,1,0,12,3,45,0)" for n, x in GAMES[:8000])
     + ";\nUNLOCK TABLES;\n", "text"),
    ("<!doctype html>\n<table>" + "".join(f'<tr class="row a b c">{CELL.format(n)}{CELL.format(x)}'
                                          for n, x in GAMES[:6000]) + "\n", "markup")],
    ids=range(2))
def test_a_delimiter_that_is_only_tried_cannot_fail_the_file(text, format):
    assert audit(ANCHOR, text).values == audit(ANCHOR, text, format=format).values >= 6000


def names(game, count):
    return [f"p{game:x}n{number:x}".translate(str.maketrans("0123", "wxyz"))
            for number in range(count)]


# Each writes a game, with the names of its players as keys.
CROWDED = {
    "json": lambda n, x, who: json.dumps(
        dict(bets={name: dict(bet=5, at="noon") for name in who}, id=n, hash=x)),
    "log": lambda n, x, who: lines(f"{name}: hello bet={n}" for name in who) + f"id={n} hash={x}",
    "yaml": lambda n, x, who: f"- id: {n}\n  hash: {x}\n  bets:\n" + lines(
        f"    {name}:\n      bet: 5" for name in who),
    "xml": lambda n, x, who: "<r>" * (n == 1) + f"<g><id>{n}</id><hash>{x}</hash><bets>" + "".join(
        f"<{name}>5</{name}>" for name in who) + "</bets></g>",
    "chat": lambda n, x, who: "id,hash,chat\n" * (n == 1) + f"{n},{x},{'ab' * 9} " + " ".join(
        f"{name}: gg" for name in who),
}


def crowded(layout, count):
    return lines(CROWDED[layout](n, x, names(n, count)) for n, x in GAMES)


@pytest.mark.parametrize("layout", CROWDED)
def test_keys_that_hold_no_value_cannot_end_an_audit(layout):
    text = crowded(layout, 9)
    report = audit(ANCHOR, text, rounds="id")
    assert (report.values, report.warnings) == (len(GAMES), [])
    assert verify(ANCHOR, text).text == link(VALUES, 0)
    audit(ANCHOR, text.replace(GAMES[-2][1], "5a" * 32), status=1)


@pytest.mark.parametrize("write", [
    lambda who, games: json.dumps({**dict.fromkeys(who, 5), "games": games}),
    lambda who, games: json.dumps(dict(bets={name: dict(a=1) for name in who}, games=games)),
    lambda who, games: lines(f"{name},x\n5," for name in who) + "id,hash,salt\n" + lines(
        "{id},{server[hash]},{client[hash]}".format(**game) for game in games)], ids=range(3))
def test_a_key_that_comes_after_any_number_of_others_is_still_exact(write):
    games = [dict(server=dict(hash=x), client=dict(hash="5a" * 32), id=n) for n, x in GAMES[:5]]
    report = audit(ANCHOR, write(names(0, 70000), games), rounds="id")
    assert (report.values, len(report.unchecked)) == (5, 1)


@pytest.mark.skipif(SANITIZED, reason="a sanitizer holds on to freed memory")
def test_keys_that_hold_no_value_take_no_memory():
    # A process starts with its parent's peak, so a small one starts the command.
    measure = (f"import resource, subprocess; subprocess.run(['cairn', 'audit', '{ANCHOR}', 'h'], "
               f"check=True); print(resource.getrusage({resource.RUSAGE_CHILDREN}).ru_maxrss)")
    peaks = []
    for count in 9, 90:
        Path("h").write_text(crowded("json", count))
        peaks.append(int(subprocess.check_output([sys.executable, "-c", measure]).split()[-1]))
    assert peaks[1] < 1.2 * peaks[0]


# In quadratic time, each would take hours.
@pytest.mark.parametrize("write", [
    lambda many: f"<html><p>{A}</p><input " + "value/" * many + ">",
    lambda many: f"<r><b>{A}</b>" + ("<c " + f'd="{"e" * 200}" ' * 60000 + "/>") * 2,
    lambda many: f"id,hash,note\n1,{A},{'a-' * 3 * many}..\n",
    lambda many: f"<!doctype html><table><tr><td>{A}<td>" + "<b>a" * many,
    lambda many: f"<!doctype html><table><tr><td>1<td>{A}<td rowspan=0>" + "x" * many
    + "<tr><td>" * 99999],
    ids=range(5))
def test_no_input_takes_quadratic_time(write):
    assert audit(ANCHOR, write(2000000)).values == 1


@pytest.mark.parametrize("start, parameters", [
    ("hash,url\n{0},{1}\n", "&"), ("<r><g><hash>{0}</hash><url>{1}</url></g><g/><g/></r>", "&amp;"),
    ("<!doctype html><table><tr><td>Hash:<td>{0}<tr><td>url<td>{1}<tr><td>url<td>{1}</table>",
     "&amp;")])
def test_fields_may_be_made_while_a_row_is_read(start, parameters):
    url = f"https://x/?tx={'ab' * 9}" + "".join(f"{parameters}{name}=1" for name in names(0, 900))
    assert audit(ANCHOR, start.format(A, url)).values == 1


def test_a_header_that_narrows_a_table_leaves_no_column_behind():
    text = f"<!doctype html><table><tr><th>name<th>hash<tr><td>ann<td>{A}<td>x<td>y<td>5" + "".join(
        f"<tr><td>{'z' * size}<td>{value}" for size, value in [(9000, B), (90000, C)])
    assert audit(ANCHOR, text).values == 3


def test_the_limits_are_no_lower_than_the_docs_say():
    assert audit(ANCHOR, f'1,{A},x\n2,{B},{"x" * ((16 << 20) - 99)}\n').values == 2
    assert audit(ANCHOR, f"<!doctype html>{'<div>' * 100000}{A}").values == 1
    assert audit(ANCHOR, "<r>" * 255 + A + "</r>").values == 1
    assert audit(ANCHOR, "[" * 255 + f'"{A}"').values == 1
    assert audit(ANCHOR, f"1,{A}" + ",x" * 65000).values == 1

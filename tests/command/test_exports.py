"""Histories from writers that know nothing of Cairn, with any text around the values."""
import csv
import html
import io
import json
import os
import random
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter
import yaml

import library
from harness import chain, link

VALUES = chain(300)
ANCHOR = link(VALUES)
TRIALS = int(os.environ.get("CAIRN_TRIALS", 40))
PIECES = [*"abcxyz0159 ,;|:=#\"'[]{}()<>&/\\-.?*%\t\n", "é", "🎲", "…", ", ", ": ", "- ", "# ",
          "hash", "hash: ", "seed ", "null", "sad:[", "==", "</td>", "<!--", "deadbeef", "0x",
          "\\u"]


def any_text(chance):
    return "".join(chance.choices(PIECES, k=chance.choice([0, 1, 1, 2, 5, 20])))


def any_keys(chance, count):
    keys = {}
    while len(keys) < count:
        key = chance.choice(["", "k", "hash", "id"]) + any_text(chance)
        keys.setdefault(" ".join(key.lower().split()).strip("\"' "), key)
        keys.pop("", None)
    return list(keys.values())


def any_history(chance):
    """Records as dicts, and the key of their values."""
    kinds = ["value", "round", *chance.choices(["text", "text", "salt", "number"],
                                               k=chance.choice([0, 2, 2, 5, 5, 5, 9, 600]))]
    chance.shuffle(kinds)
    keys = any_keys(chance, len(kinds))
    first = chance.randint(1, 200)
    rounds = list(range(first, first + chance.choice([4, 6, 30] if len(keys) < 99 else [4])))
    rounds = chance.choice([rounds, rounds[::-1], chance.sample(rounds, len(rounds))])
    makers = dict(value=lambda round: VALUES[300 - round], round=lambda round: round,
                  text=lambda _: any_text(chance), salt=lambda _: chance.randbytes(32).hex(),
                  number=lambda _: chance.randrange(100000) / 100)
    return [{key: makers[kind](round) for key, kind in zip(keys, kinds)}
            for round in rounds], keys[kinds.index("value")]


def table_of(records):
    return [list(records[0]), *(list(record.values()) for record in records)]


def as_csv(chance, records):
    text = io.StringIO()
    csv.writer(text, delimiter=chance.choice(",,;\t|"), quoting=chance.choice(
        [csv.QUOTE_MINIMAL, csv.QUOTE_ALL, csv.QUOTE_NONNUMERIC])).writerows(table_of(records))
    return text.getvalue()


def nested(chance, records):
    """Puts each cell under an object of its own, all with the same key inside."""
    if chance.random() < 0.7:
        return records
    return [{key: {"hash": cell} for key, cell in record.items()} for record in records]


def as_json(chance, records):
    records = nested(chance, records)
    keyed = {"".join(chance.choices("abcdefXYZ", k=9)): record for record in records}
    block = "00" * 8 + "07" * 24
    document = chance.choice([records, {"salt": block, "data": {"games": records}}, keyed])
    return json.dumps(document, indent=chance.choice([None, 1]), ensure_ascii=chance.random() < 0.5)


def as_json_lines(chance, records):
    return "".join(json.dumps(record) + "\n" for record in nested(chance, records))


def as_html(chance, records):
    header, *body = table_of(records)
    between = chance.choice(["", "\n"])
    return "<!DOCTYPE html><title>Games</title><table>" + "".join(
        "<tr>" + between.join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in row)
        + "</tr>\n"
        for tag, row in [("th", header), *(("td", row) for row in body)]) + "</table>"


def as_xml(chance, records):
    root = ElementTree.Element("history")
    in_attributes = chance.random() < 0.5
    for record in records:
        game = ElementTree.SubElement(root, "game")
        for number, cell in enumerate(record.values()):
            if in_attributes:
                game.set(f"cell{number}", str(cell))
            else:
                ElementTree.SubElement(game, f"cell{number}").text = str(cell)
    return ElementTree.tostring(root, xml_declaration=chance.random() < 0.5)


def as_yaml(chance, records):
    records = nested(chance, records)
    return yaml.dump(chance.choice([records, {"games": records}]), Dumper=yaml.CSafeDumper,
                     sort_keys=False, allow_unicode=chance.random() < 0.5)


def with_shared_strings(chance, records):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, dict(in_memory=True, strings_to_formulas=False)) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(table_of(records)):
            sheet.write_row(number, 0, row)
    return file.getvalue()


def with_openpyxl(chance, records):
    book = openpyxl.Workbook()
    for row in table_of(records):
        book.active.append(row)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


WRITERS = {as_csv: "csv", as_json: "json", as_json_lines: "json", as_html: "markup",
           as_xml: "markup", as_yaml: "text", with_shared_strings: "xlsx", with_openpyxl: "xlsx"}


def trials(writer):
    for trial in range(TRIALS // 4 if WRITERS[writer] == "xlsx" else TRIALS):
        chance = random.Random(trial)
        yield chance, *any_history(chance)


@pytest.mark.parametrize("writer", WRITERS)
def test_an_honest_history_is_proved_whole(writer):
    for chance, records, _ in trials(writer):
        report = library.audit(ANCHOR, writer(chance, records))
        assert (report.values, report.warnings, report.format) == (
            len(records), [], WRITERS[writer])


@pytest.mark.parametrize("writer", WRITERS)
def test_one_changed_value_is_a_fault(writer):
    for chance, records, key in trials(writer):
        chance.choice(records)[key] = chance.randbytes(32).hex()
        report = library.audit(ANCHOR, writer(chance, records), status=1)
        assert (report.values, len(report.faults)) == (len(records) - 1, 1)


@pytest.mark.parametrize("piece", [1, 7, 1 << 20])
def test_csv_gives_the_cells_that_python_reads(piece):
    for chance, records, _ in trials(as_csv):
        text = as_csv(chance, records)
        delimiter = next(mark for mark in ",;\t|" if {len(row) for row in csv.reader(
            io.StringIO(text), delimiter=mark)} == {len(records[0])})
        expected = list(csv.reader(io.StringIO(text), delimiter=delimiter))[1:]
        assert [[cell[2] for cell in row] for row in library.rows(text, piece=piece)] == expected


def leaves(item, path):
    if not isinstance(item, dict):
        return [(".".join(path), item)]
    return [leaf for key, member in item.items() for leaf in leaves(member, [*path, key])]


@pytest.mark.parametrize("piece", [1, 7, 1 << 20])
def test_json_gives_the_cells_that_python_reads(piece):
    for chance, records, _ in trials(as_json):
        text = json.dumps(nested(chance, records), ensure_ascii=chance.random() < 0.5,
                          indent=chance.choice([None, 0, "\t"]))
        expected = [leaves(item, []) for item in json.loads(text, parse_int=str, parse_float=str)]
        assert [[cell[1:] for cell in row] for row in library.rows(text, piece=piece)] == expected

"""Auditing histories."""
import io
import json
import runpy
import zipfile
from pathlib import Path

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS, ROOT, SEED, VALUES

FALSE = b"Z" * 32
CASES = runpy.run_path(str(ROOT / "tests/command/cases.py"))


def table(values, first=1):
    rows = (f"{round},{value.hex()},{bytes([round]).hex() * 32}\n"
            for round, value in enumerate(values, first))
    return "round,hash,salt\n" + "".join(rows)


@pytest.mark.parametrize("source", [
    lambda: "h.csv", lambda: Path("h.csv"), lambda: io.StringIO(table(VALUES[2:])),
    lambda: io.BytesIO(table(VALUES[2:]).encode("utf-16")),
    lambda: table(VALUES[2:]).encode(), lambda: bytearray(table(VALUES[2:]).encode()),
    lambda: memoryview(table(VALUES[2:]).encode())])
@pytest.mark.parametrize("anchor", [ANCHOR, ANCHOR.value, ANCHOR.value.hex()])
def test_audit_reads_paths_files_and_bytes(anchor, source):
    Path("h.csv").write_text(table(VALUES[2:]))
    report = cairn.audit(anchor, source())
    assert report and report.proved and str(report).startswith("Proved: 98 values")
    assert (report.function, report.first_round, report.last_round) == ("sha256", 3, 100)
    assert (report.missing, report.repeats, report.faults) == (0, 0, [])
    assert report.unchecked == ["salt"]


def test_a_false_value_makes_a_false_report():
    report = cairn.audit(ANCHOR, io.StringIO(table(VALUES[:5] + [FALSE] + VALUES[6:])))
    assert not report and [fault.line for fault in report.faults] == [7]


@pytest.mark.parametrize("case", CASES["every_case"]())
def test_a_history_gets_its_report(case):
    words = case["options"].split()
    options = {name.lstrip("-"): value for name, value in zip(words[::2], words[1::2])}
    try:
        report = cairn.audit(case["anchor"], CASES["path_of"](case), **options)
    except cairn.Invalid:
        assert "error" in case["verdicts"]
        return
    verdict = "fault" if not report else "warning" if report.warnings else "proved"
    facts = {**vars(report), "warned": bool(report.warnings),
             "line": report.faults and report.faults[0].line}
    assert verdict in case["verdicts"]
    assert {key: facts[key] for key in case["facts"]} == case["facts"]


def test_a_strict_audit_makes_a_warning_a_fault():
    history = "".join(f"ann,{value.hex()}\n" for value in VALUES[:9:2])
    report = cairn.audit(ANCHOR, io.StringIO("name,hash\n" + history))
    assert report and (len(report.warnings), report.fields) == (1, ["hash"])
    assert not cairn.audit(ANCHOR, io.StringIO("name,hash\n" + history), strict=True)


def test_audit_passes_its_options_on():
    def audit(values=VALUES[::2], **options):
        return cairn.audit(ANCHOR.value, io.StringIO(table(values)), **{"window": 999, **options})
    assert audit() and audit(field=2) and audit(VALUES, rounds="round")
    for options in dict(field="salt"), dict(rounds=1), dict(window=1), dict(function="keccak256"):
        assert not audit(**options)


def test_a_history_that_cannot_be_read_raises():
    with pytest.raises(cairn.Invalid, match="line 3"):
        cairn.audit(ANCHOR, io.StringIO(table(VALUES).replace(VALUES[1].hex(), "ab" * 31)))
    with pytest.raises(FileNotFoundError):
        cairn.audit(ANCHOR, "absent.csv")
    for history in 5, {"hash": VALUES[0]}, [5]:
        with pytest.raises(TypeError, match="must be a"):
            cairn.audit(ANCHOR, history)


@pytest.mark.parametrize("form", [
    list, iter, reversed, lambda _: LINKS, lambda _: map(str, LINKS),
    lambda values: [f"0x{value.hex().upper()}\n" for value in values]])
def test_audit_takes_a_list_of_values(form):
    report = cairn.audit(ANCHOR, form(VALUES))
    assert report and report.values == 100


def test_a_fault_in_a_list_has_its_place_as_its_line():
    report = cairn.audit(ANCHOR, VALUES[:5] + [FALSE] + VALUES[6:])
    assert not report and [fault.line for fault in report.faults] == [6]
    for junk in "", "hash", "# " + SEED.hex(), f"{SEED.hex()}\n{SEED.hex()}":
        with pytest.raises(cairn.Invalid, match="value 1 is neither"):
            cairn.audit(ANCHOR, [junk, *VALUES])
    with pytest.raises(cairn.Invalid):
        cairn.audit(ANCHOR, [])


@pytest.mark.parametrize("text", [VALUES[0].hex(), str(LINKS[0]), table(VALUES)],
                         ids=["hex", "link", "table"])
def test_a_str_that_is_no_path_is_told_what_to_pass(text):
    with pytest.raises(OSError, match=r"in a list, .* text.encode\(\)"):
        cairn.audit(ANCHOR, text)


def workbook(rows):
    """The least that is a workbook, with inline strings."""
    sheet = "".join(
        f'<row r="{number}">'
        + "".join(f'<c t="inlineStr"><is><t>{cell}</t></is></c>' for cell in row) + "</row>"
        for number, row in enumerate(rows, 1))
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet1.xml",
                         f"<worksheet><sheetData>{sheet}</sheetData></worksheet>")
    return data.getvalue()


def test_audit_reads_a_workbook():
    def book(values):
        return workbook(line.split(",") for line in table(values).splitlines())
    Path("h.xlsx").write_bytes(book(VALUES))
    for source in "h.xlsx", book(VALUES), io.BytesIO(book(VALUES)):
        report = cairn.audit(ANCHOR, source)
        assert report and (report.format, report.values, report.rounds) == ("xlsx", 100, "round")
    report = cairn.audit(ANCHOR, book(VALUES[:5] + [FALSE] + VALUES[6:]))
    assert [fault.line for fault in report.faults] == [7]
    with pytest.raises(cairn.Invalid):
        cairn.audit(ANCHOR, book(VALUES)[:-200])


def test_the_format_is_found_unless_it_is_given():
    history = json.dumps([{"hash": value.hex()} for value in VALUES], indent=1).encode()
    assert cairn.audit(ANCHOR, history).format == "json"
    assert cairn.audit(ANCHOR, history, format="text").format == "text"
    with pytest.raises(cairn.Invalid, match="pdf"):
        cairn.audit(ANCHOR, history, format="pdf")


def test_a_replayed_value_is_a_warning_and_with_rounds_a_fault():
    history = table(VALUES[:5] + VALUES[4:5] + VALUES[6:]).encode()
    report = cairn.audit(ANCHOR, history)
    assert report and str(report).startswith("Proved, with 1 warning")
    assert report.rounds == "round" and [warning.line for warning in report.warnings] == [7]
    report = cairn.audit(ANCHOR, history, rounds="round")
    assert not report and [fault.line for fault in report.faults] == [7]


def test_values_whose_search_is_cut_short_are_undecided():
    false = [bytes([number]) * 32 for number in range(1, 51)]
    report = cairn.audit(ANCHOR.value, VALUES[:5] + false, window=1000)
    assert not report and report.values == 5
    assert report.undecided > 0 and report.undecided + len(report.faults) == len(false)

"""Workbooks: finding their parts, reading their cells, and what is refused."""
import io
import zipfile

import pytest

from harness import cairn, chain, link
from library import audit, rows
from workbooks import as_zip64, inline, related, restated, sheet, workbook, zip_of, zipped

VALUES = chain(9)
ANCHOR = link(VALUES)
A, B, C = VALUES[8:5:-1]
FALSE = "5a" * 32
METHODS = [zipfile.ZIP_DEFLATED, zipfile.ZIP_STORED]


def one_sheet(method=zipfile.ZIP_STORED):
    return zipped(method, sheet1=sheet(inline(A)))


@pytest.mark.parametrize("method", METHODS)
def test_a_workbook_has_shared_or_inline_strings_on_any_sheets(method):
    strings = (f"<sst><si><t/></si><si><r><t>{A[:9]}</t></r><r><t>{A[9:]}</t></r>"
               "<rPh><t>a</t></rPh></si></sst>")
    book = zipped(method, sheet10=sheet(inline(C)), sheet2=sheet('t="s"><v>1</v>', inline(B)),
                  sharedStrings=strings)
    assert [row[2] for row in rows(book, piece=3)] == [(1, "", A), (2, "", B), (1, "", C)]
    assert cairn("verify", ANCHOR, stdin=book).out == link(VALUES, 6)


@pytest.mark.parametrize("book, target, path", [
    ("xl/workbook.xml", "b.xml", "xl/b.xml"), ("xl/workbook.xml", "/B.xml", "b.xml"),
    ("a/b/c.xml", "./../d/e.xml", "a/d/e.xml"), ("book.xml", "b.xml", "b.xml")])
def test_the_sheets_are_those_that_the_workbook_lists(book, target, path):
    parts = {path: sheet(inline(B), inline(FALSE)), "first.xml": sheet(inline(A)),
             "xl/worksheets/sheet1.xml": sheet(inline(C)),
             **related("/first.xml", target, book=book)}
    assert [row[2][2] for row in rows(zip_of(parts))] == [A, B, FALSE]
    del parts[path]
    audit(ANCHOR, zip_of(parts), status=2, says="lacks")


@pytest.mark.parametrize("method", METHODS)
def test_zip64_is_read_at_any_size(method):
    book = as_zip64(one_sheet(method))
    assert zipfile.ZipFile(io.BytesIO(book)).testzip() is None
    assert audit(ANCHOR, book).values == 1


def test_a_cell_is_read_as_a_spreadsheet_shows_it():
    escaped = f"_x{ord(A[0]):04X}_{A[1:]}_x000D_"
    xml = sheet(inline(escaped), inline(B) + "<is><t> _x005F_x0041_</t></is>")
    found = rows(zipped(sheet1=xml.replace("<c r", "<c\r\n\tr")))
    assert [row[2][2] for row in found] == [A + "\r", B]
    assert rows(zipped(sheet1=xml.replace(inline(B), inline("x"))))[1][2][2] == "x _x0041_"


@pytest.mark.parametrize("number", ["0", "", "x", "99999999999"])
def test_no_row_number_hides_damage(number):
    xml = sheet(inline(A), inline(B[:-1]), inline(C)).replace("<row>", f'<row r="{number}">')
    audit(ANCHOR, zipped(sheet1=xml), status=2)
    audit(ANCHOR, zipped(sheet1=f"<c/><c/><c {inline(B[:-1])}</c>" + sheet(inline(A))), status=2)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("change", [
    (b"\1\2", 16, 0), (b"\1\2", 20, 2**31), (b"\1\2", 24, 9), (b"\1\2", 42, 2**31),
    (b"\1\2", 28, 0xffff, 2), (b"\1\2", 30, 0xffff, 2), (b"\3\4", 28, 0xffff, 2),
    (b"\5\6", 16, 2**31), (b"\5\6", 10, 2, 2)], ids=range(9))
def test_each_number_of_a_zip_file_is_checked(method, change):
    audit(ANCHOR, restated(one_sheet(method), *change), status=2, says="damaged")


@pytest.mark.parametrize("change", [
    (b"\6\7", 8, 2**64 - 9, 8), (b"\6\6", 48, 2**64 - 9, 8), (b"\6\6", 32, 2**63, 8),
    (b"\1\2", 78, 16, 2), (b"\1\2", 78, 0xffff, 2), (b"\1\2", 88, 2**64 - 9, 8),
    (b"\1\2", 96, 2**64 - 9, 8)], ids=range(7))
def test_each_number_of_zip64_is_checked(change):
    book = as_zip64(one_sheet(zipfile.ZIP_DEFLATED))
    audit(ANCHOR, restated(book, *change), status=2, says="damaged")


def test_a_record_may_not_run_past_the_end_of_the_file():
    book = restated(one_sheet(), b"\5\6", 20, 4, 2) + b"PK\1\2"
    assert audit(ANCHOR, book).values == 1
    audit(ANCHOR, restated(book, b"\5\6", 16, len(book) - 4), status=2, says="damaged")


@pytest.mark.parametrize("make, cause", [
    (lambda: zipped(sheet1=" " * (40 << 20)), "over 100 times its size"),
    (lambda: zip_of({**related(*["s.xml"] * 9), "xl/s.xml": " " * (4 << 20)}), "over 100 times"),
    (lambda: zipped(sharedStrings=f"<si><t>{'x' * 100000}</t></si>",
                    sheet1=sheet(*['t="s"><v>0</v>'] * 300)), "over 100 times its size"),
    (lambda: zipped(sheet1='<row><c r="XFD1"/></row>' * 400), "over 100 times its size"),
    (lambda: zipped(sheet1=sheet('t="s"><v>0</v>')), "a string that the workbook lacks"),
    (lambda: zipped(sheet1=sheet(inline(A)).replace("<row>", "<row \0>")), "NUL"),
    (lambda: one_sheet()[:-9], "cut short"),
    (lambda: one_sheet(zipfile.ZIP_BZIP2), "encrypted or oddly packed"),
    (lambda: zip_of({**related("s.xml"), "xl/s.xml": "", "xl/S.xml": ""}), "twice"),
    (lambda: workbook(*[[[A]]] * 257), "limit of 256 sheets"),
    (lambda: zipped(notes="hi"), "no .xlsx workbook")], ids=range(11))
def test_a_limit_or_a_broken_workbook_is_named(make, cause):
    audit(ANCHOR, make(), status=2, says=cause)


def test_the_most_sheets_are_read():
    assert audit(ANCHOR, workbook(*[[[1, A]]] * 256)).repeats == 255


@pytest.mark.parametrize("start, row, name", [
    ('<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet">',
     "<Row><Cell><Data>{}</Data></Cell><Cell><Data>{}</Data></Cell></Row>", "Excel 2003 XML"),
    ('<office:document xmlns:office="urn:oasis:names:tc:opendocument:xmlns:office:1.0">',
     "<t:row><t:cell><x:p>{}</x:p></t:cell><t:cell><x:p>{}</x:p></t:cell></t:row>", ".fods")])
def test_a_spreadsheet_in_plain_xml_is_named_as_the_cause(start, row, name):
    text = '<?xml version="1.0"?>\n' + start + "".join(map(row.format, [1, 2, 3], [A, B, C]))
    for command in "audit", "verify":
        cairn(command, ANCHOR, stdin=text, status=2, says=name)

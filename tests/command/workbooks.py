"""Zip files and workbooks, written by hand so that any part of them can be wrong."""
import io
import struct
import zipfile

RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


def zip_of(parts, method=zipfile.ZIP_DEFLATED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", method) as archive:
        for name, text in parts.items():
            archive.writestr(name, text)
    return file.getvalue()


def zipped(method=zipfile.ZIP_DEFLATED, **parts):
    """Without relationships, so the parts go by their usual names."""
    return zip_of({f"xl/{'worksheets/' * name.startswith('sheet')}{name}.xml": text
                   for name, text in parts.items()}, method)


def relationships(*targets):
    return "<Relationships>" + "".join(
        f'<Relationship Target="{target}" Id="r{number}" Type="{RELATIONS}/{kind}"/>'
        for number, (kind, target) in enumerate(targets)) + "</Relationships>"


def related(*targets, book="xl/workbook.xml"):
    """The parts that list sheets with these targets. The sheets are called S1, S2 and so on."""
    folder, _, name = book.rpartition("/")
    return {"_rels/.rels": relationships(("officeDocument", book)),
            book: "<workbook><sheets>" + "".join(
                f'<sheet name="S{number + 1}" sheetId="9" r:id="r{number}"/>'
                for number in range(len(targets))) + "</sheets></workbook>",
            f"{folder}/_rels/{name}.rels".lstrip("/"): relationships(
                *(("worksheet", target) for target in targets))}


def sheet(*cells):
    return "<worksheet><sheetData>" + "".join(
        f'<row><c><v>{round}</v></c><c r="C1" {cell}</c></row>' for round, cell in enumerate(cells))


def inline(text):
    return f't="inlineStr"><is><t>{text}</t></is>'


def workbook(*tables):
    """A sheet for each table of rows."""
    sheets = {f"xl/s{number}.xml": "<worksheet><sheetData>" + "".join(
        "<row>" + "".join(f"<c {inline(cell)}</c>" for cell in row) + "</row>" for row in rows)
        for number, rows in enumerate(tables)}
    return zip_of({**related(*(f"/{name}" for name in sheets)), **sheets})


def restated(book, signature, offset, number, size=4):
    """With another number in the last record that has the signature."""
    at = book.rindex(b"PK" + signature) + offset
    return book[:at] + number.to_bytes(size, "little") + book[at + size:]


def as_zip64(book):
    """Of a zip file with one part."""
    index, end = book.rindex(b"PK\1\2"), book.rindex(b"PK\5\6")
    packed_size, size = struct.unpack_from("<II", book, index + 20)
    extra = struct.pack("<HHHHHQQQ", 9, 2, 0, 1, 24, size, packed_size, 0)
    entry = restated(book[index:end], b"\1\2", 20, 2**64 - 1, 8)
    entry = restated(restated(entry, b"\1\2", 30, len(extra), 2), b"\1\2", 42, 2**32 - 1) + extra
    return book[:index] + entry + struct.pack(
        "<4sQHHIIQQQQ4sIQI4sI", b"PK\6\6", 44, 45, 45, 0, 0, 1, 1, len(entry), index,
        b"PK\6\7", 0, index + len(entry), 1, b"PK\5\6", 0) + b"\xff" * 12 + b"\0\0"

"""Usage: fuzz_seeds.py CORPUS. Writes the tests' layouts as seeds for the readers' fuzzers."""
import hashlib
import sys
import zipfile
from pathlib import Path

from layouts import SEVERAL, SINGLE, Row, each
from workbooks import as_zip64, inline, related, sheet, zip_of, zipped


def otp_step(value):
    digest = hashlib.md5(value).digest()
    return bytes(a ^ b for a, b in zip(digest[:8], digest[8:]))


def history(value, step):
    """Rounds 1 to 3 of a chain of checks/fuzz/history.c, with a false value as each salt."""
    values = [step(value)]
    while len(values) < 8:
        values.insert(0, step(values[0]))
    return [Row(round, "Ann", "1.5", value.hex(), f" {'5a' * len(value)} ")
            for round, value in enumerate(values[:3], 1)]


def write(target, name, data):
    path = Path(sys.argv[1], target, f"seed-{name}")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data)


HISTORIES = [history(b"\1" * 8, otp_step),
             history(b"\1" * 16, lambda value: hashlib.md5(value).digest())]

# Cells that are split while their row is still open, and a header that narrows its table.
AWKWARD = {
    "urls in pairs": each("hash,{value}\n", "hash,1 https://example.com/?id=0123456789abcdef012\n"),
    "urls in xml": each("<game><url>https://example.com/?r{round}=1&amp;h={value}</url></game>"),
    "narrow header": lambda rows: "<table><tr><th>name<th>hash</tr>" + each(
        "<tr><td>{player}<td>{value}<td>x<td>y<td>{round}</tr>")(rows[:1]) + each(
        "<tr><td>" + "n" * 300 + "<td>{value}</tr>")(rows[1:]),
}

for chain, rows in enumerate(HISTORIES):
    for name, layout in {**SINGLE, **SEVERAL, **AWKWARD}.items():
        for target in "rows", "history":
            write(target, f"{chain}-{name}", bytes([chain]) + layout(rows).encode())

XML = sheet('t="s"><v>0</v>', *(inline(row.value) for row in HISTORIES[1][1:]))
write("rows", "zip", b"\1" + zip_of({**related("s.xml"), "xl/s.xml": XML}))
write("rows", "zip64", b"\1" + as_zip64(zipped(zipfile.ZIP_STORED, sheet1=XML)))
write("sheet", "all", "\1".join([XML, f"<si><t>{HISTORIES[1][0].value}_x000D_</t></si>",
                                 *related("worksheets/sheet1.xml").values()]).encode())

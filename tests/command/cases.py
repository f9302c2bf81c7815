"""Tables of histories, each with its verdict. What others have published is in ../shared."""
import csv
import json
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TABLES = ["histories/cases.tsv", "exports/cases.tsv", "exports/outcome-cases.tsv",
          "readers/cases.tsv", "verdicts/cases.tsv"]
VERDICTS = {"0": "proved|warning", "1": "fault", "2": "error"}


def find(name):
    paths = ROOT / "tests/data" / name, ROOT.parent / "shared" / name
    return next((path for path in paths if path.exists()), None)


def path_of(case):
    return find(case["file"]) or pytest.skip(f"../shared/{case['file']} is absent")


def cases_of(table):
    if not find(table):
        yield pytest.param(None, marks=pytest.mark.skip(f"../shared/{table} is absent"))
        return
    rows = [row for row in find(table).read_text().splitlines() if row[0] != "#"]
    assert len(rows) > 1
    for case in csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE):
        case["file"] = Path(table).parent / case["file"]
        case["verdicts"] = (case.get("result") or VERDICTS[case["exit"]]).split("|")
        facts = (fact.split("=", 1) for fact in case["report"].split())
        case["facts"] = {key: json.loads(value) for key, value in facts}
        yield pytest.param(case, id=str(case["file"]))


def every_case():
    return [case for table in TABLES for case in cases_of(table)]

"""The tables of histories and their reports."""
import json

import pytest

from cases import every_case, path_of
from harness import cairn


@pytest.mark.parametrize("case", every_case())
def test_a_history_gets_its_report(case):
    result = cairn("audit --json", case["anchor"], path_of(case), *case["options"].split(),
                   status=None)
    report = json.loads(result.out or "{}")
    report["line"] = report.get("faults") and report["faults"][0]["line"]
    report["warned"] = bool(report.get("warnings"))
    assert "Sanitizer" not in result.err and "runtime error" not in result.err
    verdict = ["warning" if report["warned"] else "proved", "fault", "error"][result.status]
    assert verdict in case["verdicts"]
    assert {key: report[key] for key in case["facts"]} == case["facts"]

"""trace and plan."""
import csv
import json
from xml.etree import ElementTree

import pytest

from harness import ROOT, cairn, vectors


def trace(options):
    return list(csv.DictReader(cairn(f"trace --csv {options}").lines))


def plan(options, **expected):
    return json.loads(cairn(f"plan --json {options}", **expected).out)


def test_the_trace_of_16_values_is_the_papers():
    published = vectors("p4-rounds.tsv")
    for schedule in "rushing", "speed1", "speed2", "optimal":
        assert [(row["round"], row["hashes"], row["stored"])
                for row in trace(f"--length 16 --schedule {schedule}")] == [
            (row["round"], row["hashes"], row["stored"])
            for row in published if row["schedule"] == schedule]


def test_a_trace_outputs_each_position_once():
    assert [row["output"] for row in trace("--length 4")] == ["", "", "", "3", "2", "1", "0"]
    assert [row["output"] for row in trace("--length 3")] == ["2", "1", "0"]
    assert len(trace("--length 4 --schedule all")) == 4 * 7


def test_plan_says_what_trace_measures():
    for length in range(1, 301):
        rows = trace(f"--length {length}")
        planned = plan(f"--length {length}")
        assert planned["pebbles"] == max(int(row["stored"]) for row in rows), length
        assert planned["max_hashes"] == max(int(row["hashes"]) for row in rows if row["output"])


def test_plan_gives_the_worked_examples():
    figures = plan("--function aes128 --length 2^32")
    assert (figures["security_bits"], figures["max_hashes"]) == (96, 16)
    assert list(figures) == [
        "length", "pebbles", "state_bytes", "max_hashes", "setup_seconds", "security_bits",
        "save_bytes", "ram_bytes"]
    for times in "--every 30m --for 3y", "--every 30minutes --for 156w3d":
        figures = plan(times)
        assert (figures["length"], figures["pebbles"], figures["max_hashes"]) == (52560, 16, 8)
    assert plan("--function sha256,salt=00 --length 2^32")["security_bits"] == 256
    assert plan("--function otp-md5 --length 512", says="under 80")["security_bits"] == 55
    assert plan("--every 2d --for 1d", says="longer than")["length"] == 1
    text = cairn("plan --length 1e6").out
    assert all(way in text for way in ["whole chain", "only the seed", "checkpoint every 1000"])


def test_only_short_chains_are_drawn():
    assert len(cairn("trace --length 64").lines) > 127
    assert len(cairn("trace --length 65").lines) < 12


@pytest.mark.parametrize("length", [1, 16, 50, 65, 100000])
@pytest.mark.parametrize("schedule", ["optimal", "all"])
def test_pictures_are_well_formed_and_bounded(length, schedule):
    picture = cairn(f"trace --svg --length {length} --schedule {schedule}").bytes
    assert ElementTree.fromstring(picture).tag.endswith("svg") and len(picture) < 500_000


def test_a_caption_says_what_its_numbers_count():
    assert ">at most 2 hashes a release, 5 pebbles<" in cairn("trace --svg --length 16").out
    assert ">at most 1 hash a release, 3 pebbles<" in cairn("trace --svg --length 4").out


def test_the_pictures_in_the_docs_are_the_commands():
    for name, options in [("optimal", "--length 16"), ("schedules", "--length 16 --schedule all"),
                          ("long", "--length 1024 --schedule all")]:
        assert (ROOT / f"docs/{name}.svg").read_bytes() == cairn(f"trace --svg {options}").bytes

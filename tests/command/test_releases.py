"""A verdict that a release got right stays as it is, in each layout, small and large."""
import os
import random
from pathlib import Path

import pytest

from harness import chain, link, run
from layouts import SEVERAL, SINGLE, Row

RELEASES = os.environ.get("CAIRN_RELEASES", "").split()
pytestmark = pytest.mark.skipif(not RELEASES, reason="'make released' builds the releases")

LENGTH = 100000
VALUES = chain(LENGTH if RELEASES else 0)
ANCHOR = link(VALUES)
FALSE = "5a" * 32
LAYOUTS = {**SINGLE, **SEVERAL}


def name_of(number):
    return "Al" + str(number).translate(str.maketrans("0123456789", "ghijklmnop"))


CHANCE = random.Random(1)
ROWS = [Row(round, name_of(round), "1.98", value, CHANCE.randbytes(32).hex())
        for round, value in enumerate(VALUES[-2::-1], 1)]


def status_of(program, command):
    return run(program, command, ANCHOR, stdin=Path("history").read_bytes(), status=None).status


@pytest.mark.parametrize("count", [6, LENGTH])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_no_right_verdict_has_changed(layout, count):
    honest = LAYOUTS[layout](ROWS[:count])
    for text, right in (honest, 0), (honest.replace(ROWS[count - 3].value, FALSE), 1):
        Path("history").write_text(text)
        for command in ["audit"] + ["verify"] * (layout in SINGLE):
            # What a release says matters only where today's build is not right.
            if status_of("cairn", command) != right:
                assert [release for release in RELEASES
                        if status_of(release, command) == right] == [], (command, right)

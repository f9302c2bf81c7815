"""plan, trace and reverse under a shape."""
import csv
import json
import re
import sys
from collections import namedtuple
from math import log2
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import BUILD, ROOT, SANITIZED, Terminal, cairn, chain, run, seed_file

BUDGETS = ["--hashes 1", "--hashes 2", "--hashes 5", "--pebbles 3", "--pebbles 12",
           "--schedule fibonacci"]
every_budget = pytest.mark.parametrize("budget", BUDGETS)


def plan(options):
    return json.loads(cairn(f"plan --json {options}").out)


def trace(options):
    return list(csv.DictReader(cairn(f"trace --csv {options}").lines))


@every_budget
def test_reverse_gives_the_naive_chain(budget):
    for length in 1, 2, 777:
        printed = cairn(f"reverse --length {length} --seed-file {seed_file()} {budget}").lines
        assert printed == chain(length - 1)[::-1]


@every_budget
def test_plan_says_what_trace_measures(budget):
    for length in 1, 64, 1000:
        rows = trace(f"--length {length} {budget}")
        planned = plan(f"--length {length} {budget}")
        assert [int(row["output"]) for row in rows] == list(range(length))[::-1]
        assert planned["pebbles"] == max(int(row["stored"]) for row in rows)
        assert planned["max_hashes"] == max(1, *(int(row["hashes"]) for row in rows))


def test_plan_bounds_speed2():
    for length in 1, 2, 3, 16, 100, 256:
        most = max(int(row["hashes"]) for row in trace(f"--length {length} --schedule speed2")
                   if row["output"])
        bound = plan(f"--length {length} --schedule speed2")["max_hashes"]
        assert most == bound if length in (16, 256) else most <= bound


def test_the_json_has_the_tree_and_every_byte():
    planned = plan("--length 5000 --hashes 3 --function aes128")
    sizes = [1]
    for left, right in planned["shape"]:
        sizes.append(sizes[left] + sizes[right])
    assert sizes[-1] == 5000
    assert list(planned)[:6] == list(plan("--length 5000"))[:6]
    assert planned["state_bytes"] == 16 * planned["pebbles"] + 8
    text = cairn("plan --length 5000 --hashes 3 --function aes128").out
    parts = [planned[f"{part}_bytes"] for part in ("state", "label", "shape")]
    assert all(f" {part} bytes" in text for part in parts)
    assert f"save      {planned['save_bytes']} bytes" in text
    assert f"RAM       {planned['ram_bytes']} bytes" in text
    assert f"or {planned['ram_bytes'] + planned['label_bytes']} with" in text
    assert f"flash     {planned['shape_bytes']} bytes" in text
    assert re.search(rf"labels and shape +{sum(parts)} ", text)


def test_plan_shows_what_more_memory_buys():
    table = cairn("plan --length 1e5").out.split("in all\n")[1]
    rows = [[int(cell) for cell in line.split()] for line in table.splitlines()]
    hashes, pebbles = [row[0] for row in rows], [row[1] for row in rows]
    assert len(rows) >= 4 and hashes == sorted(set(hashes), reverse=True)
    assert pebbles == sorted(set(pebbles)) and (hashes[-1], pebbles[-1]) == (1, 447)
    assert all(sum(row[2:5]) == row[5] for row in rows)


def compile_and_run(program):
    run("cc", "-std=c11", "-Wall", "-Wextra", "-Wconversion", "-Werror", f"-I{ROOT}/include", "-I.",
        *["-fsanitize=address,undefined"] * SANITIZED, "-xc", "-", f"-L{BUILD}",
        f"-Wl,-rpath,{BUILD}", "-lcairn", stdin=program)
    return [int(number) for number in run("./a.out").out.split()]


def test_the_c_constant_is_certified_and_has_the_stated_size():
    options = "--length 3000 --hashes 4"
    Path("planned.h").write_text(cairn(f"plan --c {options}").out + "\n")
    planned = plan(options)
    assert compile_and_run(r"""
        #include <stdio.h>
        #include "planned.h"
        #include "planned.h"
        int main(void) {
            static uint64_t work[1 << 16];
            cairn_shape copy = planned_shape;
            if (cairn_shape_certify(&copy, work, sizeof work, PLANNED_LENGTH) != CAIRN_OK)
                return 1;
            printf("%u %u %zu %zu", copy.pebbles, planned_shape.pebbles,
                   sizeof(cairn_label[PLANNED_PEBBLES]), sizeof copy + sizeof planned_nodes);
        }""") == [planned[key] for key in ("pebbles", "pebbles", "label_bytes", "shape_bytes")]


def test_save_bytes_is_the_size_of_the_largest_export():
    Path("planned.h").write_text(cairn("plan --c --length 300 --hashes 2").out + "\n")
    assert compile_and_run(r"""
        #include <cairn/function.h>
        #include <stdio.h>
        #include "planned.h"
        #define PRINT_LARGEST(kind, pebbler) \
            for (most = 0, status = cairn_##kind##_setup(&pebbler, 300); status == CAIRN_OK;) { \
                size_t size = sizeof state; \
                status = cairn_##kind##_export(&pebbler, state, &size); \
                status = status ? status : cairn_##kind##_next(&pebbler, value); \
                most = size > most ? size : most; \
            } \
            printf("%zu ", most)
        int main(void) {
            static uint8_t slots[4096], state[4096], value[32];
            cairn_function *f;
            cairn_pebbler paper;
            cairn_shaped shaped;
            cairn_status status;
            size_t most;
            if (cairn_function_open(&f, "sha256") ||
                cairn_pebbler_init(&paper, slots, 4096, f, CAIRN_OPTIMAL, value, 300))
                return 1;
            PRINT_LARGEST(pebbler, paper);
            if (cairn_shaped_init(&shaped, slots, 4096, NULL, 0, f, &planned_shape, value, 300))
                return 1;
            PRINT_LARGEST(shaped, shaped);
            cairn_function_close(f);
        }""") == [plan(f"--length 300 {budget}")["save_bytes"] for budget in ("", "--hashes 2")]


@pytest.mark.parametrize("schedule, name, says", [
    ("optimal", "sha256", "uses only 416 bytes of --memory"), ("fibonacci", "sha256", "uses only"),
    ("speed1", "sha256", "uses only 2912 bytes"),
    ("speed1", "sha512", "needs 5824 bytes, more than --memory")])
def test_memory_limits_a_schedule_too(schedule, name, says):
    values = chain(4095, "5e" * (64 if name == "sha512" else 32), name)
    printed = cairn(f"reverse --length 4096 --seed-file {seed_file(values[0])} --memory 4K "
                    f"--schedule {schedule} --function {name}", says=says).lines
    assert printed == values[::-1]


def most_pebbles(pairs, hashes, length):
    """The certificate in integers of any size, written apart from the one in C.

    A node's spine is how far below its top each pebble lies once it is set up. Entry h of its ramp
    is the fewest hashes that it has to spare while it holds more than h pebbles."""
    Node = namedtuple("Node", "size slack spine ramp left right")

    def ramp_over(region, ramp):
        longer = list(region.ramp)
        for above, spare in enumerate(ramp, 1):
            owed = min(spare, region.size - 1)
            held = above + 1 + sum(distance > owed for distance in region.spine)
            longer += [spare - owed + region.slack] * (held - len(longer))
        return longer

    nodes = [Node(1, hashes, [0], [hashes], None, None)]
    for left, right in ((nodes[left], nodes[right]) for left, right in pairs):
        assert left.slack is not None, "the tree needs more hashes"
        size, setup = left.size + right.size, left.size - 1
        closed = right.slack is not None and setup <= right.slack
        nodes.append(Node(size, left.slack + right.slack - setup if closed else None,
                          right.spine + [size - 1], ramp_over(left, right.ramp), left, right))
    node, regions = nodes[-1], []
    assert length <= node.size
    while node.left:
        if length > node.left.size:
            regions.append(node.left)
            length, node = length - node.left.size, node.right
        else:
            node = node.left
    ramp = node.ramp
    for region in reversed(regions):
        ramp = ramp_over(region, ramp)
    return len(ramp)


def test_the_two_certificates_agree():
    for options in ["1000 --hashes 1", "1e5 --hashes 3", "2^40 --schedule fibonacci",
                    "1e4 --pebbles 4"]:
        planned = plan(f"--length {options}")
        tree = planned["shape"], planned["max_hashes"], planned["length"]
        assert most_pebbles(*tree) == planned["pebbles"]
    with pytest.raises(AssertionError, match="more hashes"):
        most_pebbles(planned["shape"], planned["max_hashes"] // 2, planned["length"])


def test_a_very_long_shape_passes_the_papers_limit():
    shape = json.loads((ROOT / "tests/data/shapes/shape-96.json").read_text())
    k = log2(shape["length"])
    assert most_pebbles(shape["shape"], 40, shape["length"]) == 84
    assert (round(k, 2), round(40 * 84 / k**2, 3)) == (95.83, 0.366)


@pytest.mark.parametrize("length", [1, 64, 5000])
def test_a_shape_can_be_drawn(length):
    picture = cairn(f"trace --svg --length {length} --schedule fibonacci").bytes
    assert ElementTree.fromstring(picture).tag.endswith("svg") and b">fibonacci," in picture


def test_a_thorough_search_shows_its_progress():
    terminal = Terminal("plan --length 2^48 --hashes 20 --thorough")
    terminal.wait_for(" left")
    terminal.type("\x03")
    assert terminal.finish() != 0 and "searching: " in terminal.shown


def test_the_plot_in_the_docs_is_current():
    drawn = run(sys.executable, ROOT / "scripts/plot_shapes.py").bytes
    assert drawn == (ROOT / "docs/shapes.svg").read_bytes()


def test_the_table_of_bytes_in_the_docs_is_current():
    page = (ROOT / "docs/shapes.md").read_text().replace(",", "")
    rows = re.findall(r"^\|" + r" (\d+) \|" * 5 + "$", page, re.M)
    assert len(rows) == 8
    for row in rows:
        planned = plan(f"--length 2^20 --hashes {row[0]}")
        assert row[1:] == tuple(
            str(planned[key]) for key in ("pebbles", "ram_bytes", "label_bytes", "shape_bytes"))

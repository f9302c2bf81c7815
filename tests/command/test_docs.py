"""The examples in the README and in docs/, run as they stand."""
import os
import re
from pathlib import Path

import pytest

from harness import BUILD, ROOT, SANITIZED, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"^```{language}\n(.*?)^```", page.read_text(), re.M | re.S)


def pages_with(language):
    pages = [page for page in PAGES if blocks(page, language)]
    assert pages
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def as_pattern(shown):
    """An ellipsis stands for what differs from run to run, with any digits before it."""
    return r"\S*".join(map(re.escape, re.split("[0-9a-f]*…", shown)))


@pages_with("console")
def test_commands_print_what_the_page_shows(page):
    Path("examples").symlink_to(ROOT / "examples")
    Path("build").symlink_to(BUILD)
    steps = re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)",
                       "".join(blocks(page, "console")), re.M)
    script = "".join(f"{{ {command}\n}} 2>&1; printf '\\0%d\\0' $?\n" for command, _ in steps)
    results = run("bash", "-o", "pipefail", "-c", script).out.split("\0")
    assert len(results) == 2 * len(steps) + 1
    for (command, shown), printed, status in zip(steps, results[::2], results[1::2]):
        assert re.fullmatch(as_pattern(shown), printed), f"{command}\n{printed}"
        assert status == "0" or "cairn: " in shown, command


@pages_with("c")
def test_programs_compile_and_succeed(page):
    for program in blocks(page, "c"):
        run("cc", "-std=c11", "-Wall", "-Wextra", "-Wconversion", "-Werror", f"-I{ROOT}/include",
            *["-fsanitize=address,undefined"] * SANITIZED, "-xc", "-", f"-L{BUILD}",
            f"-Wl,-rpath,{BUILD}", "-lcairn-verifier", "-lcairn", stdin=program)
        assert run("./a.out").out


def test_links_lead_somewhere_and_the_readme_lists_every_page():
    for page in PAGES:
        for target in re.findall(r"\]\((?!http)([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name}: {target}"
    listed = PAGES[0].read_text()
    assert not [page for page in PAGES[1:] if f"({os.path.relpath(page, ROOT)})" not in listed]


def test_each_of_the_papers_ideas_leads_to_its_function_and_a_command():
    rows = re.findall(r"\(\.\./(src/\S+)\) \| `(\w+)` \| `cairn (.*)` \|",
                      (ROOT / "docs/algorithm.md").read_text())
    assert len(rows) == 9
    for file, function, words in rows:
        assert re.search(rf"^\w.* {function}\(", (ROOT / file).read_text(), re.M)
        assert run(BUILD / "cairn", *words.split()).out

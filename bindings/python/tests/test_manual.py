"""The examples in the docs. This needs no pytest, so that any environment can run it."""
import doctest
import re
import subprocess
import sys

import cairn_chain as cairn

from known import ROOT

PAGE = (ROOT / "docs/python.md").read_text()


def run_examples(name, page):
    examples = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page, re.M | re.S))
    test = doctest.DocTestParser().get_doctest(examples, {}, name, None, 0)
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test)
    assert results.attempted > 0 and results.failed == 0


def test_the_examples_of_the_packages_description_work():
    run_examples("README.md", (ROOT / "bindings/python/README.md").read_text())


def test_the_examples_print_what_the_page_shows():
    command = [sys.executable, ROOT / "examples/login_service.py", "door.db", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as service:
        try:
            run_examples("python.md", PAGE.replace(":8000", f":{int(service.stdout.readline())}"))
        finally:
            service.kill()


def test_the_page_has_every_public_name():
    names = set(cairn.__all__)
    for kind in cairn.Chain, cairn.Verifier, cairn.Login, cairn.Link:
        names.update(name for name in dir(kind) if not name.startswith("_"))
    assert not [name for name in names if not re.search(rf"[`.]{name}\b", PAGE)]


if __name__ == "__main__":
    test_the_examples_of_the_packages_description_work()
    test_the_examples_print_what_the_page_shows()

"""Under libraries that turn threads into coroutines."""
import importlib.util
import subprocess
import sys

import pytest

PATCHES = {"gevent": "import gevent.monkey; gevent.monkey.patch_all(); from gevent import spawn",
           "eventlet": "import eventlet; eventlet.monkey_patch(); from eventlet import spawn"}
WORK = """
import time

def log_in(name):
    with cairn.Chain.create(name, 9) as chain, cairn.Verifier("door.db") as verifier:
        verifier.enroll(name, chain.anchor)
        done.append(verifier.accept(name, chain.next()))

done = []
log_in("main")
for name in "a", "b":
    spawn(log_in, name)
while len(done) < 3:
    time.sleep(0.01)
print(cairn.anchor(bytes(32), 5).position, done)
"""


@pytest.mark.parametrize("order", [1, -1], ids=["patched first", "imported first"])
@pytest.mark.parametrize("library", PATCHES)
def test_calls_return_under_a_monkey_patch(library, order):
    if not importlib.util.find_spec(library):
        pytest.skip(f"{library} is not installed")
    start = "\n".join([PATCHES[library], "import cairn_chain as cairn"][::order])
    printed = subprocess.check_output([sys.executable, "-c", start + WORK], timeout=60, text=True)
    assert printed == "5 [1, 1, 1]\n"

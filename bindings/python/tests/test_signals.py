"""Ctrl-C at every instruction of the package, one at a time. A trace function raises it, so each
run is the same, and no place depends on luck."""
import ctypes
import gc
import os
import sys
import time

import cairn_chain as cairn
import pytest
from cairn_chain import _c

from known import ANCHOR, LINKS, SEED, VALUES

PACKAGE = os.path.dirname(cairn.__file__)


class Ledger:
    """Stands between the package and C, and knows which of the library's objects are open."""

    def __init__(self, monkeypatch):
        self.open, self.opened, self.closed_twice = set(), 0, 0
        for kind in "function", "list", "audit", "formula", "chain", "verifier":
            library = _c.verifier() if kind == "verifier" else _c.cairn
            for verb, watch in ("open", self.opening), ("close", self.closing):
                name = f"cairn_{kind}_{verb}"
                monkeypatch.setattr(library, name, watch(getattr(library, name)))

    def opening(self, call):
        def watched(result, *arguments):
            status = call(result, *arguments)
            if status == _c.Status.OK:
                self.open.add(result._obj.value)
                self.opened += 1
            return status
        return watched

    def closing(self, call):
        @ctypes.CFUNCTYPE(None, ctypes.c_void_p)
        def watched(address):
            if address in self.open:
                self.open.remove(address)
                call(address)
            else:
                self.closed_twice += 1
        return watched


def interrupt_somewhere_new(call, tried, kind):
    """Raises `kind` at the first place that is not in `tried`. Returns whether there was one."""
    before = len(tried)

    def trace(frame, event, _):
        if not frame.f_code.co_filename.startswith(PACKAGE):
            return None
        frame.f_trace_opcodes = True
        place = ()
        while frame.f_code.co_filename.startswith(PACKAGE):
            place += frame.f_code, frame.f_lasti
            frame = frame.f_back
        if event == "opcode" and place not in tried:
            tried.add(place)
            raise kind("pressed")
        return trace

    heard = False
    sys._getframe().f_trace_opcodes = True  # Python 3.12 must know of one such frame beforehand
    sys.settrace(trace)
    try:
        call()
    except kind as error:
        heard = error.args == ("pressed",)
    finally:
        sys.settrace(None)
    assert heard == (len(tried) > before), "an interrupt was swallowed"
    return heard


def threads():
    return set(os.listdir("/proc/self/task"))


@pytest.fixture
def everywhere(monkeypatch):
    """Interrupts `call(prepare())` in each place, and then gives its argument to `check`."""
    def run(call, prepare=lambda: None, check=lambda _: None, kind=KeyboardInterrupt):
        gc.collect()
        earlier, tried, going = threads(), set(), True
        with monkeypatch.context() as patch:
            ledger = Ledger(patch)
            while going:
                subject = prepare()
                going = interrupt_somewhere_new(lambda: call(subject), tried, kind)
                check(subject)
                while threads() - earlier:
                    time.sleep(0.001)
                del subject
                assert ledger.closed_twice == 0
            gc.collect()
        assert len(tried) > 20 and ledger.opened > 0 and not ledger.open
    return run


@pytest.mark.parametrize("call", [
    lambda _: cairn.anchor(SEED, 9),
    lambda _: cairn.verify(ANCHOR, VALUES[0]),
    lambda _: cairn.audit(ANCHOR, VALUES[0].hex().encode()),
    lambda _: cairn.outcomes(SEED, salt="salt", formula="stake"),
    lambda _: cairn.Chain("door.chain"),
    lambda _: cairn.Verifier("door.db"),
], ids=["anchor", "verify", "audit", "outcomes", "chain", "verifier"])
def test_each_interrupt_is_heard_and_each_object_is_freed_once(everywhere, chain, verifier, call):
    everywhere(call)


@pytest.mark.parametrize("kind", ["chain", "verifier", "login"])
def test_a_close_that_is_interrupted_can_be_done_again(everywhere, chain, verifier, kind):
    prepare, use = {
        "chain": (lambda: cairn.Chain("door.chain"), cairn.Chain.next),
        "verifier": (lambda: cairn.Verifier("door.db"), cairn.Verifier.records),
        "login": (lambda: verifier.login("door"), lambda login: login.accept(LINKS[0])),
    }[kind]

    def check(subject):
        subject.close()
        with pytest.raises(cairn.Invalid, match="is closed"):
            use(subject)
    everywhere(lambda subject: subject.close(), prepare, check)


@pytest.mark.parametrize("kind", [KeyboardInterrupt, RuntimeError])
def test_an_interrupted_call_spends_one_value_at_most(everywhere, kind):
    left = [cairn.Chain.create("a.chain", 1000).remaining]

    def check(chain):
        left.append(chain.remaining)
        assert left[-2] - left[-1] in (0, 1)
    everywhere(cairn.Chain.next, lambda: cairn.Chain("a.chain"), check, kind)

"""Ctrl-C in calls that would take hours. A Python thread sends it, and so shows that the GIL is
free while they run."""
import fcntl
import io
import os
import signal
import sqlite3
import subprocess
import sys
import threading
import time

import cairn_chain as cairn
import pytest

from known import LINKS, PHRASE, SEED, VALUES

ENDLESS = 2**40
FAR = cairn.Link("sha256", ENDLESS, bytes(32))


def interrupt(call, once=lambda: True):
    def press():
        time.sleep(0.1)
        while not once():
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)
    # Tests that run as a background job would inherit an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    presser = threading.Thread(target=press, daemon=True)
    with pytest.raises(KeyboardInterrupt) as raised:
        presser.start()
        call()
    presser.join()
    return raised.tb


def wait_until_hashing_ends():
    used = 1
    while used > 0.001:
        before = time.process_time()
        time.sleep(0.1)
        used = time.process_time() - before


@pytest.mark.parametrize("call", [
    lambda: cairn.anchor(SEED, ENDLESS),
    lambda: next(cairn.reverse(SEED, ENDLESS)),
    lambda: cairn.reverse_bytes(SEED, 1 << 23, "keccak256"),
    lambda: cairn.verify(FAR, SEED, window=ENDLESS),
    lambda: cairn.verify(FAR, [SEED, VALUES[0][::-1]], window=ENDLESS),
    lambda: cairn.verify(FAR, cairn.Link("sha256", 0, SEED), window=ENDLESS),
    lambda: cairn.audit(FAR, io.StringIO(SEED.hex()), window=ENDLESS),
    lambda: cairn.otp(f"otp-md5 {ENDLESS} test", PHRASE),
    lambda: cairn.outcomes(SEED, salt="salt", formula="stake", count=ENDLESS),
], ids=["anchor", "reverse", "bytes", "search", "order", "link", "audit", "otp", "outcomes"])
def test_ctrl_c_ends_the_hashing(call):
    interrupt(call)
    wait_until_hashing_ends()


def test_ctrl_c_does_not_wait_for_a_workbook_to_be_read(monkeypatch):
    """That is one long call into C, for which this stands in."""
    began, heard, ended = threading.Event(), threading.Event(), threading.Event()

    def read(*_):
        try:
            began.set()
            heard.wait()
            return cairn._c.Status.UNFINISHED
        finally:
            ended.set()
    monkeypatch.setattr(cairn._c.cairn, "cairn_audit_finish", read)
    interrupt(lambda: cairn.audit(FAR, [SEED]), began.is_set)
    assert not ended.is_set()
    heard.set()


def test_ctrl_c_ends_a_set_up_and_keeps_its_work():
    interrupt(lambda: cairn.Chain.create("a.chain", ENDLESS), lambda: os.path.exists("a.chain"))
    wait_until_hashing_ends()
    with pytest.raises(cairn.Unfinished):
        cairn.Chain("a.chain")
    interrupt(lambda: cairn.Chain.create("a.chain", ENDLESS))
    wait_until_hashing_ends()


def test_ctrl_c_ends_a_wait_and_a_call_that_had_not_begun_spends_nothing(chain):
    with open("door.chain") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        interrupt(chain.peek, chain._handle._connections[os.getpid()].lock.locked)
        interrupt(chain.next)
    wait_until_hashing_ends()
    assert chain.next() == LINKS[0]


@pytest.mark.filterwarnings("ignore::cairn_chain.Notice")
def test_ctrl_c_ends_a_batch_at_its_next_commit(verifier):
    verifier.enroll("slow", FAR, window=5_000_000)
    interrupt(lambda: verifier.accept_many([("slow", SEED)] * 2000 + [("door", LINKS[0])]))
    assert verifier.accept("door", LINKS[0]) == 1


@pytest.fixture
def lock_database():
    """A function that takes the write lock, and returns one that lets it go."""
    other = sqlite3.connect("door.db", isolation_level=None)
    yield lambda: other.execute("BEGIN IMMEDIATE") and other.rollback
    other.close()


def wait_until_free(verifier):
    while verifier.record("door").held:
        time.sleep(0.01)


def test_ctrl_c_ends_the_wait_of_a_login_that_is_closing(verifier, lock_database):
    login = verifier.login("door", seconds=1000)
    unlock = lock_database()
    turn = login._handle._connections[os.getpid()].lock
    interrupt(login.close, turn.locked)
    assert turn.locked(), "the interrupt was heard only when the wait was over"
    unlock()
    wait_until_free(verifier)


def test_a_login_that_is_interrupted_as_it_begins_keeps_no_hold(verifier, monkeypatch):
    library, heard = cairn._c.verifier(), threading.Event()
    begin = library.cairn_verifier_begin_login
    monkeypatch.setattr(library, "cairn_verifier_begin_login",
                        lambda *arguments: (begin(*arguments), heard.wait())[0])
    traceback = interrupt(lambda: verifier.login("door", seconds=1000),
                          lambda: verifier.record("door").held)
    heard.set()
    wait_until_free(verifier)
    del traceback  # a prompt keeps it too, and with it all that the call had made


def test_no_thread_outlasts_its_call(chain):
    """Python 3.12 warns at a fork if the system counts a second thread."""
    threads = set(os.listdir("/proc/self/task"))
    for _ in range(1000):
        chain.peek()
        assert set(os.listdir("/proc/self/task")) <= threads


def test_a_chain_can_be_closed_while_python_exits(chain):
    program = """if True:
        import cairn_chain, os
        class Owner:
            def __del__(self, write=os.write):
                self.chain.close()
                write(1, b"closed")
        owner = Owner()
        owner.chain = cairn_chain.Chain("door.chain")"""
    assert subprocess.check_output([sys.executable, "-c", program], timeout=60) == b"closed"

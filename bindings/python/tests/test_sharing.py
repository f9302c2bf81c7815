"""One object in many threads and processes."""
import fcntl
import multiprocessing
import os
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS


def spend_and_present(chain, verifier):
    """Takes ten values, and presents the same ten as every other worker."""
    steps = 0
    for link in LINKS[:10]:
        try:
            steps += verifier.accept("door", link)
        except cairn.Replayed:
            pass
    return [chain.next() for _ in range(10)], steps


def assert_each_came_once(results, chain, verifier):
    spent = [link for links, _ in results for link in links]
    assert sorted(spent, key=LINKS.index) == LINKS[:10 * len(results)]
    assert sum(steps for _, steps in results) == 10
    assert chain.next() == LINKS[len(spent)]
    assert verifier.accept("door", LINKS[10]) == 1


def test_threads_share_the_objects(chain, verifier):
    with ThreadPoolExecutor(8) as pool:
        results = list(pool.map(spend_and_present, [chain] * 8, [verifier] * 8))
    assert_each_came_once(results, chain, verifier)


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_pool_is_sent_the_objects(chain, verifier, method):
    with multiprocessing.get_context(method).Pool(2) as pool:
        results = pool.starmap(spend_and_present, [(chain, verifier)] * 4)
    assert_each_came_once(results, chain, verifier)


def start_child(work):
    """Returns a function that waits for the result."""
    context = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(False)
    child = context.Process(target=lambda: writer.send(work()), daemon=True)
    child.start()
    writer.close()
    return lambda: (reader.recv(), child.join())[0]


def run_forked_workers(chain, verifier):
    def work():
        with chain, verifier:
            return spend_and_present(chain, verifier)
    children = [start_child(work) for _ in range(3)]
    results = [spend_and_present(chain, verifier)] + [wait() for wait in children]
    assert_each_came_once(results, chain, verifier)


def test_forked_workers_inherit_the_objects(chain, verifier):
    run_forked_workers(chain, verifier)


def test_forked_workers_inherit_a_postgresql_verifier(chain, postgresql):
    with cairn.Verifier(postgresql) as verifier:
        verifier.enroll("door", ANCHOR)
        run_forked_workers(chain, verifier)


def count_threads_awake():
    return sum(") S " not in file.read_text() for file in Path("/proc/self/task").glob("*/stat"))


def test_a_child_can_neither_use_nor_end_its_parents_login(verifier):
    def work():
        with login, pytest.raises(cairn.Invalid, match="process that began it"):
            login.accept(LINKS[0])
        return verifier.record("door").held
    with verifier.login("door") as login:
        # The login's thread allocates as it starts, and ASan's allocator stays locked in a child.
        while count_threads_awake() > 1:
            time.sleep(0.01)
        assert start_child(work)()
        assert login.accept(LINKS[0]) == 1


@pytest.fixture
def blocked(chain):
    """A thread that is inside chain.next(), and a function that lets it finish."""
    with open("door.chain") as file, ThreadPoolExecutor(1) as pool:
        fcntl.flock(file, fcntl.LOCK_EX)
        call = pool.submit(chain.next)
        while not chain._handle._connections[os.getpid()].lock.locked():
            time.sleep(0.01)
        time.sleep(0.1)

        def finish():
            fcntl.flock(file, fcntl.LOCK_UN)
            return call.result()
        yield finish
        fcntl.flock(file, fcntl.LOCK_UN)


def test_a_fork_in_the_middle_of_a_call_leaves_the_child_free(chain, blocked):
    wait = start_child(chain.next)
    assert {blocked(), wait()} == set(LINKS[:2])


def test_closing_in_the_middle_of_a_call_lets_that_call_finish(chain, blocked):
    chain.close()
    assert blocked() == LINKS[0]
    with pytest.raises(cairn.Invalid, match="closed"):
        chain.next()


def test_calls_work_where_no_thread_can_start(chain, monkeypatch):
    def refuse(*_):
        raise RuntimeError("can't start new thread")
    monkeypatch.setattr("_thread.start_new_thread", refuse)
    assert threading.current_thread() is threading.main_thread()
    assert chain.next() == LINKS[0]

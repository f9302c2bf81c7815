"""Chain files."""
import errno
import os
import pickle
from pathlib import Path

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS, SEED, VALUES


def test_values_come_once_and_in_order(chain):
    assert (chain.anchor, chain.length, chain.peek()) == (ANCHOR, 100, LINKS[0])
    assert (chain.next(), chain.next(skip=2)) == (LINKS[0], LINKS[3])
    with cairn.Chain("door.chain") as other:
        assert other.next_bytes(5, skip=1) == b"".join(VALUES[5:10])
    assert chain.remaining == 90
    for count in 91, 2**48:
        with pytest.raises(cairn.Exhausted, match="only 90"):
            chain.next_bytes(count)
    assert chain.next_bytes(0) == b""
    assert chain.next_bytes(90) == b"".join(VALUES[10:])
    with pytest.raises(cairn.Exhausted):
        chain.next()
    assert (chain.remaining, chain.length) == (0, 100)


def test_peeking_by_round_gives_only_what_is_spent(chain):
    chain.next_bytes(3)
    assert [chain.peek(round=round) for round in (1, 2, 3)] == LINKS[:3]
    for round in -1, 0, 4, 100, 101:
        with pytest.raises(cairn.Invalid, match="round"):
            chain.peek(round=round)
    for call in lambda: chain.peek(0, round=1), lambda: chain.peek(round=1, position=0):
        with pytest.raises(TypeError, match="one round or one position"):
            call()
    assert chain.next() == LINKS[3]


@pytest.mark.filterwarnings("error")
def test_a_bare_number_is_a_position_and_warns_if_that_is_unspent(chain):
    assert chain.next() == chain.peek(99)
    assert chain.peek(position=0) == LINKS[-1]
    with pytest.warns(cairn.Notice, match="round=N"):
        assert chain.peek(98) == LINKS[1]


def test_a_lost_file_is_rebuilt_and_synced():
    with cairn.Chain.create("a.chain", 100, seed=SEED, spent=10) as chain:
        assert chain.next() == LINKS[10]
        assert (chain.sync(LINKS[20]), chain.sync(VALUES[30])) == (79, 69)
        with pytest.raises(cairn.Rejected):
            chain.sync(bytes(32))
        assert chain.next() == LINKS[31]


def test_seeds_are_random_and_an_empty_one_is_refused():
    assert cairn.Chain.create("a", length=1).next() != cairn.Chain.create("b", length=1).next()
    with pytest.raises(cairn.Invalid, match="0 bytes"):
        cairn.Chain.create("c", 1, seed=b"")


def test_each_fault_of_a_file_has_its_exception(chain):
    Path("text").write_text("not a chain")
    Path("short").write_bytes(Path("door.chain").read_bytes()[:100])
    for path, kind in [("absent", OSError), ("absent", cairn.SystemFailure), ("a\0", cairn.Invalid),
                       ("text", cairn.Foreign), ("short", cairn.Damaged)]:
        with pytest.raises(kind):
            cairn.Chain(path)
    with pytest.raises(cairn.Exists):
        cairn.Chain.create("door.chain", 5)
    assert chain.next() == LINKS[0]


@pytest.mark.parametrize("call, code", [
    (lambda: cairn.Chain("absent"), errno.ENOENT),
    (lambda: cairn.Chain.create("absent/a.chain", 5), errno.ENOENT),
    (lambda: cairn.Verifier("absent", create=False), errno.ENOENT),
    (lambda: cairn.Verifier("absent/a.db"), errno.ENOENT),
    (lambda: cairn.Chain("door.chain/a"), errno.ENOTDIR)])
def test_a_failure_of_the_system_has_its_errno(chain, call, code):
    with pytest.raises(cairn.SystemFailure, match="^cannot ") as raised:
        call()
    for error in raised.value, pickle.loads(pickle.dumps(raised.value)):
        assert error.errno == code
        assert isinstance(error, FileNotFoundError) == (code == errno.ENOENT)


def test_a_repair_or_an_exposed_file_is_a_notice(chain):
    with open("door.chain", "r+b") as file:
        file.seek(100)
        file.write(b"damage")
    with pytest.warns(cairn.Notice, match="was repaired"):
        cairn.Chain("door.chain")
    os.chmod("door.chain", 0o644)
    with pytest.warns(cairn.Notice, match="another user"):
        cairn.Chain("door.chain")


def test_a_copy_of_the_object_finds_the_same_file_and_no_other(chain):
    pickled = pickle.dumps(cairn.Chain("door.chain"))
    os.mkdir("elsewhere")
    os.chdir("elsewhere")
    assert pickle.loads(pickled).next() == LINKS[0]
    assert SEED not in pickled
    os.unlink("../door.chain")
    cairn.Chain.create("../door.chain", 100)
    with pytest.raises(cairn.Foreign, match="replaced"):
        pickle.loads(pickled).next()


def test_a_closed_chain_refuses_every_call(chain):
    with chain:
        pass
    chain.close()
    for call in (chain.next, chain.peek, chain.__enter__, lambda: chain.remaining,
                 lambda: chain.next_bytes(1), lambda: chain.sync(SEED),
                 lambda: pickle.dumps(chain)):
        with pytest.raises(cairn.Invalid, match="the chain is closed"):
            call()

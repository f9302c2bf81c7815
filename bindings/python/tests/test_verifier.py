"""The verifier, and logins."""
import errno
import os
import shutil
import sqlite3
import subprocess
import sys
from pathlib import Path

import cairn_chain as cairn
import pytest

from known import ANCHOR, LINKS, PHRASE, VALUES

OTHER_SEED = bytes(32)
OTHER = cairn.anchor(OTHER_SEED, 5)


def test_a_value_is_accepted_once_in_any_form(verifier):
    forms = LINKS[0], VALUES[2], VALUES[5].hex(), str(LINKS[9])
    assert [verifier.accept("door", form) for form in forms] == [1, 2, 3, 4]
    assert verifier.records() == [verifier.record("door")]
    assert verifier.record("door") == cairn.Record("door", ANCHOR, LINKS[9], 1000, None, False)


def test_each_request_of_a_batch_has_its_own_outcome(verifier):
    assert verifier.enroll_many([("gate", OTHER)], window=9) == [None]
    verifier.set_window("door", 5)
    cases = [("door", LINKS[1], int), ("door", LINKS[1], cairn.Replayed),
             ("door", bytes(32), cairn.Rejected), ("door", LINKS[50], cairn.BeyondWindow),
             ("window", LINKS[2], cairn.UnknownName), ("door", "junk", cairn.Invalid),
             ("door\0x", LINKS[2], cairn.Invalid), ("\ud800", LINKS[2], cairn.Invalid),
             ("gate", OTHER_SEED, int), ("gate", VALUES[0], cairn.Exhausted)]
    outcomes = verifier.accept_many(case[:2] for case in cases)
    assert list(map(type, outcomes)) == [case[2] for case in cases]
    for name, value, kind in cases[1:8]:
        with pytest.raises(kind):
            verifier.accept(name, value)
    assert verifier.accept_many([]) == []


def test_a_batch_that_takes_several_commits_is_decided_whole(verifier):
    with pytest.warns(cairn.Notice, match="slow: .*second"):
        verifier.enroll("slow", cairn.Link("sha256", 2**40, bytes(32)), window=2**40)
    wrong = cairn.Link("sha256", 2**40 - 12_000_000, VALUES[0])
    outcomes = verifier.accept_many([("slow", wrong)] * 3 + [("door", LINKS[1])])
    assert list(map(type, outcomes)) == [cairn.Rejected] * 3 + [int]


def test_a_name_changes_its_chain_only_when_asked(verifier):
    with pytest.raises(cairn.Exists):
        verifier.enroll("door", OTHER)
    assert type(verifier.enroll_many([("door", ANCHOR)])[0]) is cairn.Exists
    verifier.enroll("door", ANCHOR, if_new=True)
    verifier.enroll("door", OTHER, successor=True)
    assert verifier.record("door").next == verifier.records()[0].next == OTHER
    assert verifier.accept("door", LINKS[0]) == 1
    assert verifier.accept("door", OTHER_SEED) == 5
    with pytest.raises(cairn.Reused):
        verifier.enroll("door", ANCHOR, replace=True)
    verifier.remove("door")
    with pytest.raises(cairn.UnknownName):
        verifier.record("door")


def test_a_login_holds_its_name_until_it_ends(verifier):
    verifier.enroll("alice", cairn.otp("otp-md5 100 test", PHRASE))
    with verifier.login("alice") as login:
        password = cairn.otp(login.challenge, PHRASE)
        assert password.position == 99 and verifier.record("alice").held
        for call in lambda: verifier.accept("alice", password), lambda: verifier.login("alice"):
            with pytest.raises(cairn.Held):
                call()
        assert login.accept(password.words()) == 1
    assert not verifier.record("alice").held
    with verifier.login("door") as login:
        assert login.challenge is None
        verifier.unlock("door")
        with pytest.raises(cairn.Rejected):
            login.accept(LINKS[0])


@pytest.mark.filterwarnings("ignore::cairn_chain.Notice")
@pytest.mark.parametrize("renew", [False, True])
def test_a_renewal_counts_only_if_it_is_allowed(verifier, renew):
    old, current, new = (cairn.otp(f"otp-md5 {text}", PHRASE) for text in ("9 a", "8 a", "50 b"))
    verifier.enroll("alice", old)
    verifier.accept_many(
        [("alice", f"init-hex:{current.value.hex()}:md5 50 b:{new.value.hex()}")], renew=renew)
    assert verifier.record("alice").anchor == (new if renew else old)


def test_an_export_moves_the_records_and_overwrites_nothing(verifier):
    verifier.accept("door", LINKS[4])
    verifier.export_to(Path("backup"))
    assert os.stat("backup").st_mode & 0o777 == 0o600
    with pytest.raises(cairn.Exists):
        verifier.export_to("backup")
    with cairn.Verifier("other.db") as other:
        assert other.import_from("backup") == cairn.Imported(changed=1, unchanged=0)
        assert other.records() == verifier.records()
        Path("cut").write_bytes(Path("backup").read_bytes()[:-20])
        with pytest.raises(cairn.Damaged):
            other.import_from(Path("cut"))


def test_an_export_and_its_name_are_on_disk_when_the_call_returns(verifier, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda descriptor: synced.append(os.fstat(descriptor)))
    os.mkdir("safe")
    verifier.export_to("safe/backup")
    assert [(facts.st_ino, facts.st_size) for facts in synced] == [
        (facts.st_ino, facts.st_size) for facts in map(os.stat, ["safe/backup", "safe"])]


def test_an_export_that_cannot_be_synced_raises_and_leaves_no_file(verifier, monkeypatch):
    def fail(descriptor):
        raise OSError(errno.EIO, "the disk failed")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="the disk failed"):
        verifier.export_to("backup")
    assert not os.path.exists("backup")


def test_a_database_is_made_only_if_that_is_wanted():
    with pytest.raises(cairn.SystemFailure):
        cairn.Verifier("absent.db", create=False)
    assert not os.listdir()


@pytest.mark.parametrize("name", [":memory:", "file:door?mode=memory"])
def test_a_name_that_is_special_to_sqlite_is_a_file_and_a_notice(name):
    with pytest.warns(cairn.Notice, match="ordinary file"):
        cairn.Verifier(name).close()
    assert os.listdir() == [name]


def test_pythons_own_sqlite_can_share_the_file(verifier):
    """With a second copy of SQLite, this close would take the log from under the verifier."""
    connection = sqlite3.connect("door.db")
    connection.execute("SELECT * FROM sqlite_master").fetchall()
    connection.close()
    assert os.path.exists("door.db-wal")
    assert verifier.accept("door", LINKS[0]) == 1


def test_only_the_verifier_needs_its_library():
    shutil.copytree(Path(cairn.__file__).parent, "cairn_chain",
                    ignore=shutil.ignore_patterns("libcairn-verifier*"))
    program = "import cairn_chain as c; print(c.Chain.create('a', 1).remaining); c.Verifier('b')"
    result = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert result.stdout == "1\n" and "SystemFailure: the verifier needs SQLite" in result.stderr


def test_a_closed_verifier_lets_the_database_go_and_refuses_every_call(verifier):
    verifier.close()
    assert os.listdir() == ["door.db"]
    for call in (verifier.records, lambda: verifier.accept("door", LINKS[0]),
                 lambda: verifier.login("door"), lambda: verifier.export_to("backup")):
        with pytest.raises(cairn.Invalid, match="the verifier is closed"):
            call()

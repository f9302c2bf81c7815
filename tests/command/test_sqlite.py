"""The verifier's SQLite file, as operators leave it."""
import contextlib
import os
import shutil
import sqlite3
import tempfile
from pathlib import Path

import pytest

from harness import AS_NOBODY, BUILD, ask, cairn, chain, lines, link, run, sql, start

VALUES = chain(10)


@pytest.mark.parametrize("restore", ["sqlite3 verifier.db .dump | sqlite3 copy.db",
                                     "sqlite3 verifier.db \"VACUUM INTO 'copy.db'\""])
def test_a_restored_database_gets_its_log_back(restore):
    cairn("enroll ann", link(VALUES))
    run("sh", "-c", restore)
    assert sql("copy.db", "PRAGMA journal_mode") == "delete"
    cairn("accept --db copy.db ann", VALUES[9])
    assert sql("copy.db", "PRAGMA journal_mode") == "wal"


def test_a_database_made_through_a_dangling_link_is_private():
    Path("verifier.db").symlink_to("real.db")
    cairn("enroll ann", link(VALUES), umask=0o022)
    assert Path("real.db").stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize("column, command", [("latest", "accept ann " + VALUES[9]),
                                             ("history", "remove ann")])
def test_text_stored_as_a_blob_is_damage_and_not_a_hang(column, command):
    cairn("enroll ann", link(VALUES))
    sql("verifier.db", f"UPDATE cairn_records SET {column} = CAST({column} AS BLOB)")
    cairn(command, status=2, says="damaged")


@pytest.mark.parametrize("file_mode, folder_mode", [(0o400, 0o700), (0o600, 0o500), (0o400, 0o500)])
@pytest.mark.parametrize("journals", [[], ["-wal"], ["-wal", "-shm"]], ids=str)
def test_a_read_only_database_is_listed_and_left_as_it_was(file_mode, folder_mode, journals):
    cairn("enroll ann", link(VALUES))
    with tempfile.TemporaryDirectory(prefix="cairn-100%?#-") as folder:
        program = shutil.copy(BUILD / "cairn", folder)
        with start("accept") as writer:
            assert ask(writer, f"ann {VALUES[9]}") == "ann accepted 1"
            for suffix in ["", *journals]:
                os.chmod(shutil.copy(f"verifier.db{suffix}", folder), file_mode)
        if AS_NOBODY:
            run("chown", "-R", AS_NOBODY["user"], folder)
        os.chmod(folder, folder_mode)
        before = sorted(os.listdir(folder))
        listed = run(program, "list", "--db", f"{folder}/verifier.db", **AS_NOBODY).out
        assert listed.startswith(f"ann spent {int(bool(journals))} ")
        assert sorted(os.listdir(folder)) == before


def spend(writer, names, value):
    for name in names:
        assert ask(writer, f"{name} {value}") == f"{name} accepted 1"


def test_a_stalled_export_does_not_grow_the_log_and_a_long_log_shrinks():
    names = [f"n{number}" for number in range(3000)]
    cairn("enroll", stdin=lines(f"{name} {link(VALUES)}" for name in names))
    log = Path("verifier.db-wal")
    with start("accept") as writer:
        with start("export") as export:
            assert "decoy_key" in export.stdout.readline()
            spend(writer, names, VALUES[9])
            assert log.stat().st_size < 8 << 20
            assert export.stdout.read().count(VALUES[10]) == 2 * len(names)
        with contextlib.closing(sqlite3.connect("verifier.db")) as reader:
            reader.executescript("BEGIN; SELECT count(*) FROM cairn_records")
            spend(writer, names, VALUES[8])
            assert log.stat().st_size > 9 << 20
        spend(writer, names[:9], VALUES[7])
        assert log.stat().st_size <= 8 << 20


def test_an_export_needs_no_temporary_folder():
    cairn("enroll ann", link(VALUES))
    assert cairn("export", env={**os.environ, "TMPDIR": "absent"}).out == cairn("export").out

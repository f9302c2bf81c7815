"""export and import."""
import hashlib
import json
import random
import resource
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import ROOT, SANITIZED, ask, cairn, chain, lines, link, password, record, sql, start

OLD, NEW, THIRD = (chain(100, seed * 32) for seed in ("5e", "77", "88"))
SAMPLE = ROOT / "tests/data/export-1.jsonl"


def fill(*options):
    """A record of each kind."""
    cairn("enroll --window 50", *options, stdin=lines(
        f"{name} {link(OLD)}" for name in ("ann", "gone", "moved", '"Zoë ""🎲"" \\"')))
    cairn("accept", *options, stdin=lines(f"{name} {OLD[90]}" for name in ("ann", "gone", "moved")))
    cairn("enroll --next --window 7 ann", link(NEW), *options)
    cairn("remove gone", *options)
    cairn("enroll --replace moved", link(NEW), *options)
    cairn("enroll bob", password("500 ke1234", "--anchor"), *options)


def test_a_move_keeps_everything(database):
    fill("--db", "from.db")
    exported = cairn("export --db from.db").bytes
    cairn("import", stdin=exported, says="moved forward: 5")
    assert cairn("export").bytes == exported
    assert cairn("list").out == cairn("list --db from.db").out
    key = "SELECT decoy_key FROM cairn_meta"
    assert sql(database, key) == sql("from.db", key)


def test_the_sample_of_version_1_opens_whole(database):
    cairn("import", stdin=SAMPLE.read_bytes())
    assert cairn("export").bytes == SAMPLE.read_bytes()
    assert record("ann") == dict(name="ann", anchor=link(OLD), latest=link(OLD, 90), spent=10,
                                 remaining=90, window=50, next=link(NEW), held=False)
    for name in "gone", "moved":
        cairn("enroll --replace", name, link(OLD, 50), status=2, says="had this chain")
    assert cairn("accept ann", NEW[93]).out == "ann accepted 7"
    assert cairn("challenge bob").out == "otp-md5 499 ke1234 ext"


def test_the_checksum_is_the_documented_one():
    fill()
    header, *records, trailer = map(json.loads, cairn("export").lines)
    texts = [header["decoy_key"]]
    for *members, history in (row.values() for row in records):
        texts += [str(member) for member in members if member is not None] + sum(history, [])
    digest = bytes(32)
    for text in texts:
        digest = hashlib.sha256(digest + text.encode()).digest()
    assert trailer == dict(records=5, checksum=digest.hex())


LATER = {"spent": f"accept ann {OLD[80]}", "handed over": f"accept ann {NEW[99]}",
         "replaced": f"enroll --replace ann {link(THIRD)}", "removed": "remove ann",
         "another successor": f"enroll --next ann {link(THIRD)}",
         "enrolled again": f"enroll gone {link(THIRD)}"}


@pytest.mark.parametrize("change", LATER)
def test_the_later_side_wins_in_either_order(database, change):
    fill()
    earlier = cairn("export").bytes
    cairn(LATER[change])
    later, listed = cairn("export").bytes, cairn("list").out
    cairn("import", stdin=earlier, says="moved forward: 0")
    assert cairn("export").bytes == later
    for exported in earlier, later, earlier:
        cairn("import --db copy.db", stdin=exported)
    assert cairn("list --db copy.db").out == listed


def test_a_hold_is_not_exported_and_outlasts_an_import(database):
    fill()
    exported = cairn("export").bytes
    cairn("import --db copy.db", stdin=exported)
    cairn("accept --db copy.db ann", NEW[99])
    sql(database, "INSERT INTO cairn_records (name) VALUES ('stranger')")
    sql(database, f"UPDATE cairn_records SET holder = 'token', held_until = {2 ** 60}")
    assert cairn("export").bytes == exported
    cairn("import", stdin=cairn("export --db copy.db").bytes)
    assert (record("ann")["latest"], record("ann")["held"]) == (link(NEW, 99), True)


def test_a_name_with_two_live_chains_is_left_alone_and_named(database):
    cairn("enroll ann", link(THIRD))
    key = sql(database, "SELECT decoy_key FROM cairn_meta")
    cairn("import", stdin=SAMPLE.read_bytes(), status=2, says="ann: it has another chain")
    assert record("ann")["anchor"] == link(THIRD) and record("moved")["anchor"] == link(NEW)
    assert sql(database, "SELECT decoy_key FROM cairn_meta") == key


def test_a_cut_or_damaged_export_is_refused_whole():
    whole = SAMPLE.read_bytes()
    rows = whole.splitlines(keepends=True)
    chance = random.Random(4)
    flips = [whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1:]
             for at in chance.sample(range(len(whole) - 1), 120)]
    cuts = [whole[:at] for at in chance.sample(range(len(whole) - 1), 30)]
    gaps = [b"".join(rows[:at] + rows[at + 1:]) for at in range(len(rows))]
    for damaged in flips + cuts + gaps + [b"", whole + whole, whole + rows[1]]:
        cairn("import", stdin=damaged, status=2, says="nothing was imported")
    cairn("import", stdin=whole.replace(b'"version": 1', b'"version": 2'), status=2, says="newer")
    assert not cairn("list").out


@pytest.mark.parametrize("history", [[[None, link(OLD)]], [[link(OLD)] * 3]])
def test_a_misshapen_history_is_refused(history):
    header = SAMPLE.read_text().splitlines()[0]
    cairn("import", stdin=lines([header, json.dumps(dict(name="ann", history=history))]), status=2,
          says="one or two links")


def test_an_export_with_a_newer_function_is_called_that():
    cairn("import", stdin=SAMPLE.read_bytes().replace(b"sha256:", b"sha9:"), status=2,
          says="function sha9, which is newer")


def with_few_seconds():
    """Of processor time: ample for work that grows with the input, but not with its square."""
    resource.setrlimit(resource.RLIMIT_CPU, (6, 6))


def test_a_long_key_over_a_wide_array_is_soon_refused():
    header = SAMPLE.read_text().splitlines()[0]
    cairn("import", stdin=lines([header, json.dumps({"k" * 2000000: [0] * 1000000})]), status=2,
          says="unknown member", preexec_fn=with_few_seconds)


def test_a_name_with_very_many_earlier_chains_is_soon_merged():
    header = SAMPLE.read_text().splitlines()[0]
    links = [f"otp-md5:9:{number:016x}" for number in range(40000)]
    digest = bytes(32)
    for text in json.loads(header)["decoy_key"], "ann", *links:
        digest = hashlib.sha256(digest + text.encode()).digest()
    exported = lines([header, json.dumps(dict(name="ann", history=[[text] for text in links])),
                      json.dumps(dict(records=1, checksum=digest.hex()))])
    for changed in 1, 0:
        cairn("import", stdin=exported, says=f"forward: {changed}", preexec_fn=with_few_seconds)


def test_an_import_waits_in_tmpdir_and_leaves_nothing_there(monkeypatch):
    monkeypatch.setenv("TMPDIR", "spare")
    cairn("import", stdin=SAMPLE.read_bytes(), status=2, says="in spare: No such file")
    Path("spare").mkdir()
    cairn("import", stdin=SAMPLE.read_bytes())
    assert not list(Path("spare").iterdir())
    cairn("import", stdin=SAMPLE.read_bytes() + b"\n" * 200000, status=2, says="in spare: File too",
          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (100000, 100000)))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_an_export_survives_another_system_s_text_tools(encoding):
    rows = [json.dumps(json.loads(row), separators=(",", ":")) for row in SAMPLE.open()]
    cairn("import", stdin="\r\n".join(rows).encode(encoding))
    assert cairn("export").bytes == SAMPLE.read_bytes()


def test_an_export_that_cannot_be_written_fails():
    fill()
    with open("/dev/full", "w") as full:
        assert subprocess.call(["cairn", "export"], stdout=full) == 2


def test_a_mistyped_path_gives_no_empty_backup():
    assert not cairn("export --db typo.db", status=2, says="typo.db").out


@pytest.mark.skipif(SANITIZED, reason="a sanitizer needs much memory of its own")
def test_an_import_does_not_keep_all_its_names_in_memory():
    """At about 3 KB a name, they would not fit."""
    cairn("enroll", stdin=lines(f"n{number} {link(OLD)}" for number in range(30000)))
    cairn("import --db copy.db", stdin=cairn("export").bytes, says="moved forward: 30000",
          preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (64 << 20, 64 << 20)))


NAMES = [f"n{number:04}" for number in range(3000)]


def test_an_export_is_one_snapshot_of_a_live_database(database, monkeypatch):
    # Without a folder for its copy, it reads the database only as fast as the pipe takes it.
    monkeypatch.setenv("TMPDIR", "absent")
    cairn("enroll", stdin=lines(f"{name} {link(OLD)}" for name in NAMES))
    with start("export") as export:
        # It now waits for room in the pipe.
        rows = [export.stdout.readline(), export.stdout.readline()]
        cairn("accept", stdin=lines(f"{name} {OLD[99]}" for name in (NAMES[0], NAMES[-1])))
        rows += export.stdout.readlines()
    assert export.returncode == 0
    assert [json.loads(row)["latest"] for row in rows[1:-1]] == [link(OLD)] * len(NAMES)


def test_imports_that_race_and_are_killed_lose_no_acceptance(database):
    cairn("enroll --db from.db", stdin=lines(f"{name} {link(OLD, 99)}" for name in NAMES))
    cairn("accept --db from.db", stdin=lines(f"{name} {OLD[97]}" for name in NAMES))
    Path("backup").write_bytes(cairn("export --db from.db").bytes)
    watched = NAMES[::100]
    cairn("enroll", stdin=lines(f"{name} {link(OLD, 99)}" for name in watched))
    script = [f"{name} {OLD[position]}" for position in range(96, 90, -1) for name in watched]

    def present(_):
        with start("accept") as process:
            return [ask(process, line).split()[1] for line in script]

    chance = random.Random(5)
    with ThreadPoolExecutor(3) as pool:
        answers = pool.map(present, range(3))
        for _ in range(10):
            with open("backup") as backup, start("import", stdin=backup) as process:
                time.sleep(chance.random() * 0.1)
                process.kill()
        cairn("import", stdin=Path("backup").read_bytes())
    assert all(sorted(same) == ["accepted", "rejected", "rejected"] for same in zip(*answers))
    assert {row["name"]: row["remaining"] for row in json.loads(cairn("list --json").out)} == {
        name: 91 if name in watched else 97 for name in NAMES}

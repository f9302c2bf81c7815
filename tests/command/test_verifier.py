"""enroll, accept, list and remove, on both databases."""
import json
import os
import random
import select
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import (ask, cairn, chain, lines, link, record, restore_sample, run, seed_file, sql,
                     start)

VALUES = chain(3000)
OTHER = chain(10, "77" * 32)


def test_a_value_is_accepted_once_and_pays_its_distance(database):
    assert not cairn("enroll ann", link(VALUES)).out
    assert cairn("accept ann", VALUES[2999]).out == "ann accepted 1"
    assert cairn("accept ann", VALUES[2999], status=1).out == "ann rejected"
    assert cairn("accept ann", VALUES[1998], status=1, says="1000").out == "ann rejected"
    assert cairn("accept ann", link(VALUES, 1999)).out == "ann accepted 1000"
    assert record("ann") == dict(name="ann", anchor=link(VALUES), latest=link(VALUES, 1999),
                                 spent=1001, remaining=1999, window=1000, next=None, held=False)
    assert cairn("list").out.startswith("ann spent 1001 remaining 1999 window 1000 anchor ")


def test_a_name_never_gets_a_chain_back(database):
    cairn("enroll ann", link(VALUES, 2000))
    cairn("accept ann", VALUES[1500])
    cairn("enroll ann", link(OTHER), status=2, says="--replace")
    cairn("remove ann")
    cairn("remove ann", status=2, says="not enrolled")
    assert cairn("list --json").out == "[]"
    for anchor in link(VALUES, 2000), link(VALUES), link(VALUES, 5), f"sha256:7:{VALUES[1700]}":
        cairn("enroll ann", anchor, status=2, says="had this chain")
    cairn("enroll ann", link(OTHER))
    cairn("enroll --replace ann", link(VALUES), status=2, says="had this chain")
    assert record("ann")["anchor"] == link(OTHER)


def anchor_at(length, seed="5e"):
    return cairn(f"anchor --function aes128 --length {length} --seed-file -", stdin=seed * 16).out


def test_an_old_chain_is_known_far_off_at_its_true_position(database):
    cairn("enroll --window 2e5 ann", anchor_at("1e6"))
    cairn("accept ann", anchor_at(800000))
    for length in "2e6", 900001, 500000, 10**6 + 2**26:
        cairn("enroll --replace ann", anchor_at(length), status=2, says="had this chain")
    assert not cairn("enroll --replace ann", anchor_at("2e6", "77")).err
    cairn("enroll --replace ann", anchor_at(500000), status=2, says="had this chain")
    cairn(f"enroll --replace ann aes128:{2**27}:{'ab' * 16}", says="too far to test")


def test_a_window_that_makes_wrong_values_slow_gets_a_warning():
    assert not cairn(f"enroll --window 3e5 ann aes128:{2**40}:{'ab' * 16}").err
    assert not cairn(f"enroll --window 1e10 bob aes128:1000:{'ab' * 16}").err
    cairn(f"enroll --window 1e10 eve aes128:{2**40}:{'ab' * 16}", says="each wrong value costs")


@pytest.mark.parametrize("window", ["1e6", "1e12"])
def test_a_good_line_is_answered_before_the_wrong_ones_after_it(database, window):
    cairn(f"enroll --window {window} zed sha256:{2**47}:{VALUES[9]}")
    cairn(f"enroll --window {window} ann sha256:{2**47}:{OTHER[9]}")
    Path("batch").write_text(lines([f"zed {VALUES[8]}"] + [f"ann {VALUES[0]}"] * 999))
    with open("batch") as batch, start("accept", stdin=batch) as process:
        answered = select.select([process.stdout], [], [], 15)[0]
        process.kill()
        assert answered and process.stdout.readline() == "zed accepted 1\n"
    assert record("zed")["spent"] == 1


def test_a_batch_that_takes_several_commits_keeps_its_order():
    far = cairn(f"anchor --length {2**20 + 5} --seed-file {seed_file()}").out
    cairn("enroll --window 1e9", stdin=lines([f"ann {link(VALUES)}", f"zed {far}"]))
    script = [f"ann {VALUES[2999]}", f"zed {VALUES[2]}", "ann zz", f"zed {VALUES[1]}",
              f"ann {VALUES[2998]}"]
    assert cairn("accept", stdin=lines(script), status=2).lines == [
        "ann accepted 1", f"zed accepted {2**20 + 3}", "ann error", "zed accepted 1",
        "ann accepted 1"]


def test_each_line_gets_one_answer_in_order(database):
    cairn("enroll", stdin=lines([f"ann {link(VALUES)}", f'"b ""o"" #b" {link(OTHER)}']))
    script = [(f"ann {VALUES[2999]}", "ann accepted 1"), ("ann zz", "ann error"),
              (f'"b ""o"" #b" {OTHER[0]}', '"b ""o"" #b" accepted 10'), ("ann", "ann error"),
              (f"eve {VALUES[1]}", "eve rejected"), (f"ann {VALUES[2999]}", "ann rejected"),
              (f'"b ""o"" #b" {OTHER[0]}', '"b ""o"" #b" rejected'), ("\x1b[2J 00", "?[2J error"),
              ("ann " + "f" * 70000, "ann error"), (f"ann {VALUES[2990]}", "ann accepted 9")]
    result = cairn("accept", stdin="\n\n".join(line for line, _ in script), status=2)
    assert result.lines == [answer for _, answer in script]
    assert len(result.err.splitlines()) == 7 and "\x1b" not in result.err


def test_a_coprocess_is_answered_at_once(database):
    cairn("enroll ann", link(VALUES))
    with start("accept") as process:
        for position in 2999, 2998:
            assert ask(process, f"ann {VALUES[position]}") == "ann accepted 1"
            assert record("ann")["remaining"] == position


def test_names_stay_text(database):
    names = ["'; DROP TABLE cairn_records; --", 'q"\\', "007", "7", "Zoë 🎲", "é" * 127 + "x", "-"]
    for name in names:
        cairn("enroll --", name, link(OTHER))
    assert [row["name"] for row in json.loads(cairn("list --json").out)] == sorted(
        names, key=str.encode)
    for name in "", "x" * 256, "a\tb", "\x9b", os.fsdecode(b"\xff"):
        cairn("enroll", name, link(OTHER), status=2, says="name")


def test_a_long_list_comes_whole(database):
    names = [f"n{i:04}" for i in range(2500)]
    cairn("enroll", stdin=lines(f"{name} {link(OTHER)}" for name in names))
    assert [line.split()[0] for line in cairn("list").lines] == names


def test_eight_racing_processes_accept_each_value_at_most_once(database):
    with ThreadPoolExecutor(8) as pool:
        # They also race to make the database.
        enrolled = pool.map(lambda _: cairn("enroll ann", link(VALUES, 200), status=None), range(8))
        assert sorted(result.status for result in enrolled) == [0] + [2] * 7

        def present(_):
            with start("accept") as process:
                return [ask(process, f"ann {value}").split() for value in VALUES[199::-1]]

        answers = list(zip(*pool.map(present, range(8))))
    for same_value in answers:
        assert sorted(answer[1] for answer in same_value) == ["accepted"] + ["rejected"] * 7
    assert record("ann")["latest"] == link(VALUES, 0)


def test_what_a_killed_verifier_accepted_stays_spent(database):
    cairn("enroll --window 3000 ann", link(VALUES))
    chance = random.Random(1)
    position = 3000
    for _ in range(20):
        with start("accept") as process:
            for _ in range(chance.randint(1, 4)):
                position -= 1
                assert ask(process, f"ann {VALUES[position]}").startswith("ann accepted")
            process.stdin.write(f"ann {VALUES[position - 1]}\n")
            process.stdin.flush()
            time.sleep(chance.random() * 0.001)
            process.kill()
            reported = position - ("accepted" in process.stdout.read())
        cairn("accept ann", VALUES[reported], status=1)
        position -= 1


def test_a_newer_schema_is_refused_untouched(database):
    cairn("enroll ann", link(VALUES))
    sql(database, "UPDATE cairn_meta SET version = 3")
    assert cairn("accept ann", VALUES[2999], status=2, says="newer").out == "ann error"
    assert sql(database, "SELECT latest FROM cairn_records") == link(VALUES)


def test_a_foreign_schema_is_refused_untouched(database):
    sql(database, "CREATE TABLE cairn_records (mine TEXT)")
    cairn("enroll ann", link(VALUES), status=2, says="not a Cairn database")
    assert sql(database, "SELECT count(*) FROM cairn_records") == "0"


def test_a_file_of_another_kind_is_left_alone():
    cairn("init a.chain --length 5")
    sql("other.db", "CREATE TABLE notes (text TEXT)")
    for name in "a.chain", "other.db":
        before = Path(name).read_bytes()
        cairn("list --db", name, status=2, says="not a Cairn database")
        assert Path(name).read_bytes() == before


def test_a_damaged_record_is_an_error_and_spares_the_others(database):
    cairn("enroll", stdin=lines(f"{name} {link(OTHER)}" for name in "ab"))
    sql(database, "UPDATE cairn_records SET latest = 'junk' WHERE name = 'a'")
    assert cairn("accept", stdin=lines(f"{name} {OTHER[9]}" for name in "ab"), status=2,
                 says="damaged").lines == ["a error", "b accepted 1"]


@pytest.mark.parametrize("change, cause", [
    ("anchor = 'sha9:9:00', latest = 'sha9:8:11'", "function sha9, which is newer"),
    ("anchor = 'sha256,new=1:9:00', latest = 'sha256,new=1:8:11'", "newer"),
    ("history = 'next 0 sha9:9:00'", "newer"), ("anchor = 'sha256:9:00'", "damaged"),
    ("anchor = 'sha9:9:0x'", "damaged")])
def test_a_record_that_cannot_be_read_is_named_and_the_list_goes_on(change, cause):
    cairn("enroll", stdin=lines(f"{name} {link(OTHER)}" for name in "abc"))
    sql("verifier.db", f"UPDATE cairn_records SET {change} WHERE name = 'b'")
    listed = cairn("list --json", status=2, says=cause)
    assert [row["name"] for row in json.loads(listed.out)] == ["a", "c"] and "of b " in listed.err
    for command in f"accept b {OTHER[9]}", "remove b", "export":
        cairn(command, status=2, says=cause)


def test_the_list_goes_on_past_a_whole_page_of_newer_records(database):
    cairn("enroll", stdin=lines(f"n{number:04} {link(OTHER)}" for number in range(1002)))
    sql(database, "UPDATE cairn_records SET anchor = 'sha9:9:00' WHERE name < 'n1001'")
    assert cairn("list", status=2, says="leaves out 1001").out.startswith("n1001 ")


def test_an_earlier_chain_of_a_newer_function_is_kept_and_stops_only_a_new_chain():
    cairn("enroll ann", link(OTHER))
    sql("verifier.db", "UPDATE cairn_records SET history = 'sha9:9:00' || char(10)")
    cairn("accept ann", OTHER[9])
    cairn("remove ann")
    cairn("enroll ann", link(VALUES), status=2, says="newer")
    assert sql("verifier.db", "SELECT history FROM cairn_records") == (
        f"sha9:9:00\n{link(OTHER)}\n {link(OTHER, 9)}")


def test_a_full_disk_is_an_error_and_spends_nothing():
    cairn("enroll ann", link(VALUES))
    assert run("sh", "-c", f"ulimit -f 1; cairn accept ann {VALUES[2999]}",
               status=2).out == "ann error"
    cairn("accept ann", VALUES[2999])


def test_an_answer_that_nobody_gets_is_not_success():
    cairn("enroll ann", link(VALUES))
    with open("/dev/full", "w") as full:
        assert subprocess.call(["cairn", "accept", "ann", VALUES[2999]], stdout=full) == 2


@pytest.mark.parametrize("url", [
    "postgresql://u:hunter2@/db?host={}", "postgresql://u:hunter2@x@/db?host={}",
    "postgresql:///db?host={}&password=hunter2&what=1", "postgresql://u:hunter2%zz@/db?host={}",
    "postgress://u:hunter2@/db?host={}", "host={} password=hunter2"])
def test_a_password_never_appears_in_a_message(url, tmp_path):
    assert "hunter2" not in cairn("list --db", url.format(tmp_path), status=2).err


def test_the_default_database_needs_no_setup(monkeypatch, tmp_path):
    monkeypatch.delenv("CAIRN_DB")
    cairn("enroll ann", link(OTHER))
    assert Path(".local/state/cairn/verifier.db").stat().st_mode & 0o777 == 0o600
    monkeypatch.setenv("XDG_STATE_HOME", str(tmp_path / "state"))
    assert not cairn("list").out and Path("state/cairn/verifier.db").exists()


def test_a_mistyped_path_is_pointed_out():
    cairn("accept ann", VALUES[1], "--db", "typo.db", status=1, says="typo.db did not exist")
    assert not cairn("enroll ann", link(OTHER), "--db", "new.db").err
    cairn("enroll", says="stdin was empty")


@pytest.mark.parametrize("command", ["list", "remove ann", "challenge ann"])
def test_making_a_database_is_pointed_out_once(database, command):
    cairn(command, status=None, says="is now a new, empty database")
    assert "empty database" not in cairn(command, status=None).err


def test_making_the_default_database_or_filling_an_empty_file_is_pointed_out(monkeypatch):
    monkeypatch.delenv("CAIRN_DB")
    cairn("list", says="cairn/verifier.db did not exist")
    Path("empty").touch()
    cairn("list --db empty", says="empty had none of Cairn's tables")


def test_sqlite_alone_never_loads_libpq():
    loaded = cairn("list", env={**os.environ, "LD_DEBUG": "libs"}).err
    assert "libsqlite3" in loaded and "libpq" not in loaded


@pytest.mark.parametrize("version", [1, 2])
def test_a_database_of_each_schema_opens_whole(database, version):
    restore_sample(database, version)
    successor = link(OTHER) if version == 2 else None
    assert record("ann") == dict(name="ann", anchor=link(VALUES, 100), latest=link(VALUES, 90),
                                 spent=10, remaining=90, window=50, next=successor, held=False)
    assert cairn("accept ann", VALUES[89]).out == "ann accepted 1"
    assert cairn("challenge bob").out == "otp-md5 499 ke1234 ext"
    cairn("enroll gone", link(OTHER), status=2, says="had this chain")
    cairn("accept ann", OTHER[9], status=0 if successor else 1)

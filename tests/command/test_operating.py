"""Looking after a verifier: successors, windows, causes, and scripts that run twice."""
import json
import os
import random
import select
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import ask, cairn, chain, lines, link, password, record, restore_sample, sql, start

OLD, NEW, THIRD = (chain(100, seed * 32) for seed in ("5e", "77", "88"))


def version(database):
    return sql(database, "SELECT version FROM cairn_meta")


def test_the_first_value_of_a_successor_ends_the_old_chain(database):
    cairn("enroll --window 20 ann", link(OLD))
    cairn("enroll --next ann", link(NEW))
    assert cairn("accept ann", OLD[98]).out == "ann accepted 2"
    assert record("ann")["next"] == link(NEW) and link(NEW) in cairn("list").out
    cairn("accept ann", NEW[79], status=1)
    assert cairn("accept ann", NEW[97]).out == "ann accepted 3"
    assert record("ann") == dict(name="ann", anchor=link(NEW), latest=link(NEW, 97), spent=3,
                                 remaining=97, window=20, next=None, held=False)
    cairn("accept ann", OLD[97], status=1)
    cairn("enroll --next ann", link(OLD), status=2, says="had this chain")


def test_a_handover_inside_one_batch_keeps_its_order(database):
    cairn("enroll ann", link(OLD))
    cairn("enroll --next ann", link(NEW))
    script = [OLD[99], NEW[99], OLD[98], NEW[99], NEW[98]]
    assert cairn("accept", stdin=lines(f"ann {value}" for value in script), status=1).lines == [
        "ann accepted 1", "ann accepted 1", "ann rejected", "ann rejected", "ann accepted 1"]


def test_a_successor_may_have_another_function_and_window():
    other = chain(50, "ab" * 64, "sha512")
    cairn("enroll --window 2 ann", link(OLD, 1))
    cairn("enroll --next --window 30 ann", f"sha512:50:{other[50]}")
    cairn("accept ann", OLD[0])
    assert cairn("accept ann", other[20]).out == "ann accepted 30"
    assert record("ann")["window"] == 30


def test_a_successor_is_checked_and_can_be_replaced(database):
    cairn("enroll --next ann", link(NEW), status=2, says="not enrolled")
    cairn("enroll ann", link(OLD, 90))
    cairn("enroll --next --replace ann", link(NEW), status=2, says="--replace")
    for same_chain in link(OLD, 90), link(OLD), link(OLD, 5):
        cairn("enroll --next ann", same_chain, status=2, says="had this chain")
    cairn("enroll --next ann", link(NEW))
    cairn("enroll --next ann", link(NEW), status=2, says="already the name's successor")
    cairn("enroll --next ann", link(THIRD))
    cairn("accept ann", NEW[99], status=1)
    cairn("enroll --next ann", link(NEW), status=2, says="had this chain")
    cairn("accept ann", THIRD[99])


@pytest.mark.parametrize("ending", ["remove ann", f"enroll --replace ann {link(THIRD)}"])
def test_a_successor_ends_with_its_chain(ending):
    cairn("enroll ann", link(OLD))
    cairn("enroll --next ann", link(NEW))
    cairn(ending)
    cairn("accept ann", NEW[99], status=1)
    cairn("enroll --replace ann", link(NEW), status=2, says="had this chain")


def test_a_handover_between_salted_chains():
    old, new = (cairn(f"init {name} --length 50 --function sha256,salt={salt * 16}").out
                for name, salt in (("old", "0a"), ("new", "0b")))
    cairn("enroll ann", old)
    cairn("enroll --next ann", new)
    cairn("accept ann", cairn("next old").out)
    value = cairn("next new --skip 2 --links").out
    assert cairn("accept ann", value).out == "ann accepted 3"
    for spent in value, cairn("next old").out:
        cairn("accept ann", spent, status=1)
    cairn("enroll --next ann", old, status=2, says="had this chain")


def test_a_link_that_only_the_successor_could_have_gets_its_cause():
    cairn("enroll --window 5 ann", link(OLD, 10))
    cairn("enroll --next ann", link(NEW))
    script = link(NEW, 50), link(THIRD, 99), link(OLD, 10)
    answers = cairn("accept --json", stdin=lines(f"ann {text}" for text in script), status=1)
    assert [json.loads(answer)["cause"] for answer in answers.lines] == [
        "beyond_window", "wrong", "replayed"]


def test_challenges_follow_a_handover(database):
    cairn("enroll bob", password("9 old", "--anchor"))
    cairn("enroll --next bob", password("500 old", "--anchor"), status=2, says="new seed")
    cairn("enroll --next bob", password("500 new", "--anchor"))
    assert cairn("challenge bob").out == "otp-md5 8 old ext"
    cairn("accept bob", password("499 new"))
    assert cairn("challenge bob").out == "otp-md5 498 new ext"


def test_only_a_successor_changes_the_schema(database):
    restore_sample(database, 1)
    cairn("window ann 60")
    cairn("enroll --replace bob", link(THIRD))
    cairn("import", stdin=cairn("export").bytes)
    cairn("enroll --next ann", link(OLD), status=2, says="had this chain")
    assert version(database) == "1"
    cairn("enroll --next ann", link(NEW))
    assert version(database) == "2"
    assert cairn("accept ann", OLD[40]).out == "ann accepted 50"
    cairn("enroll gone", link(NEW, 10), status=2, says="had this chain")


def test_a_killed_migration_is_whole_or_undone(database):
    restore_sample(database, 1)
    chance = random.Random(2)
    for number in range(12):
        name = f"n{number}"
        cairn("enroll", name, link(OLD))
        with start("enroll --next", name, link(NEW)) as process:
            time.sleep(chance.random() * 0.004 * number)
            process.kill()
        # One statement, since a commit may still be on its way.
        assert sql(database, "SELECT version - 1 - (SELECT count(*) FROM cairn_records WHERE "
                             "history LIKE 'next%') FROM cairn_meta") == "0"
        cairn("enroll --next --if-new", name, link(NEW))
        cairn("accept", name, NEW[99])
        sql(database, "UPDATE cairn_meta SET version = 1")
    assert record("ann")["latest"] == link(OLD, 90)


def test_racers_across_a_migration_and_a_handover_accept_each_value_once(database):
    restore_sample(database, 1)
    script = OLD[89:60:-1] + NEW[99:80:-1] + OLD[60:50:-1]

    def present(racer):
        answers = []
        with start("accept") as process:
            for number, value in enumerate(script):
                if number == 5 + racer:
                    cairn("enroll --next --if-new ann", link(NEW))
                answers.append(ask(process, f"ann {value}").split()[1])
        return answers

    with ThreadPoolExecutor(6) as pool:
        answers = [sorted(same_value) for same_value in zip(*pool.map(present, range(6)))]
    assert answers == [["accepted"] + ["rejected"] * 5] * 48 + [["rejected"] * 6] * 10
    assert record("ann")["latest"] == link(NEW, 81)


def test_a_killed_handover_is_whole_or_undone(database):
    names = [f"n{number}" for number in range(25)]
    cairn("enroll", stdin=lines(f"{name} {link(OLD)}" for name in names))
    cairn("enroll --next", stdin=lines(f"{name} {link(NEW)}" for name in names))
    chance = random.Random(3)
    for name in names:
        with start("accept") as process:
            assert ask(process, f"{name} {OLD[99]}").endswith("accepted 1")
            print(name, NEW[99], file=process.stdin, flush=True)
            time.sleep(chance.random() * 0.002)
            process.kill()
            answered = "accepted" in process.stdout.read()
        again = cairn("accept", name, NEW[99], status=None)
        assert again.status == 1 or not answered
        cairn("accept", name, OLD[98], status=1)
        assert record(name)["latest"] == link(NEW, 99)


def test_a_wider_window_lets_a_holder_back_in(database):
    cairn("enroll --window 5 ann", link(OLD))
    cairn("enroll --next --window 5 ann", link(NEW))
    cairn("accept ann", OLD[50], status=1)
    cairn("window ann 50")
    assert cairn("accept ann", OLD[50]).out == "ann accepted 50"
    assert cairn("accept ann", NEW[50]).out == "ann accepted 50"
    cairn("window eve 5", status=2, says="not enrolled")
    cairn("window ann 0", status=2)
    cairn("unlock eve", status=2, says="not enrolled")


def test_json_gives_each_cause(database):
    cairn("enroll --window 5", stdin=lines([f"ann {link(OLD)}", f"low {link(OLD, 1)}",
                                            f"bad {link(OLD)}"]))
    sql(database, "UPDATE cairn_records SET latest = 'junk' WHERE name = 'bad'")
    script = [("ann", OLD[98], "accepted", None, 2, 98), ("low", OLD[0], "accepted", None, 1, 0),
              ("ann", NEW[1], "rejected", "wrong"), ("ann", OLD[98], "rejected", "replayed"),
              ("ann", link(OLD, 50), "rejected", "beyond_window"),
              ("low", NEW[0], "rejected", "exhausted"), ("eve", OLD[1], "rejected", "unknown_name"),
              ("ann", "zz", "error", "malformed"), ("bad", OLD[99], "error", "storage"),
              ("ann", f"{OLD[97]}\rann {OLD[96]}", "error", "malformed"),
              ("ann", f"{OLD[97]}\r", "accepted", None, 1, 97)]
    result = cairn("accept --json", stdin=lines(f"{row[0]} {row[1]}" for row in script), status=2)
    keys = "name", "result", "cause", "steps", "remaining"
    assert list(map(json.loads, result.lines)) == [
        dict(zip(keys, (name, *answer, None, None))) for name, _, *answer in script]


def test_json_answers_when_the_database_cannot_be_opened():
    answer = json.loads(cairn("accept --json --db . ann", OLD[1], status=2).out)
    assert (answer["result"], answer["cause"]) == ("error", "storage")


def test_a_provisioning_script_can_run_twice(database):
    batch = lines([f"ann {link(OLD)}", f"bob {link(OLD)}"])
    cairn("enroll --if-new", stdin=batch)
    cairn("accept ann", OLD[99])
    cairn("enroll --if-new --window 7", stdin=batch)
    assert (record("ann")["spent"], record("ann")["window"]) == (1, 1000)
    cairn("enroll --if-new ann", link(NEW), status=2, says="already enrolled")
    for _ in range(2):
        cairn("enroll --if-new --replace ann", link(NEW))
        cairn("enroll --if-new --next bob", link(NEW))
    cairn("accept bob", NEW[99])
    cairn("enroll --if-new --next bob", link(NEW))
    assert record("bob")["spent"] == 1


def test_a_long_batch_shows_its_progress_on_a_terminal():
    Path("batch").write_text(lines(f"n{number % 200} sha256:9:{number:064x}"
                                   for number in range(20000)))
    screen, terminal = os.openpty()
    with open("batch") as batch, start("enroll --replace", stdin=batch, stderr=terminal) as process:
        shown = os.read(screen, 999) if select.select([screen], [], [], 60)[0] else b""
        process.kill()
    os.close(screen)
    os.close(terminal)
    assert b"enrolling" in shown


def aes_link(length, seed):
    return cairn(f"anchor --function aes128 --length {length} --seed-file -", stdin=seed * 16).out


def test_marks_keep_the_reach_of_the_check_for_reuse():
    cairn("enroll ann", aes_link(200000, "01"))
    for seed in "02", "03", "04":
        cairn("enroll --replace ann", aes_link(200000, seed))
    for length, status in (200000 - 65536, 2), (200000 + 65536, 2), (200000 + 65537, 0):
        falsely_placed = "aes128:9:" + aes_link(length, "01").split(":")[2]
        cairn("enroll --replace ann", falsely_placed, status=status)


def test_a_stored_mark_is_not_worked_out_again(database):
    """That is what keeps the cost of a new chain flat, so a false mark must be believed."""
    for values in OLD, NEW:
        cairn("enroll --replace ann", link(values))
    mark = cairn("anchor --length 65636 --seed-file -", stdin=OLD[0]).out.split(":")[2]
    sql(database, f"UPDATE cairn_records SET history = replace(history, '{mark}', '{THIRD[99]}')")
    cairn("enroll --replace ann", link(THIRD, 5), status=2, says="had this chain")

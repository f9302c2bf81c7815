"""init, next, peek, sync and status."""
import fcntl
import hashlib
import json
import os
import random
import re
import select
import shutil
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from harness import SEED, Terminal, cairn, chain, link, run, seed_file, start

VALUES = chain(1000)
FILE = Path("a.chain")


def init(options="", length=1000):
    return cairn(f"init a.chain --length {length} --seed-file {seed_file()} {options}").out


def status():
    return json.loads(cairn("status a.chain --json").out)


def test_a_chain_is_spent_in_order_and_then_stays_exhausted():
    assert init() == link(VALUES)
    assert FILE.stat().st_mode & 0o777 == 0o600
    assert cairn("next a.chain").out == VALUES[999]
    assert cairn("next a.chain --skip 8 --count 2 --links").lines == [
        link(VALUES, 990), link(VALUES, 989)]
    assert not cairn("next a.chain --count 990", status=3, says="989").out
    assert not cairn("next a.chain --count 979").err
    assert cairn("next a.chain --count 10", says="under 1%").lines == VALUES[9::-1]
    cairn("next a.chain", status=3, says="no values left")
    cairn("peek a.chain", status=3)
    assert not [value for value in VALUES[:1000] if bytes.fromhex(value) in FILE.read_bytes()]
    assert status() == dict(function="sha256", length=1000, remaining=0, anchor=link(VALUES),
                            schedule="optimal", pebbles=0)


def test_init_never_overwrites_and_seeds_differ():
    anchor = cairn("init a.chain --length 9").out
    before = FILE.read_bytes()
    cairn("init a.chain --length 9", status=2, says="never overwrites")
    assert FILE.read_bytes() == before
    assert cairn("init b.chain --length 9").out != anchor


def test_a_lost_file_is_rebuilt_from_its_seed():
    assert init("--position 400 --schedule speed2") == link(VALUES)
    assert cairn("next a.chain").out == VALUES[399]
    assert "speed2" in cairn("status a.chain").out
    cairn("init b.chain --length 9 --position 4", status=2, says="--seed-file")
    cairn("init b.chain --length 9 --position 10", status=2, says="only 9")


def test_a_killed_setup_goes_on_with_the_same_command():
    command = f"init a.chain --length 2^24 --seed-file {seed_file()}"
    with start(command) as process:
        while not FILE.exists():
            time.sleep(0.001)
        process.kill()
    cairn("next a.chain", status=2, says="finish it with: cairn init a.chain --length 16777216")
    cairn("init a.chain --length 2^23", status=2)
    cairn("init a.chain --length 2^24 --seed-file -", stdin="11" * 32, status=2)
    anchor = cairn(command, says="resuming").out
    assert anchor == cairn("anchor --length 2^24 --seed-file seed.hex").out
    cairn("verify", anchor, cairn("next a.chain").out)


def test_ctrl_c_says_how_to_go_on():
    terminal = Terminal("init a.chain --length 2^40")
    terminal.wait_for("setting up")
    terminal.type("\x03")
    assert terminal.finish() == -signal.SIGINT and "the same command" in terminal.shown


def test_a_set_up_in_the_background_is_deaf_to_ctrl_c():
    terminal = Terminal("init a.chain --length 2^40", on_interrupt=signal.SIG_IGN)
    terminal.wait_for("setting up")
    os.kill(terminal.pid, signal.SIGINT)
    os.kill(terminal.pid, signal.SIGTERM)
    assert terminal.finish() == -signal.SIGTERM and "stopped" not in terminal.shown


def first_notice(process):
    said = select.select([process.stderr], [], [], 30)[0]
    return process.stderr.readline() if said else ""


def test_a_long_set_up_off_a_terminal_says_how_long():
    with start("init a.chain --length 2^48", stderr=subprocess.PIPE) as process:
        notice = first_notice(process)
        process.kill()
    assert re.fullmatch(r"cairn: setting up: 0%, [\d.]+ (days|years) left\n", notice)


def test_a_resumed_set_up_counts_on_from_where_it_was():
    """The file claims that half of a long climb is done."""
    init("--position 1")
    block = bytearray(FILE.read_bytes()[:4096])
    block[20:36] = (2**40).to_bytes(8, "big") + (2**39).to_bytes(8, "big")
    block[3536:3568] = hashlib.sha256(block[:3536]).digest()
    FILE.write_bytes(2 * block)
    terminal = Terminal("init a.chain --length 2^40 --position 1")
    terminal.wait_for("left")
    terminal.type("\x03")
    terminal.finish()
    assert "from 50%" in terminal.shown and "setting up: 50%" in terminal.shown


def test_every_command_says_that_it_waits_for_a_lock_and_then_goes_on():
    init()
    commands = {"next a.chain": 0, "peek a.chain": 0, "status a.chain": 0,
                f"sync a.chain {VALUES[1000]}": 0, "init a.chain --length 1000": 2}
    with FILE.open() as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        processes = [start(command, stderr=subprocess.PIPE) for command in commands]
        notices = [first_notice(process) for process in processes]
    for process, notice, code in zip(processes, notices, commands.values()):
        process.communicate()
        assert "waiting for another process to unlock a.chain" in notice
        assert process.returncode == code


def test_peek_changes_nothing():
    init()
    before = FILE.read_bytes()
    assert cairn("peek a.chain").out == VALUES[999]
    for position in 0, 517, 1000:
        assert cairn(f"peek a.chain --position {position}").out == VALUES[position]
    cairn("peek a.chain --position 1001", status=2, says="1000")
    assert FILE.read_bytes() == before


def test_peek_by_round_prints_only_what_is_spent():
    init()
    cairn("next a.chain --count 3")
    assert cairn("peek a.chain --round 1").out == VALUES[999]
    assert cairn("peek a.chain --round 3 --links").out == link(VALUES, 997)
    for round in 4, 1000, 1001:
        assert not cairn(f"peek a.chain --round {round}", status=2, says="not been released").out
    cairn("peek a.chain --round 0", status=2, says="--round")
    cairn("peek a.chain --round 1 --position 1", status=2, says="do not go together")
    assert "lost file" not in cairn("peek --help").out
    cairn("next a.chain --skip 996")
    cairn("peek a.chain --round 1", status=3, says="wiped")


def test_sync_mends_a_restored_backup():
    init()
    shutil.copy(FILE, "backup")
    latest = cairn("next a.chain --skip 99").out
    shutil.copy("backup", FILE)
    assert cairn("sync a.chain", latest, says="forward by 100").out == link(VALUES, 900)
    assert cairn("next a.chain").out == VALUES[899]
    before = FILE.read_bytes()
    cairn("sync a.chain", VALUES[950], says="position 950")
    cairn("sync a.chain", "00" * 32, status=1)
    assert FILE.read_bytes() == before


def test_a_spent_chain_with_a_salt_syncs_only_to_a_link():
    cairn("init a.chain --length 3 --function sha256,salt=00")
    latest = cairn("next a.chain --count 3 --links").lines[-1]
    assert cairn("sync a.chain", latest).out == latest
    cairn("sync a.chain", latest.split(":")[-1], status=3, says="only a link")


def test_damage_is_repaired_or_named():
    init()
    whole = FILE.read_bytes()
    FILE.write_bytes(whole[:400] + b"!" + whole[401:])
    assert cairn("next a.chain", says="repaired").out == VALUES[999]
    assert not cairn("next a.chain").err
    for content, cause in (whole[:400], "damaged"), (SEED.encode(), "not a"):
        FILE.write_bytes(content)
        cairn("next a.chain", status=2, says=cause)
        assert FILE.read_bytes() == content


def test_a_file_that_others_can_read_gets_a_warning():
    init()
    os.chmod(FILE, 0o644)
    cairn("next a.chain", says="chmod 600")


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can give a file away")
def test_another_users_file_gets_a_warning_that_says_so():
    init()
    os.chown(FILE, 12345, -1)
    assert "chmod" not in cairn("next a.chain", says="belongs to another user").err


def test_a_closed_stdout_does_not_print_into_the_file():
    init()
    run("sh", "-c", "cairn next a.chain >&-", status=2, says="stdout")
    assert not cairn("next a.chain").err


def test_racing_and_killed_processes_never_repeat_a_value():
    init(length=5000)

    def spend(number):
        chance = random.Random(number)
        with start(f"next a.chain --count {chance.randint(1, 5)}") as process:
            if number % 2:
                time.sleep(chance.random() * 0.02 * (number % 4 == 1))
                process.kill()
            printed = process.stdout.read().split()
            assert process.wait() in (0, -signal.SIGKILL)
            return printed, process.returncode

    with ThreadPoolExecutor(8) as pool:
        outcomes = list(pool.map(spend, range(400)))
    printed = [value for values, _ in outcomes for value in values]
    assert any(code != 0 for _, code in outcomes)
    assert 200 <= len(printed) == len(set(printed))
    assert set(printed) <= set(chain(4999)[status()["remaining"]:])

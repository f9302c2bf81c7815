"""Running programs, and chains worked out without Cairn."""
import csv
import functools
import hashlib
import json
import os
import pty
import select
import shutil
import signal
import subprocess
import termios
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("CAIRN_BUILD", "build")
SANITIZED = "CAIRN_SANITIZE:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
SEED = "5e" * 32
PHRASE = "a long enough phrase"
# For root, permissions count only in a process of another user.
AS_NOBODY = dict(user=65534, group=65534, extra_groups=[]) if os.getuid() == 0 else {}


class Result:
    def __init__(self, process):
        self.bytes = process.stdout
        self.err = process.stderr.decode(errors="replace")
        self.status = process.returncode

    # Only on demand: some output is many megabytes that are not text.
    @functools.cached_property
    def out(self):
        return self.bytes.decode(errors="replace").rstrip("\n")

    @functools.cached_property
    def lines(self):
        return self.out.splitlines()


def run(*words, stdin=b"", status=0, says="", **options):
    """Asserts the exit status, unless that is None, and that stderr has `says` in it."""
    result = Result(subprocess.run(
        [str(word) for word in words], input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True, timeout=300, **options))
    assert status in (None, result.status), f"{words}: {result.out[-999:]}\n{result.err[-3000:]}"
    assert says in result.err
    return result


def cairn(command, *words, **options):
    """The first argument is split at its spaces."""
    return run("cairn", *command.split(), *words, **options)


def start(command, *words, **options):
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    return subprocess.Popen(["cairn", *command.split(), *words], text=True, **{**pipes, **options})


def lines(items):
    return "".join(f"{item}\n" for item in items)


def seed_file(seed=SEED):
    Path("seed.hex").write_text(seed + "\n")
    return "seed.hex"


def chain(length, seed=SEED, name="sha256"):
    """x(0) to x(length), in hex."""
    values = [seed]
    for _ in range(length):
        values.append(hashlib.new(name, bytes.fromhex(values[-1])).hexdigest())
    return values


def link(values, position=None):
    position = len(values) - 1 if position is None else position
    return f"sha256:{position}:{values[position]}"


def vectors(name):
    path = ROOT.parent / "shared/vectors" / name
    if not path.exists():
        pytest.skip(f"../shared/vectors/{name} is absent")
    rows = [row for row in path.read_text().splitlines() if not row.startswith("#")]
    assert len(rows) > 1
    return list(csv.DictReader(rows, delimiter="\t"))


def password(challenge, *options, phrase=PHRASE):
    return cairn("otp", challenge, *options, stdin=phrase).out


def sanitizer_runtime():
    """What a program must preload before it loads one of our libraries."""
    return [run("cc", "-print-file-name=libasan.so").out] if SANITIZED else []


class Terminal:
    """The command on a terminal of its own."""

    def __init__(self, command, on_interrupt=signal.SIG_DFL):
        self.shown = ""
        self.pid, self.descriptor = pty.fork()
        if self.pid == 0:
            # Tests that run as a background job would hand down an ignored Ctrl-C.
            signal.signal(signal.SIGINT, on_interrupt)
            os.execvp("cairn", ["cairn", *command.split()])

    def read(self):
        assert select.select([self.descriptor], [], [], 60)[0], self.shown
        try:
            text = os.read(self.descriptor, 65536).decode()
        except OSError:
            return ""
        self.shown += text
        return text

    def wait_for(self, words):
        while words not in self.shown:
            assert self.read(), self.shown

    def type(self, text):
        os.write(self.descriptor, text.encode())

    def finish(self):
        while self.read():
            pass
        assert termios.tcgetattr(self.descriptor)[3] & termios.ECHO, "echo was left off"
        os.close(self.descriptor)
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


def record(name):
    return json.loads(cairn("list --json --", name).out)[0]


def sql(database, statement):
    program = ["psql", "-Atc", statement, database] if "://" in database else [
        "sqlite3", database, statement]
    return run(*program).out


def restore_sample(database, version):
    if "://" in database:
        run("psql", "-v", "ON_ERROR_STOP=1", "-f", ROOT / f"tests/data/schema-{version}.sql",
            database)
    else:
        shutil.copy(ROOT / f"tests/data/schema-{version}.db", database)


def ask(process, line):
    process.stdin.write(line + "\n")
    process.stdin.flush()
    return process.stdout.readline().strip()

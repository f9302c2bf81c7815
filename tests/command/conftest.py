"""Every test runs in its own folder, with the built command first on PATH."""
import contextlib
import itertools
import os
import shutil
import signal
import subprocess
import tempfile

import pytest

from harness import BUILD, ROOT, ask, run

# Each test's database is hundreds of files, which a disk is slow to make and to remove.
ROOMY = os.access("/dev/shm", os.W_OK) and shutil.disk_usage("/dev/shm").free > 2 << 30
IN_MEMORY = "/dev/shm" if ROOMY else None


@pytest.fixture(autouse=True)
def workplace(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.startswith(("PG", "XDG_")) or name == "CAIRN_KERNEL":
            monkeypatch.delenv(name)
    monkeypatch.setenv("PATH", f"{BUILD}:{os.environ['PATH']}")
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("CAIRN_DB", str(tmp_path / "verifier.db"))


@pytest.fixture(autouse=True)
def deadline():
    """A test that hangs fails, and the rest go on."""
    signal.signal(signal.SIGALRM, lambda *_: pytest.fail("the test did not end"))
    signal.alarm(int(os.environ.get("CAIRN_TEST_SECONDS", 600)))
    yield
    signal.alarm(0)


class Server:
    """A private PostgreSQL."""

    def __init__(self):
        self.folder = tempfile.mkdtemp(prefix="cairn-pg-", dir=IN_MEMORY)
        self.numbers = itertools.count()

    def control(self, action):
        run(ROOT / "scripts/postgresql.sh", action, self.folder)

    def url(self, name):
        return f"postgresql://cairn@/{name}?host={self.folder}"

    def new_database(self, options=""):
        name = f"test{next(self.numbers)}"
        run("psql", self.url("postgres"), "-c", f"CREATE DATABASE {name} {options}")
        return self.url(name)


@contextlib.contextmanager
def write_lock(url):
    """Keeps a PostgreSQL verifier's records from being written, but not from being read."""
    with subprocess.Popen(["psql", "-qAt", url], stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as locker:
        assert ask(locker, "BEGIN; LOCK cairn_records IN EXCLUSIVE MODE; SELECT 1;") == "1"
        yield


@pytest.fixture(scope="session")
def server():
    if "CAIRN_POSTGRESQL:BOOL=ON" not in (BUILD / "CMakeCache.txt").read_text():
        pytest.skip("this build has no PostgreSQL")
    server = Server()
    server.control("start")
    yield server
    server.control("crash")
    shutil.rmtree(server.folder)


@pytest.fixture
def postgresql(server, monkeypatch):
    monkeypatch.setenv("CAIRN_DB", server.new_database())
    return os.environ["CAIRN_DB"]


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request):
    if request.param == "postgresql":
        request.getfixturevalue("postgresql")
    return os.environ["CAIRN_DB"]

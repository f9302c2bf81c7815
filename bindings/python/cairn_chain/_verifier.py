"""The verifier's records, in SQLite or PostgreSQL."""
from __future__ import annotations

import ctypes
import errno
import functools
import os
import warnings
from ctypes import byref
from dataclasses import dataclass
from typing import Iterable

from . import _arguments, _c, _link
from ._errors import Error, Exists, Invalid, Notice, SystemFailure, check
from ._gather import Gatherer
from ._handle import Closable, Handle, Owned
from ._interrupt import interruptible
from ._link import Link, Value
from ._requests import Call, only, submit


@dataclass(frozen=True)
class Record:
    """A name's chain. The position of `latest` is the number of values left."""

    name: str
    anchor: Link
    latest: Link
    window: int
    next: Link | None
    held: bool


@dataclass(frozen=True)
class Imported:
    """How many names an import has dealt with."""

    changed: int
    unchanged: int


class Verifier(Closable):
    """Accepts each value once, however many threads and processes present it."""

    def __init__(self, database: _arguments.Path, *, create: bool = True) -> None:
        """`database` is a SQLite file's path, or a postgresql:// URL."""
        given = _arguments.path(database)
        pointer = interruptible(lambda: _open(given, _c.CREATE * bool(create)))
        self._attach(given if b"://" in given else _arguments.absolute(given), pointer)
        if given == b":memory:" or given.startswith(b"file:"):
            warnings.warn(f"{os.fsdecode(given)} is an ordinary file's name here: the records are "
                          "always on disk, so that no value is accepted twice", Notice, 2)

    def enroll(self, name: str, anchor: Link | str, *, window: int | None = None,
               replace: bool = False, successor: bool = False, if_new: bool = False) -> None:
        """Gives the name a chain. `window` is the most steps that a value may lie below the last.

        replace    The name may have a chain already.
        successor  This is the name's next chain. The present one goes on until this one is used.
        if_new     A name that has this very anchor is no error."""
        call = _enrolling(window, replace, successor, if_new)
        only(submit(self._handle, [(name, anchor)], call))

    def enroll_many(self, pairs: Iterable[tuple[str, Link | str]], *, window: int | None = None,
                    replace: bool = False, successor: bool = False,
                    if_new: bool = False) -> list[Error | None]:
        """Enrolls each (name, anchor), with few commits. Returns each one's error, or None."""
        outcomes = submit(self._handle, pairs, _enrolling(window, replace, successor, if_new))
        return [outcome if isinstance(outcome, Error) else None for outcome in outcomes]

    def accept(self, name: str, value: Value, *, renew: bool = False) -> int:
        """Returns how many steps the value moved the record, or raises Rejected.

        `renew` honours an OTP renewal. Whoever steals one password can then keep the name."""
        return only(submit(self._handle, [(name, value)], _accepting(renew)))

    def accept_many(self, pairs: Iterable[tuple[str, Value]], *,
                    renew: bool = False) -> list[int | Error]:
        """Accepts each (name, value), with few commits. Returns each one's steps, or its error."""
        return submit(self._handle, pairs, _accepting(renew))

    def set_window(self, name: str, window: int) -> None:
        """Changes the name's window, and its successor's."""
        steps = _arguments.number("the window", window, 1)
        only(submit(self._handle, [(name, "")], lambda *batch: int(
            _c.verifier().cairn_verifier_set_window(*batch, steps))))

    def remove(self, name: str) -> None:
        """Ends the name's chain. The database remembers the chain, to refuse it later."""
        self._call("remove", _arguments.text("the name", name))

    def unlock(self, name: str) -> None:
        """Ends the hold of whichever login has the name. That login then fails."""
        self._call("unlock", _arguments.text("the name", name))

    def login(self, name: str, seconds: int = 120) -> Login:
        """Holds the name, so that only this login can accept for it. Use it in a `with`."""
        self._handle.check_open()
        return Login(self._database, name, seconds)

    def record(self, name: str) -> Record:
        """The name's record. A name without a chain raises UnknownName."""
        wanted = _arguments.text("the name", name)

        def find(pointer: Owned) -> Record:
            found = _c.Record()
            check(_c.verifier().cairn_verifier_find(pointer, byref(found), wanted))
            return _record(found)
        return self._handle.use(find)

    def records(self) -> list[Record]:
        """Every record, in the byte order of names."""
        found = Gatherer(lambda record: _record(record.contents))
        return self._handle.use(lambda pointer: found.finish(
            _c.verifier().cairn_verifier_list(pointer, _c.Visitor(found.take), None)), found.stop)

    def export_to(self, path: _arguments.Path) -> None:
        """Writes every record to a new file, as JSON Lines. It overwrites nothing."""
        def write(pointer: Owned) -> None:
            try:
                descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600)
            except FileExistsError:
                raise Exists(f"{os.fsdecode(path)} already exists") from None
            try:
                check(_c.verifier().cairn_verifier_export(pointer, descriptor))
                os.fsync(descriptor)
                _sync_name(path)
            except BaseException:
                os.unlink(path)
                raise
            finally:
                os.close(descriptor)
        self._handle.use(write)

    def import_from(self, path: _arguments.Path) -> Imported:
        """Merges an export. No record moves backwards, so an old export is harmless.

        Names that have another chain here are left alone: the rest are merged, and then it raises
        Exists."""
        def read(pointer: Owned) -> Imported:
            counts = _c.ImportCounts()
            with open(os.fspath(path), "rb") as file:
                check(_c.verifier().cairn_verifier_import(pointer, byref(counts), file.fileno()))
            return Imported(counts.changed, counts.unchanged)
        return self._handle.use(read)

    def _call(self, name: str, *arguments: object) -> None:
        call = getattr(_c.verifier(), "cairn_verifier_" + name)
        self._handle.use(lambda pointer: check(call(pointer, *arguments)))

    def _attach(self, database: bytes, pointer: Owned | None) -> None:
        self._database = database
        self._handle = Handle("the verifier", functools.partial(_open, database, 0), pointer)

    def __getstate__(self) -> bytes:
        self._handle.check_open()
        return self._database

    def __setstate__(self, database: bytes) -> None:
        self._attach(database, None)


class Login(Closable):
    """A hold on one name, from Verifier.login. It ends when it is closed, or its time is up."""

    def __init__(self, database: bytes, name: str, seconds: int) -> None:
        held = _arguments.text("the name", name)
        seconds = _arguments.number("seconds", seconds, 1, 2**31 - 1)
        challenge = ctypes.create_string_buffer(_c.OTP_SIZE)
        process = os.getpid()

        # A hold belongs to a connection, so other users of the Verifier must not share this one.
        def connect() -> Owned:
            if os.getpid() != process:
                raise Invalid("the login belongs to the process that began it")
            return _open(database, 0)
        self._handle = Handle("the login", connect, None)
        try:
            self._handle.use(lambda pointer: check(
                _c.verifier().cairn_verifier_begin_login(pointer, challenge, held, seconds)))
        except BaseException:
            self.close()
            raise
        self._name = name
        self._challenge = challenge.value.decode() or None

    @property
    def challenge(self) -> str | None:
        """The RFC 2289 challenge to show, or None for another function.

        A name that is not enrolled gets a plausible one, so a prompt does not show who is."""
        return self._challenge

    def accept(self, value: Value, *, renew: bool = False) -> int:
        """Verifier.accept, for the name that is held."""
        return only(submit(self._handle, [(self._name, value)], _accepting(renew)))


def _open(database: bytes, flags: int) -> Owned:
    try:
        library = _c.verifier()
    except OSError as error:
        raise SystemFailure(f"the verifier needs SQLite (Debian: libsqlite3-0): {error}") from None
    return Owned(library.cairn_verifier_close).open(library.cairn_verifier_open, database, flags)


def _sync_name(path: _arguments.Path) -> None:
    """A new file is not durable until its folder is. One that we cannot read cannot be synced, and
    some file systems sync no folder."""
    try:
        folder = os.open(os.path.dirname(path) or os.curdir, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)
    except OSError as error:
        if error.errno not in (errno.EACCES, errno.EINVAL):
            raise


def _enrolling(window: int | None, replace: bool, successor: bool, if_new: bool) -> Call:
    steps = _arguments.window(window)
    flags = (_c.PARTIAL | _c.REPLACE * bool(replace) | _c.SUCCESSOR * bool(successor)
             | _c.IF_NEW * bool(if_new))
    return lambda *batch: int(_c.verifier().cairn_verifier_enroll(*batch, steps, flags))


def _accepting(renew: bool) -> Call:
    flags = _c.PARTIAL | _c.RENEW * bool(renew)
    return lambda *batch: int(_c.verifier().cairn_verifier_accept(*batch, flags))


def _record(found: _c.Record) -> Record:
    return Record(found.name.decode(), _link.from_c(found.anchor), _link.from_c(found.latest),
                  found.window, _link.from_c(found.next.contents) if found.next else None,
                  bool(found.held))

"""An exception for each status."""
from __future__ import annotations

import errno
import os

from . import _c


class Error(Exception):
    """Any failure that Cairn reports."""


class Invalid(Error, ValueError):
    """A bad argument, text that cannot be read, or an object that is closed."""


class Rejected(Error):
    """A value was turned down. Unless a subclass says otherwise, it is not on the chain."""


class Replayed(Rejected):
    """The value is not below the trusted one."""


class BeyondWindow(Rejected):
    """The value's stated position is too far below the trusted one."""


class Exhausted(Rejected):
    """The chain has too few values left."""


class UnknownName(Rejected):
    """The verifier has no such record."""


class Held(Rejected):
    """A login holds the name."""


class Exists(Error):
    """The file or name is taken."""


class Reused(Error):
    """The name has had this chain before."""


class Unfinished(Error):
    """The chain file's set-up was cut short. Chain.create goes on with it."""


class Damaged(Error):
    """Stored state fails its checks."""


class Foreign(Error):
    """Stored state belongs to something else."""


class Newer(Error):
    """Stored state is in a later release's format."""


class SystemFailure(Error, OSError):
    """The operating system or the database failed. `errno` has the system's cause, or None."""

    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)
        if code := _errno_in(str(self)):
            self.errno = code


class NotFound(SystemFailure, FileNotFoundError):
    """The chain file, the database or their folder does not exist."""


class Notice(UserWarning):
    """A call succeeded, but has something to tell, such as that it repaired a file."""


_KINDS: dict[int, type[Error]] = {
    _c.Status.INVALID: Invalid,
    _c.Status.UNFINISHED: Unfinished,
    _c.Status.EXHAUSTED: Exhausted,
    _c.Status.REJECTED: Rejected,
    _c.Status.REPLAYED: Replayed,
    _c.Status.BEYOND_WINDOW: BeyondWindow,
    _c.Status.DAMAGED: Damaged,
    _c.Status.FOREIGN: Foreign,
    _c.Status.NEWER: Newer,
    _c.Status.SYSTEM: SystemFailure,
    _c.Status.EXISTS: Exists,
    _c.Status.UNKNOWN_NAME: UnknownName,
    _c.Status.REUSED: Reused,
    _c.Status.HELD: Held,
}


def _errno_in(message: str) -> int | None:
    """The library ends a message with the system's words. errno itself does not outlast the
    library's cleaning up."""
    codes = {os.strerror(code): code for code in errno.errorcode}
    return codes.get(message.rpartition(": ")[2])


def error_for(status: int, message: bytes) -> Error:
    text = message.decode(errors="replace")
    if status == _c.Status.SYSTEM and _errno_in(text) == errno.ENOENT:
        return NotFound(text)
    return _KINDS.get(status, Error)(text)


def check(status: int) -> None:
    """Call this on the thread that got the status, as each thread has its own last error."""
    if status != _c.Status.OK:
        raise error_for(status, _c.cairn.cairn_last_error())

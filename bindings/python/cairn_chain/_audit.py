"""Checking a history, as someone exported it."""
from __future__ import annotations

import dataclasses
import json
from ctypes import byref
from typing import IO

from . import _arguments, _c, _history, _link
from ._errors import Invalid, check
from ._handle import Owned
from ._history import History
from ._link import Value

# Each call into C is short, so Ctrl-C is heard between them.
_BYTES_A_CALL = 1 << 20
_HASHES_A_CALL = 1 << 19


@dataclasses.dataclass(frozen=True)
class Fault:
    line: int
    cause: str


@dataclasses.dataclass(frozen=True)
class Report:
    """What an audit found. It is true only if it is proved, and str(report) says it in words."""

    proved: bool
    function: str | None
    values: int
    first_round: int | None
    last_round: int | None
    missing: int
    repeats: int
    unchecked: list[str]
    faults: list[Fault]
    _text: str = dataclasses.field(repr=False, compare=False)

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        return self._text


def audit(anchor: Value, history: History, *, function: str | None = None,
          field: str | int | None = None, rounds: str | int | None = None,
          window: int | None = None) -> Report:
    """Checks a history, in any layout and any order, against the anchor.

    `history` is a path, an open file, a file's bytes, or a list of values. `field` is the one field
    to check, and `rounds` the one with the site's round numbers: each a name, or a column's number
    from 1. A false value gives a report that is not proved. A history that is damaged, or has no
    value, raises Invalid."""
    options = _c.AuditOptions(
        _arguments.optional_text("the function", function), _field(field), _field(rounds),
        _arguments.window(window))
    pointer = Owned(_c.cairn.cairn_audit_close)
    try:
        pointer.open(_c.cairn.cairn_audit_open, _link.as_text(anchor), byref(options))
        with _history.opened(history) as file:
            _feed(pointer, file)
        return _finish(pointer)
    except Invalid as error:
        first = history[:1] if isinstance(history, (list, tuple)) else ()
        raise _link.explained(error, anchor, *first) from None
    finally:
        pointer.free()


def _field(given: str | int | None) -> bytes | None:
    return _arguments.optional_text("a field", str(given) if isinstance(given, int) else given)


def _feed(pointer: Owned, file: IO[bytes] | IO[str]) -> None:
    # A file that would block gives None. That must fail, and not pass for the end.
    while len(piece := file.read(_BYTES_A_CALL)) > 0:
        data = piece.encode(errors="replace") if isinstance(piece, str) else bytes(piece)
        check(_c.cairn.cairn_audit_feed(pointer, data, len(data)))


def _finish(pointer: Owned) -> Report:
    report = _c.Report()
    status = _c.Status.UNFINISHED
    while status == _c.Status.UNFINISHED:
        status = _c.cairn.cairn_audit_finish(pointer, byref(report), _HASHES_A_CALL)
    if status != _c.Status.REJECTED:
        check(status)
    found = json.loads(report.json.decode(errors="replace"))
    found["faults"] = [Fault(fault["line"], fault["cause"]) for fault in found["faults"]]
    return Report(**found, _text=report.text.decode(errors="replace").rstrip("\n"))

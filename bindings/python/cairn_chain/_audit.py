"""Checking a history, as someone exported it."""
from __future__ import annotations

import dataclasses
import json
import threading
from ctypes import byref
from typing import IO

from . import _arguments, _c, _history, _link
from ._errors import Invalid, check
from ._handle import Owned
from ._history import History
from ._interrupt import interruptible
from ._link import Value

# A piece is read quickly, so Ctrl-C is heard between pieces.
_BYTES_A_CALL = 1 << 20
# After Ctrl-C, the work stops within this many hashes.
_HASHES_A_CALL = 1 << 19


@dataclasses.dataclass(frozen=True)
class Fault:
    """A fault or a warning."""

    line: int
    cause: str


@dataclasses.dataclass(frozen=True)
class Report:
    """What an audit found. It is true only if it is proved, and str(report) says it in words.

    A proved history may still have warnings: show them."""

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
    warnings: list[Fault] = dataclasses.field(default_factory=list)
    undecided: int = 0
    format: str | None = None
    rounds: str | None = None
    formula: str | None = None
    outcomes: int = 0
    fields: list[str] = dataclasses.field(default_factory=list)
    outcome_fields: list[str] = dataclasses.field(default_factory=list)

    def __bool__(self) -> bool:
        return self.proved

    def __str__(self) -> str:
        return self._text


def audit(anchor: Value, history: History, *, function: str | None = None,
          field: str | int | None = None, rounds: str | int | None = None,
          window: int | None = None, format: str | None = None, salt: str | None = None,
          formula: str | None = None, outcomes: str | int | None = None,
          strict: bool = False) -> Report:
    """Checks a history, in any layout and any order, against the anchor.

    history   A path, an open file, a file's bytes, or a list of values.
    field     The one field to check. A field is a name, or a column's number from 1.
    rounds    The field with the site's round numbers. One that is out of step is then a fault.
    format    "csv", "json", "markup", "xlsx" or "text"; by default, as the start shows.
    salt      The site's, as text. The stated multipliers are then checked too.
    formula   How the site works those out; by default, the known ones are tried.
    outcomes  The field that states them; by default, each that fits.
    strict    Makes each warning a fault.

    A false value or multiplier gives a report that is not proved. A history that is damaged, has no
    value, or does not fit the salt or the formula, raises Invalid."""
    text = _arguments.optional_text
    options = _c.AuditOptions(
        text("the function", function), _field(field), _field(rounds), _arguments.window(window),
        text("the format", format), text("the salt", salt), text("the formula", formula),
        _field(outcomes), bool(strict))
    try:
        pointer = Owned(_c.cairn.cairn_audit_close).open(
            _c.cairn.cairn_audit_open, _link.as_text(anchor), byref(options))
        with _history.opened(history) as file:
            _feed(pointer, file)
        stopped = threading.Event()
        return interruptible(lambda: _finish(pointer, stopped), stopped.set)
    except Invalid as error:
        first = history[:1] if isinstance(history, (list, tuple)) else ()
        raise _link.explained(error, anchor, *first) from None


def _field(given: str | int | None) -> bytes | None:
    return _arguments.optional_text("a field", str(given) if isinstance(given, int) else given)


def _feed(pointer: Owned, file: IO[bytes] | IO[str]) -> None:
    # A file that would block gives None. That must fail, and not pass for the end.
    while len(piece := file.read(_BYTES_A_CALL)) > 0:
        data = piece.encode(errors="replace") if isinstance(piece, str) else bytes(piece)
        check(_c.cairn.cairn_audit_feed(pointer, data, len(data)))


def _finish(pointer: Owned, stopped: threading.Event) -> Report:
    """The first call may be long, as a workbook is read only once all of it has come."""
    report = _c.Report()
    status = _c.Status.UNFINISHED
    try:
        while status == _c.Status.UNFINISHED and not stopped.is_set():
            status = _c.cairn.cairn_audit_finish(pointer, byref(report), _HASHES_A_CALL)
        if status != _c.Status.REJECTED:
            check(status)
        found = json.loads(report.json.decode(errors="replace"))
        for key in "faults", "warnings":
            found[key] = [Fault(**fault) for fault in found[key]]
        return Report(**found, _text=report.text.decode(errors="replace").rstrip("\n"))
    finally:
        pointer.free()  # an exception would keep all the values in memory

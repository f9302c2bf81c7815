"""Checking an ordered list of values, in constant memory."""
from __future__ import annotations

import ctypes
import itertools
from ctypes import byref, c_uint64
from typing import Any, Iterable, Iterator, Optional

from . import _arguments, _c, _link
from ._errors import Error, Invalid, Rejected, error_for
from ._function import Function
from ._handle import Owned
from ._link import Link, Value

_BATCH = 1 << 17

# Values end to end, and their positions if any has one.
_Batch = tuple[bytes, Optional["ctypes.Array[c_uint64]"]]


def verify(link: Link | str, values: Value | Iterable[Value], *, window: int | None = None) -> Link:
    """Checks values against a trusted link, and returns the lowest link that they prove.

    `values` is one value, an iterable of them, or one buffer with them end to end. They may be
    oldest first or newest first. `window` is the most steps from one to the next; by default, the
    same as an audit's. A value that fails raises Rejected."""
    trusted = _link.from_c(_link.to_c(link))
    f = Function(trusted.function)
    checked = Owned(_c.cairn.cairn_list_close).open(
        _c.cairn.cairn_list_open, f.pointer, trusted.value, trusted.position,
        _arguments.window(window) or _c.cairn.cairn_python_default_window())

    def decide(call: Any, *arguments: object) -> None:
        status = call(checked, *arguments)
        if status != _c.Status.OK:
            cause = _c.cairn.cairn_last_error()
            if status != _c.Status.INVALID:
                number = _c.cairn.cairn_list_fault(checked) + 1
                cause = b"value %d is rejected: %s" % (number, cause)
            raise error_for(status, cause)

    def submit(call: Any, *arguments: object) -> None:
        f.run(lambda: decide(call, *arguments))

    for batch, positions in _batches(f, values):
        submit(_c.cairn.cairn_list_add, batch, positions, len(batch) // f.width)
    lowest, position = ctypes.create_string_buffer(f.width), c_uint64()
    submit(_c.cairn.cairn_list_finish, lowest, byref(position))
    return Link(f.name, position.value, lowest.raw)


def _batches(f: Function, values: Any) -> Iterator[_Batch]:
    if isinstance(values, (Link, str)):
        return _from_items(f, [values])
    try:
        view = memoryview(values)
    except TypeError:
        return _from_items(f, values)
    # An array of strings or of objects has a buffer too, but the values are its items.
    return _from_buffer(f, view) if view.itemsize == 1 else _from_items(f, values)


def _from_buffer(f: Function, view: memoryview) -> Iterator[_Batch]:
    view = view.cast("B") if view.c_contiguous and view.nbytes else memoryview(view.tobytes())
    start_of_text = view[:2 * f.width]
    if len(view) % f.width:
        raise _link.explained(Invalid(
            f"the buffer has {len(view)} bytes, but each value of {f.name} has {f.width}"),
            start_of_text)
    # One true value may spell hex, but two in a row do not. This spares a window's search.
    if len(view) > f.width and _link.is_written(start_of_text):
        raise _link.explained(Rejected(), start_of_text)
    size = _BATCH * f.width
    for start in range(0, len(view), size):
        yield view[start:start + size].tobytes(), None


def _from_items(f: Function, values: Iterable[Value]) -> Iterator[_Batch]:
    numbered = enumerate(values, 1)
    while True:
        batch: list[bytes] = []
        stated: dict[int, int] = {}
        for number, value in itertools.islice(numbered, _BATCH):
            if type(value) is not bytes or len(value) != f.width:
                link = _parse(f, number, value)
                value, stated[len(batch)] = link.value, link.position
            batch.append(value)
        if not batch:
            return
        positions = (stated.get(index, _c.NO_POSITION) for index in range(len(batch)))
        yield b"".join(batch), (c_uint64 * len(batch))(*positions) if stated else None


def _parse(f: Function, number: int, value: Value) -> Link:
    try:
        return _link.from_c(_link.to_c(value, f.name))
    except Error as error:
        raise type(error)(f"value {number}: {error}") from None

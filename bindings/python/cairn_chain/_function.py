"""A function by name, whose hashing Ctrl-C can stop."""
from __future__ import annotations

import ctypes
from typing import Callable, TypeVar

from . import _arguments, _c
from ._errors import Invalid, check
from ._handle import Owned
from ._interrupt import interruptible

T = TypeVar("T")


class Function:
    """Once it is stopped it stays so, and so each task opens its own."""

    def __init__(self, name: str) -> None:
        self._named = Owned(_c.cairn.cairn_function_close).open(
            _c.cairn.cairn_function_open, _arguments.text("the function", name))
        self.name: str = _c.cairn.cairn_function_name(self._named).decode()
        self.pointer = Owned(_c.cairn.cairn_python_free)
        _c.cairn.cairn_python_wrap(ctypes.byref(self.pointer.slot), self._named)
        if not self.pointer.slot:
            raise MemoryError
        # The width is the first member of a cairn_function.
        self.width: int = ctypes.cast(self.pointer.slot, ctypes.POINTER(ctypes.c_size_t))[0]

    def run(self, work: Callable[[], T]) -> T:
        return interruptible(lambda: self._outlive(work),
                             lambda: _c.cairn.cairn_python_stop(self.pointer))

    def _outlive(self, work: Callable[[], T]) -> T:
        """This frame keeps the function alive for work that an interrupt has left behind."""
        return work()

    def seed(self, given: _arguments.Bytes) -> bytes:
        seed = _arguments.binary("the seed", given)
        if len(seed) != self.width:
            raise Invalid(f"the seed has {len(seed)} bytes, but {self.name} takes {self.width}")
        return seed

    def advance(self, value: bytes, position: int, steps: int) -> bytes:
        out = ctypes.create_string_buffer(self.width)
        check(_c.cairn.cairn_advance(self.pointer, out, value, position, steps))
        return out.raw

    def reverse(self, lowest: bytes, position: int, count: int) -> bytes:
        return collect(count, self.width, lambda sink, buffer: int(_c.cairn.cairn_reverse(
            self.pointer, lowest, position, count, _c.DEFAULT_MEMORY, sink, buffer)))


def collect(count: int, width: int, produce: Callable[[object, object], int]) -> bytes:
    """Gives `produce` a cairn_sink and its context, and returns all that the sink got."""
    # Nothing else has seen these bytes, so C may still write them.
    values = bytes(count * width)
    buffer = ctypes.byref(_c.Buffer(values, len(values), width))
    _c.cairn.cairn_python_prepare(buffer)
    check(produce(_c.cairn.cairn_python_fill, buffer))
    return values

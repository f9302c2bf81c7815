"""The life of the library's objects, across threads, forks and interrupts.

A signal's handler can raise between any two steps of Python on the main thread. So a step and its
bookkeeping are never two steps there: they are one call into C, as in Owned, or they run on another
thread, as in Handle."""
from __future__ import annotations

import functools
import operator
import os
import threading
from ctypes import byref, c_void_p
from typing import Any, Callable, TypeVar

from . import _c
from ._errors import Error, Invalid, check
from ._interrupt import interruptible

T = TypeVar("T")


class Owned:
    """Points to an object of the library's, and frees it at the latest when it is collected.

    Only C fills the slot, and only C empties it."""

    def __init__(self, free: object) -> None:
        self.slot = self._as_parameter_ = c_void_p()
        self.free = functools.partial(
            _c.cairn.cairn_python_release, byref(self.slot), free, os.getpid())

    def open(self, call: Callable[..., int], *arguments: object) -> Owned:
        check(call(byref(self.slot), *arguments))
        return self

    # This runs no Python. A Ctrl-C that landed in a method here would be printed and ignored.
    __del__ = property(operator.attrgetter("free"))


class _Connection:
    """One process's use of a handle."""

    def __init__(self, pointer: Owned | None) -> None:
        self.lock = threading.Lock()
        self.pointer = pointer

    def free_if_idle(self) -> None:
        if self.lock.acquire(blocking=False):
            try:
                if self.pointer is not None:
                    self.pointer.free()
            finally:
                self.lock.release()


class Handle:
    """Serves one call at a time, and opens again in each process that uses it."""

    def __init__(self, what: str, connect: Callable[[], Owned], pointer: Owned | None) -> None:
        self._what = what
        self._connect = connect
        self._closed = False
        self._connections = {os.getpid(): _Connection(pointer)}

    def use(self, work: Callable[[Owned], T], stop: Callable[[], object] = lambda: None) -> T:
        """After an interrupt, work that has begun goes on to its end, unless `stop` ends it."""
        connection = self._connections.setdefault(os.getpid(), _Connection(None))
        abandoned = False

        def abandon() -> None:
            nonlocal abandoned
            abandoned = True
            stop()

        def in_turn() -> T:
            try:
                with connection.lock:
                    self.check_open()
                    if abandoned:
                        raise Error("interrupted")
                    if connection.pointer is None:
                        connection.pointer = self._connect()
                    return work(connection.pointer)
            finally:
                if self._closed:
                    connection.free_if_idle()

        return interruptible(in_turn, abandon)

    def check_open(self) -> None:
        if self._closed:
            raise Invalid(f"{self._what} is closed")

    def close(self) -> None:
        """Waits for no other call: one that is running frees the object when it ends."""
        self._closed = True
        connection = self._connections.get(os.getpid())
        if connection:
            interruptible(connection.free_if_idle)


Self = TypeVar("Self", bound="Closable")


class Closable:
    _handle: Handle

    def close(self) -> None:
        """Closing again does nothing. Any other later call raises Invalid."""
        self._handle.close()

    def __enter__(self: Self) -> Self:
        self._handle.check_open()
        return self

    def __exit__(self, *exception: Any) -> None:
        self.close()

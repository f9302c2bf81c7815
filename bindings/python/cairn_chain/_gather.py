"""A list of what C hands to a callback."""
from __future__ import annotations

from typing import Callable, Generic, TypeVar

from ._errors import check

T = TypeVar("T")


class Gatherer(Generic[T]):
    """`make` turns the callback's arguments, after its context, into an item."""

    def __init__(self, make: Callable[..., T]) -> None:
        self._make = make
        self._items: list[T] = []
        self._errors: list[BaseException] = []
        self._stopped = False

    def take(self, context: object, *arguments: object) -> bool:
        """The callback. It returns whether C is to stop."""
        try:
            self._items.append(self._make(*arguments))
        except BaseException as error:  # ctypes would print it, and go on
            self._errors.append(error)
            self.stop()
        return self._stopped

    def stop(self) -> None:
        self._stopped = True

    def finish(self, status: int) -> list[T]:
        if self._errors:
            raise self._errors.pop()
        check(status)
        return self._items

"""Checks on the way to C, where a number would wrap around and text would end at a NUL."""
from __future__ import annotations

import operator
import os
from typing import Union

from . import _c
from ._errors import Invalid

Bytes = Union[bytes, bytearray, memoryview]
Path = Union[str, "os.PathLike[str]"]


def wrong_type(what: str, wanted: str, given: object) -> TypeError:
    return TypeError(f"{what} must be {wanted}, not {type(given).__name__}")


def number(what: str, given: int, least: int, most: int = _c.MAX_LENGTH) -> int:
    if not hasattr(given, "__index__"):
        raise wrong_type(what, "an int", given)
    if not least <= operator.index(given) <= most:
        raise Invalid(f"{what} must be from {least} to {most}, not {given}")
    return operator.index(given)


def window(given: int | None) -> int:
    """The library takes 0 for its default."""
    return 0 if given is None else number("the window", given, 1)


def binary(what: str, given: Bytes) -> bytes:
    try:
        return bytes(memoryview(given))
    except TypeError:
        raise wrong_type(what, "bytes", given) from None


def text(what: str, given: str) -> bytes:
    if not isinstance(given, str):
        raise wrong_type(what, "a str", given)
    try:
        return _without_nul(what, given.encode())
    except UnicodeEncodeError:
        raise Invalid(f"{what} is not valid Unicode") from None


def optional_text(what: str, given: str | None) -> bytes | None:
    return None if given is None else text(what, given)


def path(given: Path) -> bytes:
    return _without_nul("the path", os.fsencode(given))


def absolute(given: bytes) -> bytes:
    """Unlike os.path.abspath, this leaves .. to the system, which follows links first."""
    return given if os.path.isabs(given) else os.path.join(os.getcwdb(), given)


def _without_nul(what: str, given: bytes) -> bytes:
    if b"\0" in given:
        raise Invalid(f"{what} has a NUL in it")
    return given

"""The forms that a history may take."""
from __future__ import annotations

import contextlib
import errno
import io
import os
from collections.abc import Iterable, Mapping
from typing import IO, Any, ContextManager, Union

from . import _arguments, _link
from ._errors import Invalid
from ._link import Value

History = Union[_arguments.Path, IO[bytes], IO[str], _arguments.Bytes, Iterable[Value]]


def opened(history: Any) -> ContextManager[IO[bytes] | IO[str]]:
    """The history as a file. One that the caller opened stays open."""
    if isinstance(history, (str, os.PathLike)):
        return _open(history)
    if hasattr(history, "read"):
        return contextlib.nullcontext(history)
    if isinstance(history, (bytes, bytearray, memoryview)):
        return io.BytesIO(bytes(history))
    if isinstance(history, Iterable) and not isinstance(history, Mapping):
        return io.BytesIO(b"".join(_line(*item) for item in enumerate(history, 1)))
    raise _arguments.wrong_type(
        "the history", "a path, an open file, a file's bytes or a list of values", history)


def _open(path: _arguments.Path) -> IO[bytes]:
    try:
        return open(path, "rb")
    except OSError as error:
        if (error.errno not in (errno.ENOENT, errno.ENAMETOOLONG) or not isinstance(path, str)
                or not ("\n" in path or _link.is_written(path.encode(errors="replace")))):
            raise
        raise type(error)(error.errno, "a str is taken as a path, and there is no such file; pass "
                          "values in a list, or a history's text as text.encode()") from None


def _line(number: int, value: Value) -> bytes:
    """In a file, a line that is no value may be a heading. In a list it is a mistake."""
    text = _link.as_text(value)
    if not _link.is_written(text):
        raise Invalid(f"value {number} is neither hex nor a link")
    return text.strip() + b"\n"

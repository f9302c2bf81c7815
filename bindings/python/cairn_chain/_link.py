"""Links, and the forms that a value may take."""
from __future__ import annotations

import ctypes
import re
from ctypes import byref
from dataclasses import dataclass
from typing import Union

from . import _arguments, _c
from ._errors import Error, Invalid, Rejected, check, error_for


@dataclass(frozen=True)
class Link:
    """A value with its function and position. str(link) is FUNCTION:POSITION:HEX."""

    function: str
    position: int
    value: bytes

    @staticmethod
    def parse(text: str) -> Link:
        """Reads FUNCTION:POSITION:HEX."""
        return from_c(to_c(text))

    def __str__(self) -> str:
        return f"{self.function}:{self.position}:{self.hex()}"

    def hex(self) -> str:
        """The value alone, as a game publishes it."""
        return self.value.hex()

    def words(self) -> str:
        """A one-time password as six words."""
        link = to_c(self)
        if not _c.cairn.cairn_otp_applies(byref(link)):
            raise Invalid(f"only one-time passwords have words, and {self.function} makes none")
        text = ctypes.create_string_buffer(_c.OTP_SIZE)
        _c.cairn.cairn_otp_format_words(text, link.value)
        return text.value.decode()

    def challenge(self) -> str:
        """The RFC 2289 challenge for the password that follows this one."""
        text = ctypes.create_string_buffer(_c.OTP_SIZE)
        check(_c.cairn.cairn_otp_format_challenge(byref(to_c(self)), text))
        return text.value.decode()


Value = Union[Link, str, bytes, bytearray, memoryview]

_WRITTEN = re.compile(rb"\s*([!-~]{1,300}:)?(0x)?[0-9a-f]{16,}\s*", re.IGNORECASE)


def is_written(text: _arguments.Bytes) -> bool:
    """Whether this has the form of a value in hex, or of a link. Only C reads it."""
    return bool(_WRITTEN.fullmatch(bytes(text)))


def explained(error: Error, *values: object) -> Error:
    """Names the real cause where a value failed for being text in a bytes object. That cannot be
    refused at once, as the raw bytes of a seed may spell hex too."""
    if type(error) in (Invalid, Rejected) and any(
            isinstance(value, (bytes, bytearray, memoryview)) and is_written(value)
            for value in values):
        return type(error)("bytes are taken as the raw value, but these spell one in hex; "
                           "pass value.decode()")
    return error


def as_text(value: Value) -> bytes:
    if isinstance(value, (Link, str)):
        return _arguments.text("the value", str(value))
    try:
        return memoryview(value).hex().encode()
    except TypeError:
        raise _arguments.wrong_type("the value", "a Link, a str or bytes", value) from None


def to_c(value: Value, function: str | None = None) -> _c.Link:
    """With a function, the value may be bare, and then has no position."""
    link = _c.Link()
    status = _c.cairn.cairn_link_parse(byref(link), as_text(value), function and function.encode())
    if status != _c.Status.OK:
        raise explained(error_for(status, _c.cairn.cairn_last_error()), value)
    return link


def from_c(link: _c.Link) -> Link:
    return Link(link.function.decode(), link.position, bytes(link.value)[:link.width])

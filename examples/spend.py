#!/usr/bin/env python3
"""Usage: spend.py CHAIN-FILE

Spends the next value of a chain file, through ctypes."""
import ctypes
import sys

cairn = ctypes.CDLL("libcairn.so.1")
cairn.cairn_last_error.restype = ctypes.c_char_p
LINK_SIZE = 416


class Link(ctypes.Structure):
    """cairn_link, from <cairn/function.h>."""

    _fields_ = [
        ("function", ctypes.c_char * 256),
        ("position", ctypes.c_uint64),
        ("width", ctypes.c_size_t),
        ("value", ctypes.c_uint8 * 64),
        ("reserved", ctypes.c_uint64 * 4),
    ]


def check(status: int) -> None:
    if status != 0:
        raise RuntimeError(cairn.cairn_last_error().decode(errors="replace"))


def spend(path: str) -> str:
    chain, link = ctypes.c_void_p(), Link()
    check(cairn.cairn_chain_open(ctypes.byref(chain), path.encode(errors="surrogateescape")))
    try:
        check(cairn.cairn_chain_next(chain, ctypes.byref(link)))
    finally:
        cairn.cairn_chain_close(chain)
    text = ctypes.create_string_buffer(LINK_SIZE)
    cairn.cairn_link_format(ctypes.byref(link), text)
    return text.value.decode()


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    try:
        print(spend(sys.argv[1]))
    except RuntimeError as error:
        sys.exit(f"spend.py: {error}")

"""What the package uses of include/cairn and callbacks.c. Each call releases the GIL."""
from __future__ import annotations

import ctypes
import enum
import functools
from ctypes import c_bool, c_char, c_char_p, c_int, c_size_t, c_uint, c_uint8, c_uint64, c_void_p
from pathlib import Path
from typing import Any

MAX_LENGTH = 1 << 48
NO_POSITION = (1 << 64) - 1
DEFAULT_MEMORY = 16 << 20
OTP_SIZE = 64
CREATE, REPLACE, RENEW, PARTIAL, SUCCESSOR, IF_NEW = 1, 4, 8, 16, 32, 64


class Status(enum.IntEnum):
    (OK, INVALID, UNFINISHED, EXHAUSTED, FUNCTION_FAILED, REJECTED, REPLAYED, BEYOND_WINDOW,
     DAMAGED, FOREIGN, NEWER, SYSTEM, STOPPED, EXISTS, FORKED, UNKNOWN_NAME, REUSED,
     HELD) = range(18)


class Link(ctypes.Structure):
    _fields_ = [("function", c_char * 256), ("position", c_uint64), ("width", c_size_t),
                ("value", c_uint8 * 64), ("reserved", c_uint64 * 4)]


class ChainOptions(ctypes.Structure):
    _fields_ = [("length", c_uint64), ("function", c_char_p), ("seed", c_char_p),
                ("seed_size", c_size_t), ("spent", c_uint64), ("schedule", c_int),
                ("reserved", c_uint64 * 8)]


class ChainInfo(ctypes.Structure):
    _fields_ = [("anchor", Link), ("remaining", c_uint64), ("in_hand", c_uint64),
                ("setup_left", c_uint64), ("pebbles", c_uint), ("schedule", c_int),
                ("damaged", c_bool), ("repaired", c_bool), ("exposed", c_bool),
                ("reserved", c_uint64 * 8)]


class AuditOptions(ctypes.Structure):
    _fields_ = [("function", c_char_p), ("field", c_char_p), ("rounds", c_char_p),
                ("window", c_uint64), ("format", c_char_p), ("salt", c_char_p),
                ("formula", c_char_p), ("outcomes", c_char_p), ("strict", c_uint64),
                ("reserved", c_uint64 * 3)]


class Report(ctypes.Structure):
    _fields_ = [("work_done", c_uint64), ("work_total", c_uint64), ("proved", c_bool),
                ("function", c_char_p), ("values", c_uint64), ("first_round", c_uint64),
                ("last_round", c_uint64), ("missing", c_uint64), ("repeats", c_uint64),
                ("entries", c_uint64), ("unchecked", c_void_p), ("unchecked_count", c_size_t),
                ("faults", c_void_p), ("fault_count", c_size_t), ("json", c_char_p),
                ("text", c_char_p), ("warnings", c_void_p), ("warning_count", c_size_t),
                ("undecided", c_uint64), ("outcomes", c_uint64), ("reserved", c_uint64 * 4)]


class Request(ctypes.Structure):
    _fields_ = [("name", c_char_p), ("text", c_char_p), ("status", c_int), ("steps", c_uint64),
                ("remaining", c_uint64), ("message", c_char * 384), ("reserved", c_uint64 * 4)]


class _Next(ctypes.Union):
    _fields_ = [("next", ctypes.POINTER(Link)), ("reserved_for_next", c_uint64)]


class Record(ctypes.Structure):
    _anonymous_ = ["_next"]
    _fields_ = [("name", c_char * 256), ("anchor", Link), ("latest", Link), ("window", c_uint64),
                ("_next", _Next), ("held", c_uint64), ("reserved", c_uint64 * 6)]


class ImportCounts(ctypes.Structure):
    _fields_ = [("changed", c_uint64), ("unchanged", c_uint64), ("refused", c_uint64),
                ("reserved", c_uint64 * 5)]


class Buffer(ctypes.Structure):
    _fields_ = [("at", c_char_p), ("room", c_size_t), ("width", c_size_t)]


Visitor = ctypes.CFUNCTYPE(c_int, c_void_p, ctypes.POINTER(Record))
OutcomeSink = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p, c_size_t, c_uint64)


def _load(file: str, prefix: str, **calls: list[Any]) -> ctypes.CDLL:
    """Each call is given as the type of its result, and then those of its arguments."""
    library = ctypes.CDLL(str(Path(__file__).with_name(file)))
    for name, (result, *arguments) in calls.items():
        call = getattr(library, prefix + name)
        call.restype, call.argtypes = result, arguments
    return library


_status, _pointer, _text = c_int, c_void_p, c_char_p

cairn = _load(
    "libcairn-python.so", "cairn_",
    last_error=[_text],
    version=[_text],
    function_open=[_status, _pointer, _text],
    function_close=[None, _pointer],
    function_name=[_text, _pointer],
    function_list=[_text, c_size_t],
    link_parse=[_status, _pointer, _text, _text],
    advance=[_status, _pointer, _pointer, _pointer, c_uint64, c_uint64],
    reverse=[_status, _pointer, _pointer, c_uint64, c_uint64, c_size_t, _pointer, _pointer],
    list_open=[_status, _pointer, _pointer, _pointer, c_uint64, c_uint64],
    list_close=[None, _pointer],
    list_add=[_status, _pointer, _pointer, _pointer, c_size_t],
    list_finish=[_status, _pointer, _pointer, _pointer],
    list_fault=[c_uint64, _pointer],
    chain_create=[_status, _pointer, _text, _pointer],
    chain_setup=[_status, _pointer, c_uint64],
    chain_open=[_status, _pointer, _text],
    chain_close=[None, _pointer],
    chain_next=[_status, _pointer, _pointer],
    chain_reserve=[_status, _pointer, c_uint64, c_uint64],
    chain_drain=[_status, _pointer, _pointer, _pointer],
    chain_peek=[_status, _pointer, _pointer, c_uint64],
    chain_peek_round=[_status, _pointer, _pointer, c_uint64],
    chain_sync=[_status, _pointer, _pointer, _pointer],
    chain_describe=[_status, _pointer, _pointer],
    audit_open=[_status, _pointer, _text, _pointer],
    audit_close=[None, _pointer],
    audit_feed=[_status, _pointer, _pointer, c_size_t],
    audit_finish=[_status, _pointer, _pointer, c_uint64],
    formula_open=[_status, _pointer, _text, _text],
    formula_close=[None, _pointer],
    formula_outcomes=[_status, _pointer, _text, _text, c_uint64, OutcomeSink, _pointer],
    otp_applies=[c_bool, _pointer],
    otp_parse_challenge=[_status, _pointer, _text],
    otp_format_challenge=[_status, _pointer, _pointer],
    otp_compute=[_status, _pointer, _text],
    otp_format_words=[_text, _pointer, _pointer],
    python_default_window=[c_uint64],
    python_wrap=[None, _pointer, _pointer],
    python_stop=[None, _pointer],
    python_free=[None, _pointer],
    python_release=[None, _pointer, _pointer, c_int],
    python_prepare=[None, _pointer],
)


@functools.lru_cache(maxsize=None)
def verifier() -> ctypes.CDLL:
    """Loaded on first use, so that the rest of the package works without SQLite."""
    return _load(
        "libcairn-verifier-python.so", "cairn_verifier_",
        open=[_status, _pointer, _text, c_uint],
        close=[None, _pointer],
        enroll=[_status, _pointer, _pointer, c_size_t, c_uint64, c_uint],
        accept=[_status, _pointer, _pointer, c_size_t, c_uint],
        set_window=[_status, _pointer, _pointer, c_size_t, c_uint64],
        remove=[_status, _pointer, _text],
        find=[_status, _pointer, _pointer, _text],
        list=[_status, _pointer, Visitor, _pointer],
        export=[_status, _pointer, c_int],
        begin_login=[_status, _pointer, _pointer, _text, c_uint],
        unlock=[_status, _pointer, _text],
        **{"import": [_status, _pointer, _pointer, c_int]},
    )

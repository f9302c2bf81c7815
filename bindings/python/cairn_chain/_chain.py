"""The holder's chain file."""
from __future__ import annotations

import functools
import os
import threading
import warnings
from ctypes import byref, c_uint64
from typing import Callable

from . import _arguments, _c, _link
from ._errors import Foreign, Notice, Unfinished, check
from ._function import collect
from ._handle import Closable, Handle, Owned
from ._interrupt import interruptible
from ._link import Link, Value

# Set-up saves its work after this many hashes, and can be stopped there.
_HASHES_A_SAVE = 1 << 22


class Chain(Closable):
    """A chain file. A value leaves only after the file durably counts it as spent.

    Any number of threads and processes may share one, and no value comes twice."""

    def __init__(self, path: _arguments.Path) -> None:
        """Opens a file that Chain.create or `cairn init` has made."""
        location = _arguments.absolute(_arguments.path(path))
        pointer, info = interruptible(lambda: _open(location))
        self._attach(location, _link.from_c(info.anchor), pointer)
        name = os.fsdecode(path)
        if info.damaged:
            outcome = "was repaired from the other" if info.repaired else "cannot be repaired"
            warnings.warn(f"{name} had a damaged copy, which {outcome}", Notice, 2)
        if info.exposed:
            warnings.warn(f"another user owns {name}, or may read or write it", Notice, 2)

    @classmethod
    def create(cls, path: _arguments.Path, length: int, function: str = "sha256", *,
               seed: _arguments.Bytes | None = None, spent: int = 0) -> Chain:
        """Makes a new file, or goes on with one whose set-up was cut short. It overwrites nothing.

        The seed is random unless it is given. To rebuild a lost file, give its seed, and as `spent`
        how many values it had released."""
        location = _arguments.path(path)
        secret = None if seed is None else _arguments.binary("the seed", seed)
        options = _c.ChainOptions(
            _arguments.number("the length", length, 1), _arguments.text("the function", function),
            secret, len(secret or b""), _arguments.number("spent", spent, 0))
        stopped = threading.Event()
        interruptible(lambda: _set_up(location, options, stopped), stopped.set)
        return cls(path)

    @property
    def anchor(self) -> Link:
        """The link to publish."""
        return self._anchor

    @property
    def length(self) -> int:
        """How many values the chain has in all, spent or not."""
        return self._anchor.position

    @property
    def remaining(self) -> int:
        """How many values the file has left."""
        def read(pointer: Owned) -> int:
            # This reads the file again, and costs no hash.
            _link_from(_c.cairn.cairn_chain_peek, pointer, self.length)
            return int(_describe(pointer).remaining)
        return self._handle.use(read)

    def next(self, *, skip: int = 0) -> Link:
        """Discards `skip` values, and spends the one after them."""
        skip = _arguments.number("skip", skip, 0)

        def spend(pointer: Owned) -> Link:
            check(_c.cairn.cairn_chain_reserve(pointer, skip, 1))
            return _link_from(_c.cairn.cairn_chain_next, pointer)
        return self._handle.use(spend)

    def next_bytes(self, count: int, *, skip: int = 0) -> bytes:
        """Like next(), for `count` values with one commit. They come end to end in one buffer."""
        count, skip = _arguments.number("the count", count, 0), _arguments.number("skip", skip, 0)

        def spend(pointer: Owned) -> bytes:
            # The buffer is made first, so that a lack of memory spends nothing. A count that no
            # file could meet needs none.
            room = count if count <= self.length else 0
            return collect(room, len(self._anchor.value), lambda sink, buffer: int(
                _c.cairn.cairn_chain_reserve(pointer, skip, count)
                or _c.cairn.cairn_chain_drain(pointer, sink, buffer)))
        return self._handle.use(spend)

    def peek(self, unnamed: int | None = None, /, *, round: int | None = None,
             position: int | None = None) -> Link:
        """A link, by default the next one. It spends nothing.

        round     A spent round; the first release is round 1. An unspent one raises Invalid.
        position  Any position; the seed is at 0. An unspent value gives away all those above it.

        A number without a name is a position, and issues a Notice if that is unspent."""
        if [unnamed, round, position].count(None) < 2:
            raise TypeError("peek takes one round or one position")
        call, where = _c.cairn.cairn_chain_peek, _c.NO_POSITION
        if round is not None:
            call, where = _c.cairn.cairn_chain_peek_round, _arguments.number("the round", round, 1)
        for given in unnamed, position:
            if given is not None:
                where = _arguments.number("the position", given, 0)
        link, remaining = self._handle.use(
            lambda pointer: (_link_from(call, pointer, where), _describe(pointer).remaining))
        if unnamed is not None and where < remaining:
            warnings.warn("peek(N) has given the unspent value at position N, which gives away all "
                          "those above it; write peek(round=N) for a spent round, or "
                          "peek(position=N) if you mean this", Notice, 2)
        return link

    def sync(self, latest: Value) -> int:
        """Spends all values down to the one that a verifier last accepted. Returns its position."""
        link, position = _link.to_c(latest, self._anchor.function), c_uint64()
        self._handle.use(lambda pointer: check(
            _c.cairn.cairn_chain_sync(pointer, byref(position), byref(link))))
        return position.value

    def _attach(self, location: bytes, anchor: Link, pointer: Owned | None) -> None:
        self._location, self._anchor = location, anchor
        self._handle = Handle("the chain", functools.partial(_reopen, location, anchor), pointer)

    def __getstate__(self) -> tuple[bytes, Link]:
        self._handle.check_open()
        return self._location, self._anchor

    def __setstate__(self, state: tuple[bytes, Link]) -> None:
        self._attach(*state, None)


def _set_up(location: bytes, options: _c.ChainOptions, stopped: threading.Event) -> None:
    pointer = Owned(_c.cairn.cairn_chain_close).open(
        _c.cairn.cairn_chain_create, location, byref(options))
    status = _c.Status.UNFINISHED
    while status == _c.Status.UNFINISHED and not stopped.is_set():
        status = _c.cairn.cairn_chain_setup(pointer, _HASHES_A_SAVE)
    check(status)


def _open(location: bytes) -> tuple[Owned, _c.ChainInfo]:
    pointer = Owned(_c.cairn.cairn_chain_close).open(_c.cairn.cairn_chain_open, location)
    info = _describe(pointer)
    if info.setup_left > 0:
        raise Unfinished(f"the set-up of {os.fsdecode(location)} is unfinished; "
                         "Chain.create goes on with it")
    return pointer, info


def _reopen(location: bytes, anchor: Link) -> Owned:
    pointer, info = _open(location)
    if _link.from_c(info.anchor) != anchor:
        raise Foreign(
            f"{os.fsdecode(location)} has been replaced by another chain since it was opened")
    return pointer


def _describe(pointer: Owned) -> _c.ChainInfo:
    info = _c.ChainInfo()
    check(_c.cairn.cairn_chain_describe(pointer, byref(info)))
    return info


def _link_from(call: Callable[..., int], pointer: Owned, *arguments: int) -> Link:
    link = _c.Link()
    check(call(pointer, byref(link), *arguments))
    return _link.from_c(link)

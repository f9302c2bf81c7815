"""Batches of requests to a verifier."""
from __future__ import annotations

import threading
import warnings
from typing import Callable, Iterable, Union

from . import _arguments, _c, _link
from ._errors import Error, Invalid, Notice, check, error_for
from ._handle import Handle, Owned
from ._link import Value

Call = Callable[[Owned, object, int], int]
Outcome = Union[int, Error]


def submit(handle: Handle, pairs: Iterable[tuple[str, Value]], call: Call) -> list[Outcome]:
    """Returns each request's steps, or its error. `call` gets the requests and their count."""
    given = [(name, value) for name, value in pairs]
    prepared = [_prepare(name, value) for name, value in given]
    requests = [request for request in prepared if isinstance(request, _c.Request)]
    stopped = threading.Event()
    handle.use(lambda pointer: _decide(pointer, requests, call, stopped), stopped.set)
    for request in requests:
        if request.status == _c.Status.OK and request.message:
            warnings.warn((b"%s: %s" % (request.name, request.message)).decode(errors="replace"),
                          Notice, 3)
    return [_outcome(request, value) for request, (_, value) in zip(prepared, given)]


def only(outcomes: list[Outcome]) -> int:
    """The result of a batch of one."""
    outcome, = outcomes
    if isinstance(outcome, Error):
        raise outcome
    return outcome


def _prepare(name: str, value: Value) -> _c.Request | Invalid:
    """Text that C cannot be given fails its own request, and not the batch."""
    try:
        return _c.Request(_arguments.text("the name", name), _link.as_text(value),
                          _c.Status.UNFINISHED)
    except Invalid as error:
        return error


def _decide(pointer: Owned, waiting: list[_c.Request], call: Call,
            stopped: threading.Event) -> None:
    """With CAIRN_PARTIAL a call leaves some requests for the next, and so can be stopped."""
    while waiting and not stopped.is_set():
        batch = (_c.Request * len(waiting))(*waiting)
        status = call(pointer, batch, len(batch))
        for request, result in zip(waiting, batch):
            request.status, request.steps = result.status, result.steps
            request.message = result.message
        waiting = [request for request in waiting if request.status == _c.Status.UNFINISHED]
        if len(waiting) == len(batch):  # the call itself was refused
            check(status)


def _outcome(request: _c.Request | Invalid, value: Value) -> Outcome:
    if isinstance(request, Invalid):
        return request
    if request.status != _c.Status.OK:
        return _link.explained(error_for(request.status, request.message), value)
    return int(request.steps)

"""Ctrl-C during a call into C."""
from __future__ import annotations

import _thread
import os
import sys
import threading
import time
from typing import Callable, TypeVar

T = TypeVar("T")

# Not every interrupt wakes a thread that waits: _thread.interrupt_main does not.
_WAKE_SECONDS = 0.1


def interruptible(work: Callable[[], T], stop: Callable[[], object] = lambda: None) -> T:
    """Returns work(). If a signal handler raises first, calls stop() and leaves the work behind.

    Python runs signal handlers only on the main thread, and only between calls into C. So the main
    thread hands the work to another, and waits. The work must keep alive whatever C is using."""
    # A thread that is started while Python exits may never run.
    if sys.is_finalizing() or threading.get_ident() != threading.main_thread().ident:
        return work()
    results: list[T] = []
    errors: list[BaseException] = []
    helper = 0
    running = threading.Lock()
    running.acquire()

    def run() -> None:
        nonlocal helper
        try:
            helper = threading.get_native_id()
            results.append(work())
        except BaseException as error:
            errors.append(error)
        finally:
            running.release()

    try:
        if not _start(run):
            return work()
        while not running.acquire(timeout=_WAKE_SECONDS):
            pass
        _join(helper)
    except BaseException:
        stop()
        raise
    if errors:
        raise errors.pop()
    return results.pop()


def _start(run: Callable[[], None]) -> bool:
    """Returns whether a thread was to be had. threading.Thread would double the cost, as it waits
    for the thread to start."""
    try:
        _thread.start_new_thread(run, ())
    except RuntimeError as error:
        if "new thread" not in str(error):  # a signal handler's, and the thread may be running
            raise
        return False
    return True


def _join(thread: int) -> None:
    """Waits until the system no longer counts the thread, which is what Python asks at a fork.
    Thread.join returns sooner than that. Under gevent or eventlet, it was this very thread."""
    while thread != threading.get_native_id() and os.access(f"/proc/self/task/{thread}", os.F_OK):
        time.sleep(1e-6)

"""Runs library calls that may come back into Python, and carries exceptions across them.

An exception cannot pass through C. One from a callback is stored, the callback reports failure,
and it is raised again when the library has returned. A signal handler may raise on a callback's
very first instruction, outside any ``try``, so for the length of a call handlers are wrapped to
store their exception too. Python runs handlers only between its own instructions, which the
progress callback gives it about every 10 ms.
"""

from __future__ import annotations

import math
import signal
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

from . import _abi, _library

Progress = Callable[[float, float, float], object]

History = list[tuple[float, float, float]]

_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGHUP, signal.SIGUSR1, signal.SIGUSR2)
_FAILED = 1


class _Call:
    def __init__(self, progress: Progress | None) -> None:
        self.progress = progress
        self.error: BaseException | None = None
        self.in_user_code = False
        self.objects: list[Any] = []
        self.history: History = []

    def defer(self, handler: Callable[..., object]) -> Callable[[int, FrameType | None], None]:
        def deferring(number: int, frame: FrameType | None) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                if self.in_user_code:  # a slow callback is interrupted where it stands
                    raise
                self.error = error

        return deferring


class _Thread(threading.local):
    call: _Call | None = None


_thread = _Thread()


def call_objects() -> list[Any]:
    """Objects that callbacks need for as long as this thread's current call lasts."""
    assert _thread.call is not None
    return _thread.call.objects


def shielded(work: Callable[..., None]) -> Callable[..., int]:
    """Turn work into a callback that returns a status and never raises."""

    def callback(*arguments: Any) -> int:
        call = _thread.call
        if call is None or call.error is not None:
            return _FAILED
        try:
            call.in_user_code = True
            work(*arguments)
            call.in_user_code = False
        except BaseException as error:
            call.in_user_code = False
            call.error = error
            return _FAILED
        return 0

    return callback


def _report(_user: None, value: float, bound: float, seconds: float) -> None:
    call = _thread.call
    assert call is not None
    if math.isfinite(bound) and not (call.history and call.history[-1][1:] == (value, bound)):
        call.history.append((seconds, value, bound))
    if call.progress is not None:
        call.progress(value, bound, seconds)


_POLL = _abi.ProgressFunction(shielded(_report))


def run(
    function: Callable[[], int], options: _abi.Options, *, brief: bool, progress: Progress | None = None
) -> History:
    """Call function, which passes options to the library, and raise if it fails.

    A brief call has no callbacks and ends before anyone could miss an interrupt.
    """
    if brief and progress is None:
        _library.check(function())
        return []
    call, outer = _Call(progress), _thread.call
    is_main = threading.current_thread() is threading.main_thread()
    if is_main or progress is not None:
        options.progress = _POLL
    wrapped = []
    try:
        _thread.call = call
        for number in _SIGNALS if is_main else ():
            if callable(handler := signal.getsignal(number)):
                wrapped.append((number, handler, deferring := call.defer(handler)))
                signal.signal(number, deferring)
        status = function()
    finally:
        _thread.call = outer
        for number, handler, deferring in reversed(wrapped):  # SIGINT last
            if signal.getsignal(number) is deferring:
                signal.signal(number, handler)
    if call.error is not None:
        try:
            raise call.error
        finally:
            call.error = None  # no cycle through the traceback
    _library.check(status)
    return call.history

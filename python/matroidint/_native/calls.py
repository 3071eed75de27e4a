"""Runs library calls that may come back into Python, and carries exceptions across them.

An exception cannot pass through C. The callbacks of relay.c keep it and report failure, and it is
raised again here when the library has returned. Python runs signal handlers only between its own
instructions, which the progress callback gives it about every 10 ms.
"""

from __future__ import annotations

import ctypes
import functools
import math
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from matroidint._native import abi, library

Progress = Callable[[float, float, float], object]

History = list[tuple[float, float, float]]

_Log = ctypes.c_double * (1 + 3 * 32)  # what relay_log fills


@functools.cache
def _relay() -> ctypes.CDLL:
    relay = library.load(ctypes.PyDLL, "librelay.so")  # a PyDLL raises what a function leaves pending
    relay.relay_raise.restype = None
    return relay


@functools.cache
def callback(name: str) -> int | None:
    """The address of a callback of relay.c. Its user pointer is the id of a tuple, which must outlive it."""
    return ctypes.cast(getattr(_relay(), f"relay_{name}"), ctypes.c_void_p).value


def run(
    function: Callable[[], int], options: abi.Options, *, brief: bool, progress: Progress | None = None
) -> History:
    """Call function, which passes options to the library, and raise if it fails.

    A brief call has no callbacks and ends before anyone could miss an interrupt.
    """
    history: History = []
    if brief and progress is None:
        library.check(function())
        return history

    def report(value: float, bound: float, seconds: float) -> None:
        if math.isfinite(bound) and not (history and history[-1][1:] == (value, bound)):
            history.append((seconds, value, bound))
        if progress is not None:
            progress(value, bound, seconds)

    functions, raise_held = (report,), _relay().relay_raise
    if progress is not None or threading.current_thread() is threading.main_thread():
        options.progress, options.progress_user = callback("progress"), id(functions)
    try:
        status = function()
    finally:  # no handler can run before the call in here
        raise_held()
    library.check(status)
    return history


def ask(name: str, given: Sequence[Any], answers: Sequence[Any], *, brief: bool = False) -> None:
    """`run` for a function that takes default options between what it is given and where it answers."""
    function, options = getattr(library.loaded(), name), library.new(abi.Options)
    run(lambda: function(*given, ctypes.byref(options), *answers), options, brief=brief)


def run_solve(
    function: Callable[[], int], options: abi.Options, *, brief: bool, progress: Progress | None = None
) -> History:
    """`run` for a solve, which has a history even if it is brief. The options serve no other call."""
    if not brief or progress is not None:
        return run(function, options, brief=False, progress=progress)
    log = _Log()
    options.progress, options.progress_user = callback("log"), ctypes.addressof(log)
    library.check(function())
    numbers = iter(log[1 : 1 + 3 * int(log[0])])
    return list(zip(numbers, numbers, numbers, strict=True))


def run_aside(
    function: Callable[[], int], options: abi.Options, needed: object, progress: Progress | None = None
) -> History:
    """`run` for a long call that has no callbacks of the user's, on a thread of its own.

    An interrupt then ends the wait at once, and the call ends by itself at its next poll. Until then it
    keeps `needed`, which must hold all that the library reads and writes. Progress stays on this thread.
    """
    latest, is_waiting, start = (math.nan, math.nan), True, time.monotonic()

    def note(value: float, bound: float, _seconds: float) -> None:
        nonlocal latest
        if not is_waiting:
            raise InterruptedError
        latest = value, bound

    def tick() -> None:
        if progress is not None and not math.isnan(latest[0]):
            progress(*latest, time.monotonic() - start)

    try:
        history = library.wait_for(lambda: run(function, options, brief=False, progress=note), needed, tick)
    finally:
        is_waiting = False
    tick()
    return history

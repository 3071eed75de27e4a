"""Loads libmatroidint on first use, so that a process may import the package and then fork."""

from __future__ import annotations

import _thread
import ctypes
import functools
import math
import operator
import resource
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from matroidint import _errors
from matroidint._native import abi

Indices = NDArray[np.int64]
Answer = TypeVar("Answer")
Struct = TypeVar("Struct", bound=ctypes.Structure)

_PACKAGE = Path(__file__).parents[1]

# The Go runtime reserves this much address space as it starts, and ends the process if it cannot.
_RESERVED_BYTES = 1700 << 20

# With more numbers than this, a single step of the library may be too long to miss an interrupt for.
LONG_ARRAY = 1 << 20

# By mi_status. The rest are failures of the process or the library, not of the input.
_ERRORS: dict[int, type[Exception]] = {
    1: _errors.MatroidValueError,
    2: _errors.MatroidValueError,
    3: _errors.MatroidLimitError,
    4: _errors.MatroidMemoryError,
    6: _errors.MatroidValueError,
    7: _errors.MatroidValueError,
    8: _errors.CertificateError,
}


def load(kind: type[ctypes.CDLL], name: str) -> ctypes.CDLL:
    try:
        return kind(str(_PACKAGE / name))
    except OSError as error:
        raise _errors.MatroidImportError(f"cannot load the native library: {error}") from error


@functools.cache
def loaded() -> ctypes.CDLL:
    _check_address_space()
    shared = load(ctypes.CDLL, "libmatroidint.so.0")  # a CDLL releases the GIL for each call
    for name, arguments in abi.FUNCTIONS.items():
        function = getattr(shared, name)
        function.argtypes, function.restype = arguments, ctypes.c_int32
    shared.mi_last_error.argtypes, shared.mi_last_error.restype = (), ctypes.c_char_p
    return shared


def _check_address_space() -> None:
    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return
    try:
        used = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
    except OSError:
        used = 0
    if limit - used < _RESERVED_BYTES:
        raise _errors.MatroidMemoryError(
            f"matroidint needs {_RESERVED_BYTES >> 20} MB of free address space to load, and the limit "
            f"(ulimit -v) leaves {(limit - used) >> 20} MB"
        )


def available_memory() -> int:
    room = ctypes.c_int64()
    check(loaded().mi_available_memory(ctypes.byref(room)))
    return room.value


def get_include() -> str:
    """The folder of matroidint.h and matroidint.hpp. The library itself is in its parent."""
    in_checkout = _PACKAGE.parents[1] / "include"  # for an editable install
    return str(_PACKAGE / "include" if (_PACKAGE / "include").is_dir() else in_checkout)


def check(status: int) -> None:
    if status:
        raise failure(status)


def failure(status: int) -> Exception:
    """This thread's latest error."""
    shared, raw = loaded(), new(abi.Error)
    error = _ERRORS.get(status, _errors.MatroidRuntimeError)(shared.mi_last_error().decode(errors="replace"))
    refusal = shared.mi_last_error_details(ctypes.byref(raw))
    if refusal:  # in a forked child
        return error
    places = {name: at for name in ("element", "row", "column", "item") if (at := getattr(raw, name)) >= 0}
    numbers = {name: own for name in ("value", "limit") if not math.isnan(own := getattr(raw, name))}
    return _errors.detailed(error, argument=raw.argument.decode(), **places, **numbers)


def new(struct: type[Struct]) -> Struct:
    return struct(ctypes.sizeof(struct))


def address(array: NDArray[Any]) -> int:
    """Where an array starts that is contiguous by rows. The caller keeps the array alive."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))  # the fast way
    except (TypeError, ValueError):  # read-only, or empty
        return int(array.ctypes.data)


class Owner:
    """Calls its `_release` when it is collected.

    No Python code runs for that, because a signal handler could raise in it, and Python drops an
    exception that comes from a finalizer. In a forked child the library refuses, harmlessly.
    """

    __slots__ = ("_release",)
    _release: Callable[[], object]
    __del__ = property(operator.attrgetter("_release"))


class Loan(Owner):
    """Owns an mi_result or an mi_matching. Large arrays are used where they lie, and keep it alive."""

    __slots__ = ("raw",)

    def __init__(self, struct: type[ctypes.Structure] = abi.Result) -> None:
        self.raw: Any = new(struct)
        free = loaded().mi_result_free if struct is abi.Result else loaded().mi_matching_free
        self._release = functools.partial(free, ctypes.addressof(self.raw))

    def array(self, start: int | None, count: int, dtype: type[np.generic] = np.int64) -> NDArray[Any]:
        if start and count > 1 << 15:
            memory: Any = (ctypes.c_char * (count * np.dtype(dtype).itemsize)).from_address(start)
            memory.loan = self
            return np.frombuffer(memory, dtype)
        return copy_out(start, count, dtype)


def copy_out(start: int | None, count: int, dtype: type[np.generic] = np.int64) -> NDArray[Any]:
    array = np.empty(count, dtype)
    if start:
        ctypes.memmove(address(array), start, array.nbytes)
    return array


class Handle(Owner):
    """Owns an mi_matroid, and whatever must live as long."""

    __slots__ = ("_needed", "calls_back", "value")

    def __init__(self, constructor: str, *arguments: Any, needed: Sequence[object] = ()) -> None:
        """An array among the arguments is passed by its address. It needs its parts and its callbacks."""
        self.calls_back: bool = any(not isinstance(own, Handle) or own.calls_back for own in needed)
        shared, out = loaded(), ctypes.c_void_p()
        self._release, self._needed = functools.partial(shared.mi_matroid_free, out), needed
        passed, is_long = list(arguments), False
        for at, item in enumerate(arguments):
            if isinstance(item, np.ndarray):
                passed[at], is_long = address(item), is_long or item.size > LONG_ARRAY
        construct = getattr(shared, constructor)
        if is_long:
            wait_for(lambda: check(construct(*passed, ctypes.byref(out))), (self, arguments))
        else:
            check(construct(*passed, ctypes.byref(out)))
        self.value: int | None = out.value


def wait_for(work: Callable[[], Answer], needed: object, tick: Callable[[], object] = int) -> Answer:
    """Do work on another thread, so that the wait for it can be interrupted. It keeps `needed` alive."""
    done, answers, errors = _thread.allocate_lock(), list[Answer](), list[BaseException]()

    def run(_kept_alive: object) -> None:
        try:
            answers.append(work())
        except Exception as error:
            errors.append(error)
        done.release()

    done.acquire()
    _thread.start_new_thread(run, (needed,))
    while not done.acquire(timeout=0.01):  # a signal that another thread took does not end the wait
        tick()
    if errors:
        raise errors.pop()
    return answers.pop()

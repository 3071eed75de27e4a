"""Loads libmatroidint on first use, so that a process may import the package and then fork."""

from __future__ import annotations

import ctypes
import functools
import resource
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _abi, _errors

Indices = NDArray[np.int64]
Struct = TypeVar("Struct", bound=ctypes.Structure)

# The Go runtime reserves this much address space as it starts, and ends the process if it cannot.
_RESERVED_BYTES = 1700 << 20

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


@functools.cache
def library() -> ctypes.CDLL:
    _check_address_space()
    path = Path(__file__).with_name("libmatroidint.so.0")
    try:
        loaded = ctypes.CDLL(str(path))  # a CDLL releases the GIL for each call
    except OSError as error:
        raise _errors.MatroidImportError(f"cannot load the native library: {error}") from error
    for name, arguments in _abi.FUNCTIONS.items():
        function = getattr(loaded, name)
        function.argtypes, function.restype = arguments, ctypes.c_int32
    loaded.mi_last_error.argtypes, loaded.mi_last_error.restype = (), ctypes.c_char_p
    return loaded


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


def get_include() -> str:
    """The folder of matroidint.h and matroidint.hpp. The library itself is in its parent."""
    package = Path(__file__).parent
    in_checkout = package.parents[1] / "include"  # for an editable install
    return str(package / "include" if (package / "include").is_dir() else in_checkout)


def check(status: int) -> None:
    if status:
        message = library().mi_last_error().decode(errors="replace")
        raise _ERRORS.get(status, _errors.MatroidRuntimeError)(message)


def new(struct: type[Struct]) -> Struct:
    return struct(ctypes.sizeof(struct))


def address(array: NDArray[Any]) -> int:
    """Where an array starts that is contiguous by rows. The caller keeps the array alive."""
    try:
        return ctypes.addressof(ctypes.c_char.from_buffer(array.data))  # the fast way
    except (TypeError, ValueError):  # read-only, or empty
        return int(array.ctypes.data)


class Loan:
    """Owns an mi_result or an mi_matching. Large arrays are used where they lie, and keep it alive."""

    __slots__ = ("_free", "raw")

    def __init__(self, struct: type[ctypes.Structure] = _abi.Result, free: str = "mi_result_free") -> None:
        self._free = getattr(library(), free)
        self.raw: Any = new(struct)

    def __del__(self) -> None:
        if hasattr(self, "raw"):
            self._free(self.raw)

    def array(self, start: int | None, count: int, dtype: type[np.generic]) -> NDArray[Any]:
        if start and count > 1 << 15:
            memory: Any = (ctypes.c_char * (count * np.dtype(dtype).itemsize)).from_address(start)
            memory.loan = self
            return np.frombuffer(memory, dtype)
        return copy_out(start, count, dtype)


def copy_out(start: int | None, count: int, dtype: type[np.generic]) -> NDArray[Any]:
    array = np.empty(count, dtype)
    if start:
        ctypes.memmove(address(array), start, array.nbytes)
    return array


class Handle:
    """Owns an mi_matroid, and whatever must live as long."""

    __slots__ = ("_free", "_needed", "value")

    def __init__(self, constructor: str, *arguments: Any, needed: object = None) -> None:
        """An array among the arguments is passed by its address."""
        self.value: int | None = None
        loaded = library()
        self._free, self._needed = loaded.mi_matroid_free, needed
        out = ctypes.c_void_p()
        passed = [address(item) if isinstance(item, np.ndarray) else item for item in arguments]
        check(getattr(loaded, constructor)(*passed, ctypes.byref(out)))
        self.value = out.value

    def __del__(self) -> None:
        if self.value:
            self._free(self.value)  # refused, harmlessly, in a forked child

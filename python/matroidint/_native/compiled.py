"""Compiled functions as callbacks: those of ctypes, cffi, Numba and scipy.LowLevelCallable.

None of these packages is imported here, since whoever has one of their objects has imported it.
"""

from __future__ import annotations

import contextlib
import ctypes
import os
import pickle
import re
import sys
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._native import library
from matroidint._native.library import Struct

_QUERY = "int32_t (void *user, const int64_t *set, int64_t count, int64_t *answer)"
_CHANGE = "int32_t (void *state, int64_t element)"
SIGNATURES = {
    "independent": _QUERY,
    "rank": _QUERY,
    "open": "int32_t (void *user, void **state)",
    "try_add": "int32_t (void *state, int64_t element, int64_t *added)",
    "undo": "int32_t (void *state)",
    "can_add": "int32_t (void *state, int64_t element, int64_t *answer)",
    "add": _CHANGE,
    "remove": _CHANGE,
    "circuit": "int32_t (void *state, int64_t element, int64_t *out, int64_t room, int64_t *count)",
    "close": "void (void *state)",
}

# How C, ctypes, Numba and Cython spell each type. The first match counts, and the sign does not.
_SPELLINGS = {
    "other": r"\b(double|short|char)\b",
    "void": r"\b(void|none)\b",
    "int64": r"int64|\bu?(long)+\b|LONG_LONG|size_t\b|intp(tr)?(_t)?\b|ptrdiff_t",
    "int32": r"int32|\bu?int\b",
}


class LowLevelCallable(Protocol):
    """For annotations. The other forms are callable, and pass as such."""

    @property
    def user_data(self) -> Any: ...


class _Pointer(NamedTuple):
    address: int | None
    signature: str | None  # as in C, if the object reveals it
    user: int | None = None
    needs_gil: bool = False


def is_function(value: object) -> bool:
    return _read(value) is not None


def struct_of(kind: type[Struct], functions: Mapping[str, Any]) -> Struct:
    """A struct of callbacks with these fields. The caller keeps the functions alive."""
    struct, users = library.new(kind), {}
    for name, function in functions.items():
        pointer = _checked(name, function)
        _keep_loaded(pointer.address)
        setattr(struct, name, pointer.address)
        if pointer.user:
            struct.user = pointer.user
            users[pointer.user] = name
    if len(users) > 1:
        raise MatroidValueError(f"{' and '.join(users.values())} have different user_data; a matroid has one")
    return struct


def require_picklable(name: str, callback: object) -> None:
    """An address means nothing in another process, but what holds it may pickle by name."""
    try:
        pickle.dumps(callback)
    except Exception as error:
        raise MatroidTypeError(
            f"this matroid cannot be pickled, because {name} is compiled; build it anew in each process"
        ) from error


def _checked(name: str, function: object) -> _Pointer:
    pointer, right = _read(function), SIGNATURES[name]
    if pointer is None:
        raise MatroidTypeError(
            f"{name} is a {type(function).__name__}, and another callback is compiled; "
            "a matroid's callbacks must be all compiled or all Python"
        )
    if pointer.needs_gil:
        raise MatroidTypeError(f"{name} is from a PyDLL or a PYFUNCTYPE, but would be called without the GIL")
    if pointer.signature is not None and not _fits(pointer.signature, right):
        raise MatroidTypeError(f"a compiled {name} must have the signature {right}, not {pointer.signature}")
    if not pointer.address:
        raise MatroidValueError(f"{name} is a null pointer")
    return pointer


def _read(value: Any) -> _Pointer | None:
    if _is(value, "_ctypes", "CFuncPtr"):
        return _of_ctypes(value)
    if _is(value, "numba.core.ccallback", "CFunc"):
        return _of_numba(value)
    if _is(value, "scipy._lib._ccallback", "LowLevelCallable"):
        return _of_scipy(value)
    if _is(value, "_cffi_backend", "_CDataBase") or _is(
        getattr(value, "__self__", None), "_cffi_backend", "Lib"
    ):
        return _of_cffi(value)
    return None


def _is(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def _of_ctypes(function: Any) -> _Pointer | None:
    if ctypes.py_object in (function.restype, *(function.argtypes or ())):
        return None  # it deals in Python objects, like any other callable
    signature = None
    if function.argtypes is not None:
        signature = f"{_spelled(function.restype)} ({', '.join(map(_spelled, function.argtypes))})"
    needs_gil = bool(function._flags_ & sys.modules["_ctypes"].FUNCFLAG_PYTHONAPI)
    address = ctypes.c_void_p.from_buffer_copy(function).value  # a cast would tie the function in a cycle
    return _Pointer(address, signature, needs_gil=needs_gil)


def _spelled(kind: Any) -> str:
    if kind is None:
        return "void"
    if isinstance(kind, type) and issubclass(kind, ctypes._Pointer):
        return f"{_spelled(kind._type_)} *"
    if isinstance(kind, type) and issubclass(kind, ctypes.c_void_p):  # as NumPy's ndpointer is
        return "void *"
    return str(getattr(kind, "__name__", kind)).removeprefix("c_").replace("char_p", "char *")


def _of_numba(function: Any) -> _Pointer:
    types = function._sig  # its public `ctypes` cannot express a pointer to a record
    names = [re.sub(r"\(.*\)", "", str(kind)) for kind in types.args]
    return _Pointer(function.address, f"{types.return_type} ({', '.join(names)})")


def _of_cffi(function: Any) -> _Pointer:
    ffi = sys.modules["_cffi_backend"].FFI()
    if not isinstance(function, ffi.CData):  # a compiled module wraps its functions
        function = ffi.addressof(function.__self__, function.__name__)
    kind = ffi.typeof(function)
    address = int(ffi.cast("uintptr_t", function)) if kind.kind == "function" else None
    return _Pointer(address, kind.cname.replace("(*)", " ", 1))


def _of_scipy(function: Any) -> _Pointer:
    capsule, signature = tuple.__getitem__(function, 0), function.signature
    get_pointer = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)
    get_context = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object)
    address = get_pointer(("PyCapsule_GetPointer", ctypes.pythonapi))(capsule, signature.encode())
    user = get_context(("PyCapsule_GetContext", ctypes.pythonapi))(capsule)
    inner = _read(function.function)
    return _Pointer(address, signature.replace("void_p", "void *"), user, bool(inner and inner.needs_gil))


def _fits(signature: str, right: str) -> bool:
    given, wanted = _types(signature), _types(right)
    return len(given) == len(wanted) and all(map(_serves, given, wanted))


def _types(signature: str) -> list[str]:
    """The result and then each parameter, in one spelling, such as "int64*"."""
    types = []
    for text in re.split("[(,]", signature):
        base = text.partition("*")[0]
        name = next((name for name, pattern in _SPELLINGS.items() if re.search(pattern, base)), "other")
        types.append(name + "*" * text.count("*"))
    return types


def _serves(given: str, wanted: str) -> bool:
    """Any pointer may be declared void, and the user's own pointers may have any type."""
    if given == "void*":
        return wanted.endswith("*")
    if wanted.startswith("void*"):
        return given.endswith(wanted.removeprefix("void"))
    return given == wanted


def _keep_loaded(address: int | None) -> None:
    """cffi unloads a library that is collected, even if its functions live on. ctypes never does."""
    found = (ctypes.c_char_p * 4)()  # a Dl_info, which begins with the path
    if ctypes.CDLL(None).dladdr(ctypes.c_void_p(address), found) and found[0]:
        with contextlib.suppress(OSError):  # the program itself cannot be opened, and stays anyway
            ctypes.CDLL(os.fsdecode(found[0]), os.RTLD_NOLOAD)

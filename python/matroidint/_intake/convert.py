"""Turns users' numbers and sequences into what the library takes, or says what is wrong."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Callable, Hashable, Iterable, Mapping, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._native.library import Indices

INT64_MAX = 2**63 - 1
_AT_ONCE = 1 << 19  # rows, so that an interrupt is heard between them


def count(name: str, value: Any) -> int:
    """A whole number that is not negative. One too large for int64 becomes the largest that is."""
    try:
        number = operator.index(value)
    except TypeError:
        if not (isinstance(value, numbers.Real) and float(value).is_integer()):
            raise MatroidTypeError(f"{name} must be a whole number, not {value!r}") from None
        number = int(float(value))
    if number < 0:
        raise MatroidValueError(f"{name} is negative: {number}")
    return min(number, INT64_MAX)


def counts(name: str, values: Any) -> Indices:
    array = np.asarray(values) if is_array(values) else None
    if array is not None and array.ndim == 1 and array.dtype.kind == "i" and not (array < 0).any():
        return array.astype(np.int64)
    return np.array([count(f"{name}[{i}]", v) for i, v in enumerate(ordered(name, values))], np.int64)


def name(what: str, value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise MatroidTypeError(f"{what} must be one name, not {value!r}")
    return value


def real(name: str, value: Any) -> float:
    if type(value) is not float and not isinstance(value, numbers.Real):
        raise MatroidTypeError(f"{name} must be a number, not {value!r}")
    return float(value)


def truth(answer: Any) -> int:
    if answer is None:
        raise MatroidTypeError("a callback returned None instead of True or False")
    return 1 if answer else 0


def starts(lists: Iterable[Sized]) -> Indices:
    """Where each list begins once they are joined, and then the total."""
    return np.cumsum([0, *map(len, lists)], dtype=np.int64)


def packed(array: NDArray[Any], dtype: type[np.generic]) -> NDArray[Any]:
    """The array as C expects it, copied only if need be."""
    array = np.ascontiguousarray(array, dtype)
    return array if array.flags.aligned else array.copy()


def keepsake(codes: Indices) -> NDArray[Any]:
    """A private copy, for pickling, in half the memory if that matters and they fit."""
    if codes.size <= 4096:
        return codes.copy()
    parts = [slice(at, at + _AT_ONCE) for at in range(0, len(codes), _AT_ONCE)]
    fits = not any(np.bitwise_or.reduce(codes[part], axis=None) >> 31 for part in parts)
    kept = np.empty(codes.shape, np.int32 if fits else np.int64)
    for part in parts:
        kept[part] = codes[part]
    return kept


def is_array(values: Any) -> bool:
    return hasattr(values, "__array__")


def is_keyed(values: Any) -> bool:
    """Whether values is a mapping or a pandas Series."""
    return isinstance(values, Mapping) or (hasattr(values, "items") and getattr(values, "ndim", 0) == 1)


def as_mapping(name: str, values: Any) -> Mapping[Any, Any]:
    if isinstance(values, Mapping):
        return values
    if not values.index.is_unique:
        repeated = values.index[values.index.duplicated()][0]
        raise MatroidValueError(f"{name} has the label {repeated!r} twice in its index")
    return dict(zip(values.index.tolist(), values.tolist(), strict=True))


def listed(name: str, values: Any) -> list[Any]:
    """A new list of plain Python values."""
    if isinstance(values, np.ndarray) and values.ndim == 2:
        return list(map(tuple, values.tolist()))
    if not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        raise MatroidTypeError(f"{name} must be a sequence, not {type(values).__name__}")
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        return list(values)  # tolist would turn some units into integers
    return list(values.tolist()) if hasattr(values, "tolist") else list(values)


def ordered(name: str, values: Any) -> list[Any]:
    """Like `listed`, where position matters."""
    if isinstance(values, set | frozenset | dict):
        raise MatroidTypeError(f"{name} must be a sequence in element order, not {type(values).__name__}")
    return listed(name, values)


def unmasked(name: str, values: Any) -> NDArray[Any]:
    if type(values) is np.ndarray:
        return values
    if hasattr(values, "mask") and isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        first = np.argwhere(np.ma.getmaskarray(values))[0][0]
        raise MatroidValueError(f"{name} is masked at element {first}")
    return np.asarray(values)


def is_missing(label: Any) -> bool:
    try:
        return bool(label != label)
    except TypeError:  # pandas.NA
        return True


def encode(
    name: str, labels: NDArray[Any] | list[Any], element_at: Callable[[int], int] = int
) -> tuple[Indices, list[Any] | None]:
    """Give equal labels equal integers. `element_at` says whose label is at a position.

    Returns the integers and the label of each, or None where the labels were integers already. The
    integers may then be the caller's own array.
    """
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "iub" and labels.dtype != np.uint64:
        return packed(labels, np.int64), None
    if isinstance(labels, np.ndarray) and labels.dtype.kind in "ufUSmM":
        values, codes = np.unique(labels, return_inverse=True)
        distinct: list[Hashable] = listed(name, values)
    else:
        labels = listed(name, labels)
        try:
            distinct = list(dict.fromkeys(labels))
        except TypeError as error:
            raise MatroidTypeError(f"the labels in {name} must be hashable: {error}") from None
        code_of = dict(zip(distinct, range(len(distinct)), strict=True))
        codes = np.fromiter(map(code_of.__getitem__, labels), np.int64, len(labels))
    if not set(map(type, distinct)) <= {int, str}:
        for code, label in enumerate(distinct):
            if is_missing(label):
                element = element_at(int(np.argmax(codes == code)))
                raise MatroidValueError(f"{name} has a missing label ({label}) at element {element}")
    return codes.astype(np.int64, copy=False), distinct

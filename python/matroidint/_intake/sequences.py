"""Sequences and mappings of any library, as lists, arrays and dicts."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._native.library import Indices

_AT_ONCE = 1 << 19  # rows, so that an interrupt is heard between them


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

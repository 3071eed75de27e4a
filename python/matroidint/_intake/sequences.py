"""Sequences and mappings of any library, as lists, arrays and dicts."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arrow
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


def is_opaque(dtype: Any) -> bool:
    """The types of Polars that Arrow lacks. Objects would be exported as their addresses."""
    return type(dtype).__name__ in ("Object", "Int128", "UInt128")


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
    if arrow.is_arrow(values) and hasattr(values, "type"):
        return arrow.to_list(arrow.plain(values))
    if not isinstance(values, Iterable) or getattr(values, "ndim", 1) == 0:
        raise MatroidTypeError(f"{name} must be a sequence, not {type(values).__name__}")
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        return list(values)  # tolist would turn some units into integers
    return list(values.tolist()) if hasattr(values, "tolist") else list(values)


def rereadable(argument: Any) -> Any:
    return list(argument) if isinstance(argument, Iterator) else argument


def ordered(name: str, values: Any) -> list[Any]:
    """Like `listed`, where position matters."""
    if isinstance(values, set | frozenset | dict):
        raise MatroidTypeError(f"{name} must be a sequence in element order, not {type(values).__name__}")
    return listed(name, values)


def is_masked(array: Any) -> bool:
    return type(array) is not np.ndarray and isinstance(array, np.ma.MaskedArray) and np.ma.is_masked(array)


def may_be_rounded(array: NDArray[Any]) -> bool:
    """Whether NumPy may have made these floats of large integers, to give all the numbers one type."""
    return array.dtype.kind == "f" and bool(((abs(array) >= 2**53) & np.isfinite(array)).any())


def as_array(values: Any) -> NDArray[Any]:
    """The same values, as objects if no other type holds them all. It is masked only if some are."""
    if type(values) is np.ndarray or (isinstance(values, np.ndarray) and is_masked(values)):
        return values
    if arrow.is_arrow(values):
        return arrow.to_numpy(arrow.plain(values))
    if isinstance(values, list | tuple):
        return _from_lists(values)
    if is_opaque(getattr(values, "dtype", None)):
        return np.fromiter(values.to_list(), object, len(values))
    if hasattr(getattr(values, "dtype", None), "na_value") and getattr(values, "hasnans", False):
        return np.asarray(values.to_numpy(object))  # or pandas would round nullable integers to floats
    return np.asarray(values)


def _from_lists(values: Any) -> NDArray[Any]:
    masks = None
    if values and not np.isscalar(values[0]) and any(map(_has_mask, values)):
        masks = [list(map(is_masked, row)) for row in values]
        values = [[0 if is_masked(item) else item for item in row] for row in values]
    try:
        array = np.asarray(values)
    except ValueError:  # ragged
        return np.fromiter(values, object, len(values))
    if array.dtype.kind not in "biufcmM" or may_be_rounded(array):
        array = np.array(values, object)
    return array if masks is None else np.ma.array(array, mask=masks)


def _has_mask(row: Any) -> bool:
    if isinstance(row, list | tuple):
        return type(np.ma.masked) in set(map(type, row))
    return is_masked(row) and row.ndim == 1


def unmasked(name: str, array: NDArray[Any]) -> NDArray[Any]:
    if is_masked(array):
        raise MatroidValueError(f"{name} is masked at element {np.argwhere(np.ma.getmaskarray(array))[0][0]}")
    return array

"""The reader of numbers. Nothing wraps around or overflows in silence, and integers are never rounded."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError, detailed
from matroidint._intake import sequences
from matroidint._intake.labels import is_missing

_AS_THEY_LIE = frozenset(map(np.dtype, (np.float64, np.float32, np.int64, np.int32)))


class Numbers(NamedTuple):
    """The values may be the caller's own array, and must not be written to."""

    values: NDArray[Any]
    absent: NDArray[np.bool_] | None = None  # the entries that may not be chosen

    def present(self) -> tuple[NDArray[np.int64], NDArray[Any]]:
        """The positions that may be chosen, and their values."""
        if self.absent is None:
            return np.arange(len(self.values)), self.values
        return np.flatnonzero(~self.absent), self.values[~self.absent]


class Reading(NamedTuple):
    """What some numbers are."""

    place: Callable[[int], str]  # whose number is at a flat position, such as "row 'Ana'"
    # Where it is given, a masked entry or an infinity on the losing side is a choice that is not allowed.
    maximize: bool | None = None
    noun: str = "weight"

    @property
    def losing(self) -> float | None:
        return None if self.maximize is None else -math.inf if self.maximize else math.inf

    @property
    def nouns(self) -> str:
        return f"{self.noun[:-1]}ies" if self.noun.endswith("y") else f"{self.noun}s"

    def fault(self, kind: type[Exception], at: Any, words: str) -> Exception:
        """An error about the number at a flat position, which is its `item`."""
        return detailed(kind(f"the {self.noun} of {self.place(int(at))} {words}"), item=int(at))

    def not_finite(self, at: Any, value: Any) -> Exception:
        is_nan = isinstance(value, float | np.floating) and math.isnan(value)
        kind = MatroidValueError if isinstance(value, numbers.Real) else MatroidTypeError
        words = f"is {'NaN' if is_nan else value}; {self.nouns} must be finite numbers"
        if self.losing is None:
            return self.fault(kind, at, words)
        words += f", or {self.losing} for what may not be chosen"
        plain = self.fault(kind, at, words)
        if value is not None and not is_missing(value):
            return plain
        hint = f" (in pandas, .fillna({'-' if self.maximize else ''}np.inf) rules out the missing ones)"
        return detailed(self.fault(kind, at, words + hint), command_words=str(plain))


def read(array: NDArray[Any], reading: Reading) -> Numbers:
    """An array of any shape, in one of the four types that the library takes. Floats are not looked at."""
    absent = None
    if sequences.is_masked(array):
        array, absent = np.ma.getdata(array), np.ma.getmaskarray(array)
        if reading.losing is None:
            at = int(absent.argmax())
            error = MatroidValueError(f"the {reading.nouns} are masked at {reading.place(at)}")
            raise detailed(error, item=at)
    kind, size = array.dtype.kind, array.itemsize
    if array.dtype in _AS_THEY_LIE:
        return Numbers(array, absent)
    if kind in "mM":
        raise MatroidTypeError(
            f"the {reading.nouns} are {array.dtype}, not numbers; convert them to the unit that you mean"
        )
    if kind == "f":
        return Numbers(_narrowed(array, absent, reading), absent)
    if kind in "biu" and (size < 8 or kind == "i" or array.max(initial=0) < 2**63):
        return Numbers(array.astype(np.int32 if size < 4 else np.int64), absent)
    return _from_objects(array, absent, reading)


def read_finite(array: NDArray[Any], reading: Reading) -> Numbers:
    """A flat array, as int64 or float64. What is not absent is finite."""
    values, absent = read(array, reading)
    if values.dtype.kind != "f" or not len(values):
        return Numbers(sequences.packed(values, np.int64), absent)
    values = sequences.packed(values, np.float64)
    if not (is_finite := np.isfinite(values)).all():
        if reading.losing is not None:
            absent = (values == reading.losing) | (False if absent is None else absent)
            is_finite |= absent
        if not is_finite.all():
            raise reading.not_finite(is_finite.argmin(), values[is_finite.argmin()])
    return Numbers(values, absent)


def with_infinities(given: Numbers, reading: Reading) -> NDArray[Any]:
    """For the tables that have no mask."""
    values, absent = given
    if absent is None:
        return values
    if values.dtype.kind == "i" and (is_large := ~absent & ((values > 2**53) | (values < -(2**53)))).any():
        words = "is an integer that would be rounded beside an infinity; "
        words += "leave out the pairs that may not be chosen"
        raise reading.fault(MatroidLimitError, is_large.argmax(), words)
    return np.where(absent, reading.losing or 0.0, values)


def _too_large(at: Any, reading: Reading, integers: bool = False) -> Exception:
    limit = "integers must fit 64 bits; use floats" if integers else "it is past the largest float"
    return reading.fault(MatroidLimitError, at, f"is too large: {limit}")


def _narrowed(array: NDArray[Any], absent: NDArray[np.bool_] | None, reading: Reading) -> NDArray[Any]:
    with np.errstate(all="ignore"):
        floats = array.astype(np.float32 if array.itemsize <= 4 else np.float64)
    if array.itemsize > 8:
        matters = True if absent is None else ~absent
        if (overflows := np.isinf(floats) & np.isfinite(array) & matters).any():
            raise _too_large(overflows.argmax(), reading)
        if (vanishes := (floats == 0) & (array != 0) & matters).any():
            raise reading.fault(MatroidLimitError, vanishes.argmax(), "is too small for a float of 64 bits")
    return floats


def _from_objects(array: NDArray[Any], masked: NDArray[np.bool_] | None, reading: Reading) -> Numbers:
    items = array.ravel().tolist()
    absent = np.zeros(len(items), bool) if masked is None else masked.flatten()
    for at, item in enumerate(items):
        if not absent[at] and not isinstance(item, numbers.Real | Decimal | np.bool_):
            if item is None or (np.ndim(item) == 0 and is_missing(item)):
                raise reading.not_finite(at, item)
            error = reading.fault(MatroidTypeError, at, f"is {item!r}, which is not a real number")
            raise detailed(error, is_no_number=True)
        if absent[at] or item == reading.losing:
            absent[at], items[at] = True, 0
    are_whole = all(isinstance(item, numbers.Integral | np.bool_) for item in items)
    integers = are_whole or _are_long_decimals(items)
    try:
        values = np.array(list(map(int, items)), np.int64) if integers else np.array(items, np.float64)
    except OverflowError:
        raise _too_large(max(range(len(items)), key=lambda at: abs(items[at])), reading, integers) from None
    for at in np.flatnonzero(np.isinf(values)).tolist():
        if abs(items[at]) != math.inf:
            raise _too_large(at, reading)
    return Numbers(values.reshape(array.shape), absent.reshape(array.shape) if absent.any() else None)


def _are_long_decimals(items: list[Any]) -> bool:
    """Databases give large integers as decimals, and a float would round them."""
    return (
        all(isinstance(item, int | Decimal) and math.isfinite(item) and item == int(item) for item in items)
        and 2**53 < max(map(abs, items)) < 2**63
    )

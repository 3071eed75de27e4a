"""Single arguments, checked."""

from __future__ import annotations

import numbers
import operator
from collections.abc import Hashable
from typing import Any

import numpy as np

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError
from matroidint._intake.sequences import as_array, is_array, ordered
from matroidint._native.library import Indices

INT64_MAX = 2**63 - 1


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
    array = as_array(values) if is_array(values) else None
    if type(array) is np.ndarray and array.ndim == 1 and array.dtype.kind == "i" and not (array < 0).any():
        return array.astype(np.int64)
    return np.array([count(f"{name}[{i}]", v) for i, v in enumerate(ordered(name, values))], np.int64)


def name(what: str, value: Any) -> Hashable:
    if not isinstance(value, Hashable):
        raise MatroidTypeError(f"{what} must be one name, not {value!r}")
    return value


def real(name: str, value: Any) -> float:
    if type(value) is not float and not isinstance(value, numbers.Real):
        raise MatroidTypeError(f"{name} must be a number, not {value!r}")
    try:
        return float(value)
    except OverflowError:
        raise MatroidLimitError(f"{name} is past the largest float") from None


def maximizes(value: Any) -> bool:
    if not isinstance(value, bool | np.bool_ | int):
        raise MatroidTypeError(f"maximize must be True or False, not {value!r}")
    return bool(value)


def truth(answer: Any, source: str = "a callback") -> int:
    if answer is None:
        raise MatroidTypeError(f"{source} returned None instead of True or False")
    return 1 if answer else 0

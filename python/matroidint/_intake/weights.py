"""Weights in any of their forms, as one array of int64 or float64."""

from __future__ import annotations

import numbers
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidLimitError, MatroidTypeError, MatroidValueError
from matroidint._intake import sequences
from matroidint._intake.ground import Ground

Weights = Iterable[float] | Mapping[Any, float] | Callable[[Any], float]


def weight_array(weights: Any, ground: Ground, name: str = "weight") -> NDArray[Any]:
    """The result may be the caller's own array, and must not be written to."""
    if not isinstance(weights, np.ndarray | list):
        weights = _by_position(weights, ground, name)
    try:
        array = sequences.unmasked(f"the {name} array", weights)
    except MatroidValueError:
        raise
    except ValueError:  # ragged
        array = np.fromiter(weights, object, len(weights))
    if array.shape != (ground.n,):
        given = (
            f"there are {len(array)} {name}s" if array.ndim == 1 else f"the {name}s have shape {array.shape}"
        )
        raise MatroidValueError(f"{given} for {ground.n} elements")
    kind = array.dtype.kind
    if kind in "mM":
        raise MatroidTypeError(
            f"the {name}s are {array.dtype}, not numbers; convert them to the unit that you mean"
        )
    # NumPy makes floats of a list whose integers fit no one integer type.
    may_be_rounded = kind == "f" and isinstance(weights, list) and ground.n and abs(array).max() >= 2**53
    if kind not in "biuf" or may_be_rounded or (array.dtype == np.uint64 and array.max(initial=0) >= 2**63):
        array = _from_objects(sequences.listed(name, weights), ground, name)
        kind = array.dtype.kind
    if kind != "f" or not ground.n:
        return sequences.packed(array, np.int64)
    array = sequences.packed(array, np.float64)
    if not np.isfinite(array).all():
        e = int(np.argmin(np.isfinite(array)))
        raise MatroidValueError(
            f"the {name} of element {ground.label(e)!r} is {'NaN' if np.isnan(array[e]) else array[e]}; "
            f"{name}s must be finite"
        )
    return array


def _by_position(weights: Any, ground: Ground, name: str) -> Any:
    if sequences.is_keyed(weights):
        if hasattr(weights, "iloc") and _same_index(weights.index, ground):
            return weights.to_numpy()
        mapping = sequences.as_mapping(f"the {name} Series", weights)
        try:
            return [mapping[label] for label in ground.elements]
        except KeyError as error:
            raise MatroidValueError(
                f"there is no {name} for element {error.args[0]!r}: a mapping or Series is read by label, "
                "and an array by position"
            ) from None
    if callable(weights):
        return [weights(label) for label in ground.elements]
    return weights if sequences.is_array(weights) else sequences.ordered(f"{name}s", weights)


def _same_index(index: Any, ground: Ground) -> bool:
    if ground.index is not None and index.equals(ground.index):
        return True
    if ground.labels is None:
        return index.dtype.kind in "iu" and np.array_equal(index, np.arange(ground.n))
    return tuple(index.tolist()) == ground.labels


def _from_objects(values: list[Any], ground: Ground, name: str) -> NDArray[Any]:
    for e, value in enumerate(values):
        if not isinstance(value, numbers.Real | Decimal | np.bool_):
            raise MatroidTypeError(
                f"the {name} of element {ground.label(e)!r} is {value!r}, which is not a real number"
            )
    integers = all(isinstance(value, numbers.Integral | np.bool_) for value in values)
    try:
        return np.array([int(v) for v in values], np.int64) if integers else np.array(values, np.float64)
    except OverflowError:
        e = max(range(len(values)), key=lambda i: abs(values[i]))
        limit = "integers must fit 64 bits; use floats" if integers else "it is past the largest float"
        raise MatroidLimitError(f"the {name} of element {ground.label(e)!r} is too large: {limit}") from None

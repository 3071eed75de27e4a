"""Weights by position, by label or from a function, as one array."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from matroidint._errors import MatroidValueError
from matroidint._intake import labels, numbers, sequences
from matroidint._intake.ground import Ground
from matroidint._intake.numbers import Numbers, Reading

Weights = Iterable[float] | Mapping[Any, float] | Callable[[Any], float]


def weight_array(weights: Any, ground: Ground, noun: str = "weight") -> NDArray[Any]:
    """For the elements of a matroid, each of which may be chosen."""
    return read_weights(weights, ground, Reading(lambda e: f"element {ground.label(e)!r}", None, noun)).values


def read_weights(weights: Any, ground: Ground, reading: Reading) -> Numbers:
    hint = f"; {weights!r} is text, so pass the column itself" if isinstance(weights, str) else ""
    if not isinstance(weights, np.ndarray | list):
        weights = _by_position(weights, ground, reading.noun)
    array, nouns = sequences.as_array(weights), f"{reading.noun}s"
    if array.shape != (ground.n,):
        given = (
            f"there are {len(array)} {nouns}" if array.ndim == 1 else f"the {nouns} have shape {array.shape}"
        )
        raise MatroidValueError(f"{given} for {ground.n} elements{hint}")
    return numbers.read_finite(array, reading)


def _by_position(weights: Any, ground: Ground, name: str) -> Any:
    if sequences.is_keyed(weights):
        if hasattr(weights, "iloc") and _same_index(weights.index, ground):
            return weights.to_numpy()
        mapping = labels.respelled(sequences.as_mapping(f"the {name} Series", weights), ground.elements)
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

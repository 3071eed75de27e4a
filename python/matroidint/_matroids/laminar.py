"""The laminar matroid."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from matroidint._errors import MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._matroids.base import Matroid
from matroidint._native.library import Handle, Indices


class LaminarMatroid(Matroid):
    """Nested quotas: at most a given number of elements from each of a family of sets.

    Parameters
    ----------
    n : int
        The number of elements. One that is in no set is free.
    sets : sequence of iterables
        Of elements, by label where there are labels. Any two must be nested or disjoint.
    capacity : int or sequence
        One number for all sets, or one for each.
    minimum : int or sequence
        Lower quotas. A set is then independent if it can be extended to one that meets all quotas.
    elements : sequence, optional
        Distinct labels for the elements.

    Examples
    --------
    >>> LaminarMatroid(4, [[0, 1], [0, 1, 2, 3]], [1, 2]).max_weight_independent([4, 3, 2, 1])
    [0, 2]
    """

    __slots__ = ()

    def __init__(
        self,
        n: int,
        sets: Iterable[Iterable[Any]],
        capacity: int | Iterable[int],
        *,
        minimum: int | Iterable[int] = 0,
        elements: Iterable[Hashable] | None = None,
    ) -> None:
        ground = Ground(arguments.count("n", n), elements)
        family = [_locate(ground, f"set {i}", own) for i, own in enumerate(sequences.ordered("sets", sets))]
        capacities = _per_set("capacity", capacity, len(family))
        minimums = _per_set("minimum", minimum, len(family))
        members = np.concatenate([np.empty(0, np.int64), *family])
        handle = Handle(
            "mi_laminar_new", ground.n, sequences.starts(family), members, capacities, minimums, len(family)
        )
        named = family if ground.labels is None else [ground.name(own) for own in family]
        self._define(ground, handle, LaminarMatroid, ground.n, named, capacities, minimum=minimums)


def _per_set(name: str, value: Any, sets: int) -> Indices:
    if not isinstance(value, Iterable):
        return np.full(sets, arguments.count(name, value), np.int64)
    if len(values := arguments.counts(name, value)) != sets:
        raise MatroidValueError(f"{name} has {len(values)} entries for {sets} sets")
    return values


def _locate(ground: Ground, name: str, members: Any) -> Indices:
    """With labels that are not numbers, positions cannot be mistaken for them and serve too."""
    if not isinstance(members, np.ndarray):
        members = sequences.listed(name, members)
    try:
        return ground.locate(name, members)
    except MatroidValueError:
        if not all(isinstance(e, int | np.integer) for e in members) or any(
            isinstance(label, numbers.Number) for label in ground.elements
        ):
            raise
    return Ground(ground.n).locate(name, members)

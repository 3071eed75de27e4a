"""Matroids that count: uniform, partition and laminar."""

from __future__ import annotations

import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _convert, _plots
from ._errors import MatroidValueError
from ._ground import Ground
from ._library import Handle, Indices
from ._matroid import Matroid


class UniformMatroid(Matroid):
    """Any set of at most `rank` of the `n` elements.

    >>> UniformMatroid(5, 2).rank()
    2
    """

    __slots__ = ()

    def __init__(self, n: int, rank: int, *, elements: Iterable[Hashable] | None = None) -> None:
        ground, rank = Ground(_convert.count("n", n), elements), _convert.count("rank", rank)
        recipe = (UniformMatroid, (ground.n, rank), {"elements": ground.labels})
        self._define(ground, Handle("mi_uniform_new", ground.n, rank), recipe, simple=True)


class PartitionMatroid(Matroid):
    """At most a given number of elements from each block.

    Parameters
    ----------
    blocks : sequence or array
        The block of each element, as any hashable. The index of a Series labels the elements.
    capacity : int, mapping or sequence
        One number for all blocks, a mapping or Series by block, or a sequence that integer
        blocks index.
    elements : sequence, optional
        Distinct labels for the elements.

    Examples
    --------
    >>> PartitionMatroid(["a", "a", "b"], {"a": 1, "b": 0}).max_weight_independent([1, 2, 3])
    [1]
    """

    __slots__ = ("_names",)

    def __init__(
        self,
        blocks: Iterable[Hashable],
        capacity: int | Mapping[Any, int] | Iterable[int] = 1,
        *,
        elements: Iterable[Hashable] | None = None,
    ) -> None:
        if _convert.is_array(blocks):
            array = _convert.unmasked("blocks", blocks)
            if array.ndim != 1:
                raise MatroidValueError(f"blocks must have one label per element, not shape {array.shape}")
            codes, names = _convert.encode("blocks", array)
        else:
            codes, names = _convert.encode("blocks", _convert.ordered("blocks", blocks))
        ground = Ground.of_rows(len(codes), elements, blocks)
        self._names: Sequence[Any] | None = names
        if type(capacity) is not int and isinstance(capacity, Iterable) and getattr(capacity, "ndim", 1) > 0:
            codes, self._names, capacities = _by_block(codes, names, capacity)
            kept: int | Indices = capacities
        else:
            kept = _convert.count("capacity", capacity)
            capacities = np.array([kept], np.int64)
        handle = Handle("mi_partition_new", codes, len(codes), capacities, len(capacities))
        self._define(
            ground,
            handle,
            (PartitionMatroid, (_convert.keepsake(codes), kept), {"elements": ground.labels}),
            simple=True,
        )

    def _draw(self, chosen: Indices, ax: Any) -> Any:
        codes, capacity = self._recipe[1]
        blocks, at = np.unique(codes, return_inverse=True)
        most = np.broadcast_to(capacity, len(blocks)) if isinstance(capacity, int) else capacity[blocks]
        names = [str(block if self._names is None else self._names[block]) for block in blocks]
        return _plots.quotas(
            names, np.bincount(at[chosen], minlength=len(blocks)), np.zeros(len(blocks)), most, ax
        )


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
        ground = Ground(_convert.count("n", n), elements)
        family = [_locate(ground, f"set {i}", own) for i, own in enumerate(_convert.ordered("sets", sets))]
        capacities, minimums = (
            _per_set("capacity", capacity, len(family)),
            _per_set("minimum", minimum, len(family)),
        )
        members = np.concatenate([np.empty(0, np.int64), *family])
        handle = Handle(
            "mi_laminar_new", ground.n, _convert.starts(family), members, capacities, minimums, len(family)
        )
        named = family if ground.labels is None else [ground.name(own) for own in family]
        recipe = (
            LaminarMatroid,
            (ground.n, named, capacities),
            {"minimum": minimums, "elements": ground.labels},
        )
        self._define(ground, handle, recipe, simple=False)


def _per_set(name: str, value: Any, sets: int) -> Indices:
    if not isinstance(value, Iterable):
        return np.full(sets, _convert.count(name, value), np.int64)
    if len(values := _convert.counts(name, value)) != sets:
        raise MatroidValueError(f"{name} has {len(values)} entries for {sets} sets")
    return values


def _locate(ground: Ground, name: str, members: Any) -> Indices:
    """With labels that are not numbers, positions cannot be mistaken for them and serve too."""
    if not isinstance(members, np.ndarray):
        members = _convert.listed(name, members)
    try:
        return ground.locate(name, members)
    except MatroidValueError:
        if not all(isinstance(e, int | np.integer) for e in members) or any(
            isinstance(label, numbers.Number) for label in ground.elements
        ):
            raise
    return Ground(ground.n).locate(name, members)


def _by_block(
    codes: Indices, names: list[Any] | None, capacity: Any
) -> tuple[Indices, list[Any] | None, Indices]:
    """Codes from zero, and the name and the capacity of each."""
    if _convert.is_keyed(capacity):
        mapping = _convert.as_mapping("capacity", capacity)
        if names is None:
            distinct, codes = np.unique(codes, return_inverse=True)
            names = distinct.tolist()
        try:
            capacities = [_convert.count(f"the capacity of block {name!r}", mapping[name]) for name in names]
        except KeyError as error:
            raise MatroidValueError(f"there is no capacity for block {error.args[0]!r}") from None
        return codes.astype(np.int64, copy=False), names, np.array(capacities, np.int64)
    table = _convert.counts("capacity", capacity)
    extremes = [int(codes.min()), int(codes.max())] if names is None and len(codes) else []
    for name in names or extremes:
        if not (isinstance(name, int | float | np.number) and name == int(name) and 0 <= name < len(table)):
            raise MatroidValueError(
                f"there is no capacity for block {name!r}: a sequence of {len(table)} capacities is indexed "
                "by integer blocks from 0; use a mapping for other labels"
            )
    return codes, names, table if names is None else table[np.array(names, np.int64)]

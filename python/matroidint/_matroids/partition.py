"""The partition matroid."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from matroidint._errors import MatroidTypeError, MatroidValueError
from matroidint._intake import arguments, sequences
from matroidint._intake.ground import Ground
from matroidint._intake.labels import encode, first_missing, respelled
from matroidint._matroids.base import Matroid
from matroidint._native.library import Handle, Indices


class Blocks(NamedTuple):
    """A partition, for pictures."""

    of: Indices  # by element
    names: list[Any]
    most: Indices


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
        if sequences.is_array(blocks):
            array = sequences.unmasked("blocks", sequences.as_array(blocks))
            if array.ndim != 1:
                raise MatroidValueError(f"blocks must have one label per element, not shape {array.shape}")
            if hasattr(blocks, "null_count") and (at := first_missing(array)) is not None:
                raise MatroidValueError(f"blocks has a missing label (null) at element {at}")
            codes, names = encode("blocks", array)
        elif isinstance(blocks, dict):
            raise MatroidTypeError(
                "blocks must be a sequence in element order, not dict; for a dict d of each element's "
                "block, write PartitionMatroid(d.values(), elements=d)"
            )
        else:
            codes, names = encode("blocks", sequences.ordered("blocks", blocks))
        ground = Ground.of_rows(len(codes), elements, blocks)
        self._names: Sequence[Any] | None = names
        if type(capacity) is not int and isinstance(capacity, Iterable) and getattr(capacity, "ndim", 1) > 0:
            codes, self._names, capacities = _by_block(codes, names, capacity)
            kept: int | Indices = capacities
        else:
            kept = arguments.count("capacity", capacity)
            capacities = np.array([kept], np.int64)
        handle = Handle("mi_partition_new", codes, len(codes), capacities, len(capacities))
        self._define(ground, handle, PartitionMatroid, sequences.keepsake(codes), kept, simple=True)

    def _blocks(self, order: Any) -> Blocks:
        """Those that have elements, which are taken in the given order."""
        _, codes, capacity = self._recipe
        present, of = np.unique(codes[order], return_inverse=True)
        most = np.full(len(present), capacity) if isinstance(capacity, int) else capacity[present]
        return Blocks(of, [at if self._names is None else self._names[at] for at in present.tolist()], most)


def _by_block(
    codes: Indices, names: list[Any] | None, capacity: Any
) -> tuple[Indices, list[Any] | None, Indices]:
    """Codes from zero, and the name and the capacity of each."""
    if sequences.is_keyed(capacity):
        mapping = sequences.as_mapping("capacity", capacity)
        if names is None:
            distinct, codes = np.unique(codes, return_inverse=True)
            names = distinct.tolist()
        mapping = respelled(mapping, names)
        try:
            capacities = [arguments.count(f"the capacity of block {name!r}", mapping[name]) for name in names]
        except KeyError as error:
            raise MatroidValueError(f"there is no capacity for block {error.args[0]!r}") from None
        return codes.astype(np.int64, copy=False), names, np.array(capacities, np.int64)
    table = arguments.counts("capacity", capacity)
    extremes = [int(codes.min()), int(codes.max())] if names is None and len(codes) else []
    for name in names or extremes:
        if not (isinstance(name, int | float | np.number) and name == int(name) and 0 <= name < len(table)):
            raise MatroidValueError(
                f"there is no capacity for block {name!r}: a sequence of {len(table)} capacities is indexed "
                "by integer blocks from 0; use a mapping for other labels"
            )
    return codes, names, table if names is None else table[np.array(names, np.int64)]
